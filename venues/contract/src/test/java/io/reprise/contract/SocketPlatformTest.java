package io.reprise.contract;

import io.reprise.data.MarketData;
import io.reprise.live.Platform;
import io.reprise.live.SocketPlatform;
import io.reprise.live.StrategyServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

class SocketPlatformTest extends PlatformContract {
    @Override
    protected TestVenue openVenue(Path folder) throws Exception {
        CompletableFuture<Integer> port = new CompletableFuture<>();
        StrategyServer server = StrategyServer.in(folder)
                .data(MarketData.synthetic(1, 5_000).as("X"))
                .rate(20)
                .onLog(line -> {})
                .onListening(port::complete);
        CompletableFuture<?> served = CompletableFuture.runAsync(server::run, task -> new Thread(task).start());
        Relay relay = Relay.to(port.get(60, TimeUnit.SECONDS));
        return new TestVenue() {
            private final List<ManualRun> others = new ArrayList<>();

            @Override
            public Platform platform() {
                return new SocketPlatform("127.0.0.1", relay.port());
            }

            @Override
            public String symbol() {
                return "X";
            }

            @Override
            public double restingPrice() {
                return 0.5;
            }

            @Override
            public double position() throws IOException {
                return Files.readAllLines(folder.resolve("fills.csv")).stream()
                        .skip(1)
                        .map(line -> line.split(",", -1))
                        .mapToDouble(fill -> Double.parseDouble(fill[5]) * (fill[4].equals("buy") ? 1 : -1))
                        .sum();
            }

            @Override
            public void dropConnection() {
                relay.cut();
            }

            @Override
            public Set<Ability> abilities() {
                return Set.of(Ability.LISTS_ORDERS, Ability.OTHERS_ORDERS, Ability.OTHERS_FILLS);
            }

            @Override
            public void restOthersOrder() {
                another().send(Map.of("do", "buy", "quantity", quantity(), "limit", restingPrice()));
            }

            @Override
            public void fillOthersOrder() {
                another().send(Map.of("do", "buy", "quantity", quantity()));
            }

            /** A run that shares the account. */
            private ManualRun another() {
                ManualRun run =
                        new ManualRun(folder.resolveSibling("another"), platform(), live -> live.sharedAccount(true));
                others.add(run);
                return run.await("data", status -> status.get("dataAgeSeconds").isNumber());
            }

            @Override
            public void close() {
                others.forEach(ManualRun::close);
                relay.close();
                server.stop();
                served.join();
            }
        };
    }
}

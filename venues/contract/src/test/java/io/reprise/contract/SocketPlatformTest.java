package io.reprise.contract;

import io.reprise.data.MarketData;
import io.reprise.live.Platform;
import io.reprise.live.SocketPlatform;
import io.reprise.live.StrategyServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
            public void close() {
                relay.close();
                server.stop();
                served.join();
            }
        };
    }
}

package io.reprise.fix;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.contract.Relay;
import io.reprise.contract.TestVenue;
import io.reprise.data.MarketData;
import io.reprise.live.Platform;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import quickfix.Session;

/** A {@link FixServer}, which validates with the FIX 4.4 dictionary. Closing it fails the test if it rejected a message. */
final class FixServerVenue implements TestVenue {
    private static final AtomicInteger COUNT = new AtomicInteger();
    private static final String SESSION = """
            [SESSION]
            BeginString=FIX.4.4
            SenderCompID=%s
            TargetCompID=%s
            FileStorePath=%s
            """;

    private final String name = "SERVED" + COUNT.incrementAndGet();
    private final Path folder;
    private final FixServer server;
    private final CompletableFuture<?> served;
    private final Relay relay;

    FixServerVenue(Path folder, MarketData data, String more) throws Exception {
        this(folder, data, more, "{}");
    }

    FixServerVenue(Path folder, MarketData data, String more, String config) throws Exception {
        this.folder = folder;
        final String settings = SESSION.formatted(name, "CLIENT", folder.resolve("store"))
                + "SocketAcceptPort=0\nFileLogPath=" + folder.resolve("log") + "\n" + more;
        final CompletableFuture<Integer> port = new CompletableFuture<>();
        server = FixServer.of(Files.writeString(folder.resolve("acceptor.cfg"), settings), folder.resolve("out"))
                .data(data.as(symbol()))
                .config(Files.writeString(folder.resolve("config.json"), config))
                .rate(20)
                .onLog(line -> {})
                .onListening(port::complete);
        served = CompletableFuture.runAsync(server::run, task -> new Thread(task).start());
        CompletableFuture.anyOf(port, served).get(60, TimeUnit.SECONDS);
        relay = Relay.to(port.join());
    }

    /** The lines of a client's session, which validates what the server sends. */
    String session() {
        return SESSION.formatted("CLIENT", name, folder.resolve("store"))
                + """
                SocketConnectHost=127.0.0.1
                SocketConnectPort=%d
                ReconnectInterval=1
                Symbols=ABC
                ValidateIncomingMessage=Y
                ValidateUnorderedGroupFields=Y
                AllowUnknownMsgFields=N
                DataDictionary=%s#strict
                """.formatted(relay.port(), Session.class.getResource("/FIX44.xml"));
    }

    @Override
    public Platform platform() throws IOException {
        return FixPlatform.of(
                Files.writeString(folder.resolve("session.cfg"), session() + "MarketData=bars\nBarInterval=86400"));
    }

    @Override
    public String symbol() {
        return "ABC";
    }

    @Override
    public double restingPrice() {
        return 0.5;
    }

    @Override
    public double position() throws IOException {
        return Files.readAllLines(folder.resolve("out/fills.csv")).stream()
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
        return Set.of(Ability.LISTS_ORDERS, Ability.ADOPTS_ORDERS);
    }

    @Override
    public void close() throws IOException {
        relay.close();
        server.stop();
        served.join();
        final Path log = folder.resolve("log/FIX.4.4-" + name + "-CLIENT.messages.log");
        assertThat(Files.readString(log, StandardCharsets.ISO_8859_1))
                .doesNotContain("\u000135=3\u0001", "\u000135=j\u0001");
    }
}

package io.reprise.bench;

import com.sun.management.ThreadMXBean;
import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.core.BadInputException;
import io.reprise.data.MarketData;
import io.reprise.fix.FixPlatform;
import io.reprise.fix.FixServer;
import io.reprise.live.Feed;
import io.reprise.live.OrderRequest;
import io.reprise.live.Platform;
import io.reprise.live.RunInfo;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.HdrHistogram.Histogram;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "fix",
        description = "Sends orders and cancels to a FIX server on loopback, one at a time.",
        footer = "%nExample:%n  reprise bench fix")
final class FixCostCommand extends BenchmarkCommand {
    /** The calls to the feed that answer no request. */
    private static final Set<String> ASIDES = Set.of("checkpoint", "permitSharedAccount", "filledTotal");

    private static final String SESSION = """
            [SESSION]
            BeginString=FIX.4.4
            SenderCompID=%s
            TargetCompID=%s
            FileStorePath=%s
            """;

    private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private final BlockingQueue<String> answers = new LinkedBlockingQueue<>();
    private final Histogram handOver = new Histogram(3);
    private final Histogram roundTrip = new Histogram(3);

    @Option(
            names = "--orders",
            paramLabel = "N",
            description = "How many to measure, after as many to warm up; 10,000 by default.")
    private int orders = 10_000;

    private record Request(
            long id,
            int request,
            int previousRequest,
            int stream,
            String symbol,
            Side side,
            OrderType type,
            TimeInForce timeInForce,
            long expiry,
            boolean postOnly,
            double quantity,
            double limitPrice,
            double stopPrice,
            double trail,
            double filled,
            long parent,
            long oco,
            int exits,
            String tag,
            long time)
            implements OrderRequest {
        @Override
        public double averagePrice() {
            return Double.NaN;
        }

        Request(long id, int request) {
            this(
                    id,
                    request,
                    0,
                    0,
                    "X",
                    Side.BUY,
                    OrderType.LIMIT,
                    TimeInForce.GTC,
                    Long.MAX_VALUE,
                    false,
                    10,
                    99.5,
                    Double.NaN,
                    Double.NaN,
                    0,
                    0,
                    0,
                    0,
                    "",
                    0);
        }
    }

    @Override
    public Integer call() throws IOException, InterruptedException, ExecutionException, TimeoutException {
        if (orders < 1) {
            throw new BadInputException("--orders must be 1 or more");
        }
        try (TempFolder temp = new TempFolder()) {
            final Path store = temp.resolve("store");
            final Path quotes =
                    Files.writeString(temp.resolve("X.csv"), "time,bid,ask\n2024-01-02T15:00:00Z,100,101\n");
            final Path acceptor = Files.writeString(
                    temp.resolve("acceptor.cfg"), SESSION.formatted("V", "C", store) + "SocketAcceptPort=0");
            final CompletableFuture<Integer> port = new CompletableFuture<>();
            final FixServer server =
                    FixServer.of(acceptor, temp.resolve("venue")).data(MarketData.file(quotes));
            final Thread serving = new Thread(server.onLog(line -> {}).onListening(port::complete)::run, "venue");
            serving.start();
            try {
                measure(Files.writeString(
                        temp.resolve("session.cfg"),
                        SESSION.formatted("C", "V", store)
                                + "Symbols=X\nSocketConnectHost=127.0.0.1\nSocketConnectPort="
                                + port.get(1, TimeUnit.MINUTES)));
            } finally {
                server.stop();
                serving.join();
            }
        }
        return 0;
    }

    private void measure(Path settings) throws InterruptedException {
        try (FixPlatform platform = FixPlatform.of(settings)) {
            platform.start(new RunInfo("BENCH00000", false, Duration.ZERO, Map.of()), feed());
            await("connected");
            trade(platform, 0);
            handOver.reset();
            roundTrip.reset();
            final long all = allocated();
            final long own = threads.getCurrentThreadAllocatedBytes();
            trade(platform, orders);
            print(
                    (threads.getCurrentThreadAllocatedBytes() - own) / (2L * orders),
                    (allocated() - all) / (2L * orders));
        }
    }

    private void trade(Platform platform, long after) throws InterruptedException {
        for (int i = 0; i < 2 * orders; i++) {
            final Request request = new Request(after + 1 + i / 2, i % 2);
            final long start = System.nanoTime();
            if (request.request() == 0) {
                platform.send(request);
            } else {
                platform.cancel(request);
            }
            handOver.recordValue(System.nanoTime() - start);
            await(request.request() == 0 ? "accepted" : "cancelled");
            roundTrip.recordValue(System.nanoTime() - start);
        }
    }

    private Feed feed() {
        return (Feed) Proxy.newProxyInstance(
                Feed.class.getClassLoader(), new Class<?>[] {Feed.class}, (proxy, method, arguments) -> {
                    if (!ASIDES.contains(method.getName())) {
                        answers.add(method.getName());
                    }
                    return null;
                });
    }

    private void await(String expected) throws InterruptedException {
        final String answer = answers.poll(1, TimeUnit.MINUTES);
        if (!expected.equals(answer)) {
            throw new IllegalStateException("expected " + expected + ", but got " + answer);
        }
    }

    private long allocated() {
        return Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds()))
                .filter(bytes -> bytes > 0)
                .sum();
    }

    private void print(long callerBytes, long allBytes) {
        if (json) {
            final Map<String, Object> figures = new TreeMap<>();
            figures.put("handOver", percentiles(handOver));
            figures.put("roundTrip", percentiles(roundTrip));
            figures.put("callerBytes", callerBytes);
            figures.put("bothSidesBytes", allBytes);
            printJson(figures);
        } else {
            printf("Handing a request over, in ns:       %s%n", percentiles(handOver));
            printf("From then to its answer, in ns:      %s%n", percentiles(roundTrip));
            printf("Bytes a request, on the caller:      %s%n", callerBytes);
            printf("Bytes a request, client and server:  %s%n", allBytes);
        }
    }

    private static Map<String, Long> percentiles(Histogram times) {
        return new TreeMap<>(Map.of("p50", times.getValueAtPercentile(50), "p99", times.getValueAtPercentile(99)));
    }
}

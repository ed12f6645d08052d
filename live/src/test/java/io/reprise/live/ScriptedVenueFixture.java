package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.reprise.api.Fill;
import io.reprise.api.Instrument;
import io.reprise.api.Json;
import io.reprise.api.Order;
import io.reprise.api.RejectReason;
import io.reprise.api.Strategy;
import io.reprise.api.TimeInForce;
import io.reprise.codecs.LogDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Notices;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.JournalReader;
import io.reprise.live.internal.feed.EventFeed;
import io.reprise.replay.Replay;
import io.reprise.report.Summary;
import io.reprise.report.spi.RunReport;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Whole runs at a venue in this process that states terms, and fills only when a test says so. Each run must replay. */
abstract class ScriptedVenueFixture {
    final Map<String, InstrumentTerms> terms = new LinkedHashMap<>();
    final List<String> warnings = new CopyOnWriteArrayList<>();
    private final BlockingQueue<String> requests = new LinkedBlockingQueue<>();
    private final Set<Long> received = ConcurrentHashMap.newKeySet();

    /** Answers a request for the account. */
    volatile Consumer<Feed> account = to -> to.account(null);

    UnaryOperator<Live> options = live -> live;
    volatile List<OpenOrder> earlierOrders;
    volatile Feed feed;
    Path run;

    private volatile boolean subscribed;
    private CompletableFuture<Optional<LiveResult>> ending;
    private Live live;
    private Path predecessor;

    /** Takes its orders as commands: the kind, the instrument's number, and then the kind's own numbers. */
    public static final class Scripted extends Strategy {
        @Override
        public void onCommand(Json command) {
            final String[] words = command.get("do").asText().split(" ", -1);
            final Instrument pair = instrument(Integer.parseInt(words[1]));
            final double a = words.length > 2 ? Double.parseDouble(words[2]) : 0;
            final double b = words.length > 3 ? Double.parseDouble(words[3]) : 0;
            switch (words[0]) {
                case "buy" -> pair.buy(a);
                case "sell" -> pair.sell(a);
                case "target" -> log("target gave " + pair.targetPosition(a));
                case "leave" -> {
                    pair.flatten();
                    exit();
                }
                case "flatten" -> log("flatten gave " + pair.flatten());
                case "bid" -> pair.toBuy(a).limit(b).send();
                case "offer" -> pair.toSell(a).limit(b).send();
                case "post" -> pair.toBuy(a).limit(b).postOnly().send();
                case "day" ->
                    pair.toBuy(a).limit(b).timeInForce(TimeInForce.DAY).send();
                case "fok" ->
                    pair.toBuy(a).limit(b).timeInForce(TimeInForce.FOK).send();
                case "stop" -> pair.toSell(a).stop(b).send();
                case "onClose" -> pair.toBuy(a).onClose().send();
                case "bracket" -> pair.toBuy(a).takeProfit(b).send();
                case "move" -> replace((long) a, Order.KEEP, b, Order.KEEP);
                case "terms" ->
                    log("terms "
                            + List.of(
                                    pair.tick(),
                                    pair.roundToTick(a),
                                    pair.lot(),
                                    pair.minQuantity(),
                                    pair.minNotional()));
                case "show" ->
                    log("holds " + pair.position() + (pair.isFlat() ? " flat" : "") + ", cash " + cash() + ", equity "
                            + equity());
                default -> throw new IllegalArgumentException(words[0]);
            }
        }

        @Override
        protected void onTransaction(Fill fill) {
            log("filled to " + fill.instrument().position() + " for " + fill.fee());
        }

        @Override
        protected void onOrderRejected(long order, RejectReason reason, String text) {
            log("rejected " + order + " " + reason);
        }

        @Override
        protected void onOrderReplaceRejected(long order, RejectReason reason, String text) {
            log("not replaced " + order + " " + reason);
        }
    }

    @BeforeEach
    void nameTheFolder(@TempDir Path folder) {
        run = folder.resolve("run");
    }

    @AfterEach
    void end() {
        if (!ending.isDone()) {
            stop();
        }
    }

    static BigDecimal d(String number) {
        return new BigDecimal(number);
    }

    static long now() {
        return Times.nanos(Instant.now());
    }

    /** Begins a run, and gives each instrument its price. */
    void start(double... prices) {
        launch();
        awaitState("live");
        for (int stream = 0; stream < prices.length; stream++) {
            price(stream, prices[stream]);
        }
    }

    void recover() {
        feed.failed("crash");
        assertThatThrownBy(() -> Await.of(ending)).hasMessageContaining("crash");
        start();
    }

    void takeOver() {
        predecessor = run;
        feed.failed("crash");
        assertThatThrownBy(() -> Await.of(ending)).hasMessageContaining("crash");
        run = run.resolveSibling(run.getFileName() + "+");
        start();
    }

    /** The failure of a start that is refused. */
    Throwable refusal() {
        launch();
        return catchThrowable(() -> Await.of(ending));
    }

    Summary stop() {
        live.stop();
        final LiveResult result = Await.of(ending).orElseThrow();
        assertThat(result.failure()).isEmpty();
        assertThat(Replay.of(run).strategy(new Scripted()).run().isIdentical()).isTrue();
        assertThat(requests.stream().filter(request -> !request.startsWith("cancel")))
                .isEmpty();
        return RunReport.write(() -> JournalReader.open(run), run, run.resolve("again"), true);
    }

    void awaitState(String state) {
        Await.until(() -> warnings + " " + Operator.of(run).status(), () -> {
            if (ending.isDone()) {
                throw new AssertionError("the run has ended: " + Await.of(ending));
            }
            return subscribed && Operator.of(run).status().get("state").equals(Json.of(state));
        });
    }

    void price(int stream, double price) {
        feed.trade(stream, now(), price, 1, null);
    }

    void fill(long order, String quantity, String price, String fee, String asset) {
        feed.filled(order, "E" + quantity, now(), d(quantity), d(price), d(fee), asset);
    }

    void command(String text) {
        ((EventFeed) feed).add(Notices.encode(Json.of(Map.of("do", text)), 0));
    }

    void expect(String... expected) {
        for (String request : expected) {
            Await.until(() -> request + " " + log() + " " + warnings, () -> !requests.isEmpty());
            assertThat(requests.remove()).isEqualTo(request);
        }
    }

    void expectNothing() {
        show(0);
        show(0);
        assertThat(requests).isEmpty();
    }

    /** What the strategy sees, once all that came before has been handled. */
    String show(int instrument) {
        final Supplier<List<String>> shown =
                () -> log().stream().filter(line -> line.startsWith("holds")).toList();
        final int before = shown.get().size();
        command("show " + instrument);
        Await.until(warnings::toString, () -> shown.get().size() > before);
        return shown.get().get(before);
    }

    /** The strategy's log without what {@link #show} has added, once all that came before has been handled. */
    List<String> heard() {
        show(0);
        return log().stream().filter(line -> !line.startsWith("holds")).toList();
    }

    /** Some columns of a file of the report that {@link #stop} wrote. */
    List<String> columns(String file, String... names) throws IOException {
        final List<String> rows = Files.readAllLines(run.resolve("again").resolve(file));
        final List<String> heading = List.of(rows.get(0).split(","));
        return rows.stream()
                .skip(1)
                .map(row -> Stream.of(names)
                        .map(name -> row.split(",", -1)[heading.indexOf(name)])
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    private List<String> log() {
        final List<String> lines = new ArrayList<>();
        try (JournalReader journal = JournalReader.open(run)) {
            for (Event event = journal.poll(); event != null; event = journal.poll()) {
                if (event.type() == LogDecoder.TEMPLATE_ID) {
                    lines.add(event.as(new LogDecoder()).text());
                }
            }
        }
        return lines;
    }

    private void launch() {
        subscribed = false;
        live = Live.in(run)
                .strategy(new Scripted())
                .platform(new Venue())
                .endWait(Duration.ZERO)
                .reports(false)
                .warmUp(false)
                .onWarning(warnings::add);
        if (predecessor != null) {
            live.takeOver(predecessor);
        }
        ending = Await.begin(options.apply(live)::run);
    }

    private final class Venue implements Platform {
        @Override
        public void start(RunInfo info, Feed given) {
            feed = given;
            terms.forEach(given::terms);
            given.connected(
                    terms.keySet().stream()
                            .map(symbol -> Listing.ticks(symbol, Listing.Content.TRADES))
                            .toList(),
                    Set.of());
        }

        @Override
        public void subscribe(List<Subscription> subscriptions) {
            feed.caughtUp();
            subscribed = true;
        }

        @Override
        public void send(OrderRequest order) {
            received.add(order.id());
            feed.accepted(order.id());
            requests.add("send %d %s %s %s %s"
                    .formatted(order.id(), order.type(), order.side(), order.quantity(), order.timeInForce()));
        }

        @Override
        public void cancel(OrderRequest order) {
            requests.add("cancel " + order.id());
        }

        @Override
        public void replace(OrderRequest order) {
            requests.add("replace " + order.id());
        }

        @Override
        public void inquire(OrderRequest order) {
            if (received.contains(order.id())) {
                feed.known(order.id(), order.request());
            } else {
                feed.unknown(order.id());
            }
        }

        @Override
        public void requestAccount() {
            account.accept(feed);
        }

        @Override
        public boolean requestOpenOrders() {
            feed.openOrders(earlierOrders);
            return true;
        }

        @Override
        public boolean adopt(long order, OpenOrder earlier) {
            received.add(order);
            earlierOrders = null;
            return true;
        }

        @Override
        public void close() {}
    }
}

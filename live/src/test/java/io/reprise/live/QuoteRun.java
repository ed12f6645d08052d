package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** One start of a paper run on a thread of its own, which is given numbered quotes by the test's thread. */
final class QuoteRun implements Platform {
    private static final long OPENING = 1_700_000_000_000_000_000L;

    final List<String> warnings = new CopyOnWriteArrayList<>();
    private final Live live;
    private final CompletableFuture<Optional<LiveResult>> result;
    private volatile Feed feed;
    private Path folder;
    private long played;

    QuoteRun(Path folder, UnaryOperator<Live> options) {
        this.folder = folder;
        live = options.apply(Live.in(folder)
                .platform(this)
                .paper(true)
                .warmUp(false)
                .reports(false)
                .onWarning(warnings::add));
        result = Await.begin(live::run);
        await(status -> status.get("live").asBoolean());
    }

    /** A quote's prices and time follow from its number alone. It returns once the run has handled them all. */
    QuoteRun play(int from, int to) {
        for (int number = from; number < to; number++) {
            int cents = 10_000 + new SplittableRandom(number).nextInt(200);
            feed.quote(0, OPENING + number * 1_000_000L, cents / 100.0, (cents + 1) / 100.0, 1000, 1000);
        }
        played += to - from;
        return await(status -> status.get("latency").get("events").asLong() == played);
    }

    /** Its folder has been renamed. */
    QuoteRun follow(Path moved) {
        folder = moved;
        return this;
    }

    Json status() {
        return Operator.of(folder).status();
    }

    QuoteRun await(Predicate<Json> wanted) {
        Await.until(() -> warnings + " " + status(), () -> {
            if (result.isDone()) {
                throw new AssertionError("the run has ended: " + Await.of(result) + " " + warnings);
            }
            return feed != null && wanted.test(status());
        });
        return this;
    }

    QuoteRun awaitVerified() {
        return await(status -> status.get("verifiedSeq").equals(status.get("events")));
    }

    QuoteRun awaitWarning(String words) {
        return await(status -> warnings.stream().anyMatch(line -> line.contains(words)));
    }

    void crash() {
        feed.failed("crashed");
        assertThatThrownBy(() -> Await.of(result)).hasMessage("crashed");
    }

    void suspend() {
        live.suspend();
        Await.of(result);
    }

    void stop() {
        live.stop();
        Await.of(result);
    }

    @Override
    public void start(RunInfo run, Feed given) {
        feed = given;
        given.connected(List.of(Listing.ticks("X", Listing.Content.QUOTES)), Set.of());
    }

    @Override
    public void subscribe(List<Subscription> subscriptions) {
        feed.caughtUp();
    }

    @Override
    public void requestAccount() {
        feed.account(null);
    }

    @Override
    public void send(OrderRequest order) {
        throw new AssertionError("a paper run sends nothing");
    }

    @Override
    public void cancel(OrderRequest order) {
        send(order);
    }

    @Override
    public void replace(OrderRequest order) {
        send(order);
    }

    @Override
    public void inquire(OrderRequest order) {
        send(order);
    }

    @Override
    public void close() {}
}

package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.core.spi.event.Event;
import io.reprise.journal.spi.EventJson;
import io.reprise.journal.spi.JournalReader;
import io.reprise.replay.Replay;
import io.reprise.replay.ReplayResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** One start of a live run, on a thread of its own. */
final class RunningLive implements AutoCloseable {
    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private final Path folder;
    private final FaultInjectingPlatform tap;
    private final Live live;
    private final CompletableFuture<Optional<LiveResult>> result;

    RunningLive(Path folder, FaultInjectingPlatform tap, UnaryOperator<Live> options) {
        this(folder, Live.in(folder).platform(tap), tap, options);
    }

    /** @param connected has its platforms, of which the tap is one */
    RunningLive(Path folder, Live connected, FaultInjectingPlatform tap, UnaryOperator<Live> options) {
        this.folder = folder;
        this.tap = tap;
        live = options.apply(connected.warmUp(false).reports(false).onWarning(warnings::add));
        result = Await.begin(live::run);
    }

    FaultInjectingPlatform tap() {
        return tap;
    }

    List<String> warnings() {
        return warnings;
    }

    RunningLive send(String json) {
        Operator.of(folder).send(Json.parse(json));
        return this;
    }

    RunningLive command(String verb) {
        return send("{\"do\": \"" + verb + "\"}");
    }

    Json status() {
        return Operator.of(folder).status();
    }

    RunningLive await(BooleanSupplier condition) {
        Await.until(() -> warnings + " " + status() + " " + log(), () -> {
            boolean done = result.isDone();
            boolean met = condition.getAsBoolean();
            if (done && !met) {
                throw new AssertionError("the run has ended: " + end().failure() + " " + warnings);
            }
            return met;
        });
        return this;
    }

    RunningLive awaitStatus(Predicate<Json> wanted) {
        return await(() -> tap.subscribed && status().has("strategy") && wanted.test(status()));
    }

    RunningLive awaitState(String state) {
        return awaitStatus(status -> status.get("state").asText().equals(state));
    }

    /** Waits until it is live and has a price. */
    RunningLive trading() {
        return awaitStatus(status ->
                status.get("live").asBoolean() && status.get("dataAgeSeconds").isNumber());
    }

    /** Leaves an order working at the venue. */
    RunningLive resting() {
        return trading()
                .command("rest")
                .awaitStatus(status -> status.get("workingOrders").elements().stream()
                        .anyMatch(order -> order.get("accepted").asBoolean()));
    }

    RunningLive awaitLog(String start) {
        return await(() -> tap.subscribed && log().stream().anyMatch(line -> line.startsWith(start)));
    }

    /** What the strategy has logged, in this start and all before. */
    List<String> log() {
        return values("Log", "text");
    }

    List<String> values(String type, String field) {
        return records().stream()
                .filter(record -> record.get("type").asText().equals(type))
                .map(record -> record.get(field).asText())
                .toList();
    }

    List<Json> records() {
        List<Json> records = new ArrayList<>();
        EventJson json = new EventJson();
        try (JournalReader journal = JournalReader.open(folder)) {
            for (Event event = journal.poll(); event != null; event = journal.poll()) {
                json.observe(event);
                records.add(json.toJson(event));
            }
        }
        return records;
    }

    /** Leaves the journal unfinished, and the venue untold. */
    void crash() {
        tap.feed.failed("crashed");
        assertThatThrownBy(this::end).hasMessage("crashed");
    }

    /** Waits for it to end by itself, and checks that its journal replays. */
    LiveResult end() {
        LiveResult ended = Await.of(result).orElseThrow();
        ReplayResult replay = Replay.of(folder).run();
        assertThat(replay.isIdentical() && replay.isFinished()).as("%s", replay).isTrue();
        return ended;
    }

    /** Waits until it has been suspended, and checks that its journal replays. */
    LiveResult suspended() {
        LiveResult left = Await.of(result).orElseThrow();
        ReplayResult replay = Replay.of(folder).run();
        assertThat(left.isSuspended()).isTrue();
        assertThat(replay.isIdentical() && !replay.isFinished())
                .as("%s", replay)
                .isTrue();
        return left;
    }

    LiveResult suspend() {
        live.suspend();
        return suspended();
    }

    LiveResult stop() {
        live.stop();
        return end();
    }

    @Override
    public void close() {
        live.stop();
        Await.of(result.handle((ended, failure) -> true));
    }
}

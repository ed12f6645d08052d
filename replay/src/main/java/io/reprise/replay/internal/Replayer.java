package io.reprise.replay.internal;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.codecs.Bool;
import io.reprise.codecs.FailureDecoder;
import io.reprise.codecs.LogDecoder;
import io.reprise.codecs.MarkedToMarketDecoder;
import io.reprise.codecs.PrepareDecoder;
import io.reprise.codecs.ReduceOnlyDecoder;
import io.reprise.codecs.StreamStatusChangedDecoder;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.MemoryReserve;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.engine.Processor;
import io.reprise.core.spi.engine.ProcessorView;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.state.ObjectGraph;
import io.reprise.core.spi.state.StateException;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.EventJson;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.RecordSchema;
import io.reprise.journal.spi.Snapshot;
import io.reprise.replay.Divergence;
import io.reprise.replay.spi.Verifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Replays a run's journal on the calling thread, with a {@link Verifier}, and describes the first difference. */
public final class Replayer implements Verifier.Subject, AutoCloseable {
    private static final int LEAD_UP = 6;

    private final EventJson json = new EventJson();
    private final Digest digest = new Digest();

    /** The reduce-only orders that the replay has made of the current input. */
    private final List<Event> reduceOnlyOrders = new ArrayList<>();

    private final Path run;
    private final Processor processor;
    private final JournalReader journal;
    private final Verifier verifier;

    private @Nullable Divergence divergence;
    private @Nullable SnapshotProof proof;
    private @Nullable ObjectGraph graph;
    private long from;
    private boolean pastCrash;
    private boolean nextIsReduceOnly;

    /** @param outputs hears each decision and note of the replay, from within the handler that makes it */
    Replayer(Path run, RunHeader header, Strategy strategy, EventLog outputs) {
        this.run = run;
        MemoryReserve.hold();
        processor = new Processor(header, strategy, output -> {
            verifier().append(output);
            keepIfReduceOnly(output);
            outputs.append(output);
        });
        journal = JournalReader.open(run);
        verifier = new Verifier(journal.first(), journal);
    }

    /** Handles the next input, and checks what follows it. False if there is no more, or the decisions differed. */
    public boolean step() {
        final boolean more = verifier.step(this);
        if (!more && proof != null && divergence == null && verifier.abandonment() == null) {
            proof.afterLastRecord(graph);
        }
        return more;
    }

    /** The sequence number of the snapshot that it began at, or 0 for the journal's start. */
    public long from() {
        return from;
    }

    public int snapshotsProved() {
        return proof == null ? 0 : proof.proved();
    }

    public boolean provesSnapshots() {
        return proof != null;
    }

    public Strategy strategy() {
        return processor.strategy();
    }

    public Verifier verifier() {
        return verifier;
    }

    /** The latest record that has been replayed or, within a step, the one before its input. */
    public long sequence() {
        final Event upcoming = verifier.upcoming();
        if (upcoming != null) {
            return upcoming.sequence() - 1;
        }
        final StrategyException abandonment = verifier.abandonment();
        if (abandonment != null) {
            return abandonment.sequence() - 1;
        }
        return divergence != null && divergence.recorded().isNull() ? divergence.sequence() - 1 : verifier.sequence();
    }

    /** Whether the replay got through the input on which the run crashed. Nothing after that is compared. */
    public boolean isPastCrash() {
        return pastCrash;
    }

    public ProcessorView processor() {
        return processor.view();
    }

    /** It knows the symbols that have been defined so far. */
    public EventJson json() {
        return json;
    }

    public long decisions() {
        return digest.decisions();
    }

    public String digest() {
        return digest.hex();
    }

    public @Nullable Divergence divergence() {
        return divergence;
    }

    /** Has it prove each snapshot after a record as it passes. Call this before any record is handled. */
    void prove(RunSnapshots snapshots, long after) {
        proof = new SnapshotProof(snapshots, after, journal);
    }

    /**
     * Handles the opening records and, unless it diverges on those, goes on from a snapshot.
     *
     * @throws StateException if that does not fit the strategy. This replay is then spoilt
     */
    void begin(Snapshot snapshot) {
        verifier.begin(this, Stream.of(snapshot));
        if (from == 0 && divergence == null) {
            throw new StateException("the journal no longer leads to it");
        }
    }

    @Override
    public void onInput(Event input) {
        proveBefore(input);
        json.observe(input);
        reduceOnlyOrders.clear();
        processor.onInput(input);
        if (proof != null && input.type() == PrepareDecoder.TEMPLATE_ID) {
            graph = newGraph();
        }
    }

    @Override
    public void onNote(Event recorded) {
        proveBefore(recorded);
    }

    @Override
    public void onSnapshot(Snapshot snapshot) {
        (graph != null ? graph : newGraph()).restore(snapshot.state());
        from = snapshot.sequence();
    }

    @Override
    public void onMatch(Event decision) {
        digest.add(decision);
    }

    @Override
    public boolean onDifference(@Nullable Event recorded, @Nullable Event made) {
        final long sequence = verifier.sequence();
        final EngineClock clock = processor().clock();
        final Event recordedOrder =
                recorded == null || !isReduceOnly(recorded) ? recorded : JournalSearch.orderAfter(run, recorded);
        final Event madeOrder = made == null || !isReduceOnly(made)
                ? made
                : reduceOnlyOrders.stream()
                        .filter(order -> RecordSchema.orderOf(order) == RecordSchema.orderOf(made))
                        .findAny()
                        .orElse(made);
        final int stream = RecordSchema.streamOf(recordedOrder != null ? recordedOrder : requireNonNull(madeOrder));
        divergence = new Divergence(
                sequence,
                Times.instant(clock.now()),
                show(recorded, recordedOrder, sequence),
                show(made, madeOrder, sequence),
                clock.input(),
                JournalSearch.before(run, sequence, LEAD_UP, event -> leadsUp(event, stream, clock.input())).stream()
                        .map(json::toJson)
                        .toList());
        pastCrash = recorded != null && isCrash(recorded) && processor().failure() == null;
        return pastCrash;
    }

    @Override
    public void close() {
        journal.close();
    }

    /** Only right after {@code Prepare}. */
    private ObjectGraph newGraph() {
        return ObjectGraph.of(processor, digest);
    }

    private void proveBefore(Event record) {
        if (proof != null && divergence == null) {
            proof.beforeRecord(record.sequence(), graph);
        }
    }

    private void keepIfReduceOnly(Event output) {
        if (nextIsReduceOnly) {
            reduceOnlyOrders.add(output.copy());
        }
        nextIsReduceOnly = isReduceOnly(output);
    }

    /** A {@code ReduceOnly} has only an id, so it is shown with the terms of its order. */
    private Json show(@Nullable Event decision, @Nullable Event order, long sequence) {
        if (decision == null || order == null) {
            return Json.of(null);
        }
        final Json shown = json.toJson(decision.sequence(sequence));
        return isReduceOnly(decision)
                ? JsonBuilder.of(json.toJson(order)).putAll(shown).toJson()
                : shown;
    }

    /** Other instruments' records are left out, and so are the marks that their bars bring, but for the one being handled. */
    private static boolean leadsUp(Event event, int stream, long input) {
        if (event.isMarketData() || event.type() == StreamStatusChangedDecoder.TEMPLATE_ID) {
            return stream == RecordSchema.ABSENT || RecordSchema.streamOf(event) == stream;
        }
        if (event.type() == MarkedToMarketDecoder.TEMPLATE_ID) {
            return event.sequence() == input;
        }
        return event.isInput() || event.isDecision() || event.type() == LogDecoder.TEMPLATE_ID;
    }

    private static boolean isReduceOnly(Event decision) {
        return decision.type() == ReduceOnlyDecoder.TEMPLATE_ID;
    }

    private static boolean isCrash(Event decision) {
        return decision.type() == FailureDecoder.TEMPLATE_ID
                && decision.as(new FailureDecoder()).fatal() == Bool.TRUE;
    }
}

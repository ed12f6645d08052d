package io.reprise.replay.internal;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.codecs.Bool;
import io.reprise.codecs.FailureDecoder;
import io.reprise.codecs.LogDecoder;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.engine.Processor;
import io.reprise.core.spi.engine.ProcessorView;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.EventJson;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.RecordSchema;
import io.reprise.replay.Divergence;
import io.reprise.replay.spi.Verifier;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Replays a run's journal on the calling thread, with a {@link Verifier}, and describes the first difference. */
public final class Replayer implements Verifier.Subject, AutoCloseable {
    private static final int LEAD_UP = 6;

    private final EventJson json = new EventJson();
    private final Digest digest = new Digest();
    private final Path run;
    private final Processor processor;
    private final JournalReader journal;
    private final Verifier verifier;

    private @Nullable Divergence divergence;
    private long decisions;
    private boolean pastCrash;

    /** @param outputs hears each decision and note of the replay, from within the handler that makes it */
    public Replayer(Path run, RunHeader header, Strategy strategy, EventLog outputs) {
        this.run = run;
        processor = new Processor(header, strategy, output -> {
            verifier().append(output);
            outputs.append(output);
        });
        journal = JournalReader.open(run);
        verifier = new Verifier(journal.first(), journal);
    }

    /** Handles the next input, and checks what follows it. False if there is no more, or the decisions differed. */
    public boolean step() {
        return verifier.step(this);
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
        return decisions;
    }

    public String digest() {
        return digest.hex();
    }

    public @Nullable Divergence divergence() {
        return divergence;
    }

    @Override
    public void onInput(Event input) {
        json.observe(input);
        processor.onInput(input);
    }

    @Override
    public void onMatch(Event decision) {
        digest.add(decision);
        decisions++;
    }

    @Override
    public boolean onDifference(@Nullable Event recorded, @Nullable Event made) {
        final long sequence = verifier.sequence();
        final EngineClock clock = processor().clock();
        final int stream = RecordSchema.streamOf(recorded != null ? recorded : requireNonNull(made));
        divergence = new Divergence(
                sequence,
                Times.instant(clock.now()),
                show(recorded, sequence),
                show(made, sequence),
                clock.input(),
                JournalSearch.before(run, sequence, LEAD_UP, event -> leadsUp(event, stream)));
        pastCrash = recorded != null && isCrash(recorded) && processor().failure() == null;
        return pastCrash;
    }

    @Override
    public void close() {
        journal.close();
    }

    private Json show(@Nullable Event decision, long sequence) {
        return decision == null ? Json.of(null) : json.toJson(decision.sequence(sequence));
    }

    private static boolean leadsUp(Event event, int stream) {
        return event.isMarketData()
                ? stream == RecordSchema.ABSENT || event.stream() == stream
                : event.isInput() || event.isDecision() || event.type() == LogDecoder.TEMPLATE_ID;
    }

    private static boolean isCrash(Event decision) {
        return decision.type() == FailureDecoder.TEMPLATE_ID
                && decision.as(new FailureDecoder()).fatal() == Bool.TRUE;
    }
}

package io.reprise.replay.internal;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.codecs.Bool;
import io.reprise.codecs.FailureDecoder;
import io.reprise.codecs.LogDecoder;
import io.reprise.core.internal.dispatch.Outbox;
import io.reprise.core.spi.engine.Processor;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.EventJson;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.RecordSchema;
import io.reprise.replay.Divergence;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Runs a journal through a strategy on the calling thread, an input at a time, and checks each decision. */
public final class Replayer implements AutoCloseable {
    private static final int LEAD_UP = 6;

    private final EventQueue made = new EventQueue(1024);
    private final EventJson json = new EventJson();
    private final Digest digest = new Digest();
    private final Path run;
    private final Processor processor;
    private final JournalReader journal;
    private @Nullable Event upcoming;
    private @Nullable Divergence divergence;
    private long decisions;
    private boolean pastCrash;

    /** @param outputs hears each decision and note of the replay, from within the handler that makes it */
    public Replayer(Path run, RunHeader header, Strategy strategy, EventLog outputs) {
        this.run = run;
        processor = new Processor(header, strategy, event -> {
            if (event.isDecision()) {
                made.add(event);
            }
            outputs.append(event);
        });
        journal = JournalReader.open(run);
        upcoming = journal.first();
    }

    /** Handles the next input, and checks what follows it. False if there is no more, or the decisions differed. */
    public boolean step() {
        if (upcoming == null) {
            return false;
        }
        json.observe(upcoming);
        processor.onInput(upcoming);
        Event next = journal.next();
        while (next != null && !next.isInput()) {
            if (next.isDecision() && !pastCrash && !matches(next)) {
                return false;
            }
            next = journal.next();
        }
        upcoming = next;
        // An unfinished journal may have lost the decisions after its last input, and that is no divergence.
        if (!made.isEmpty() && !pastCrash && (next != null || journal.isFinished())) {
            diverge(null, made.remove());
        }
        return upcoming != null;
    }

    /** The input that the next step handles, valid until then; or null. */
    public @Nullable Event upcoming() {
        return upcoming;
    }

    /** The latest record that has been replayed or, within a step, the one before its input. */
    public long sequence() {
        return upcoming != null
                ? upcoming.sequence() - 1
                : divergence != null && !pastCrash && divergence.recorded().isNull()
                        ? divergence.sequence() - 1
                        : journal.sequence();
    }

    public boolean isFinished() {
        return journal.isFinished();
    }

    /** Whether the replay got through the input on which the run crashed. Nothing after that is compared. */
    public boolean isPastCrash() {
        return pastCrash;
    }

    public Processor processor() {
        return processor;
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
    public void close() {
        journal.close();
    }

    private boolean matches(Event recorded) {
        final Event replayed = made.isEmpty() ? null : made.remove();
        if (replayed == null || !Digest.same(recorded, replayed)) {
            pastCrash = isCrash(recorded) && processor.failure() == null;
            diverge(recorded, replayed);
            return pastCrash;
        }
        digest.add(replayed);
        decisions++;
        return true;
    }

    private void diverge(@Nullable Event recorded, @Nullable Event replayed) {
        final long sequence = journal.sequence();
        final Outbox outbox = processor.context().outbox();
        final int stream = RecordSchema.streamOf(recorded != null ? recorded : requireNonNull(replayed));
        divergence = new Divergence(
                sequence,
                Times.instant(outbox.now()),
                show(recorded, sequence),
                show(replayed, sequence),
                outbox.input(),
                JournalSearch.before(run, sequence, LEAD_UP, event -> leadsUp(event, stream)));
        upcoming = null;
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

package io.reprise.journal;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.codecs.PrepareDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.JvmFlags;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.internal.SymbolFilter;
import io.reprise.journal.spi.EventJson;
import io.reprise.journal.spi.JournalFormat;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.RecordSchema;
import io.reprise.journal.spi.WriterLock;
import java.nio.file.Path;
import java.time.Instant;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A run's journal, as one JSON object for each record. Reading it changes nothing, and runs no strategy.
 *
 * <pre>{@code
 * List<Json> fills = new ArrayList<>();
 * Journal.of(run).type("Execution").symbol("ORCL").read(fills::add);
 * }</pre>
 */
public final class Journal {
    private static final long POLL_NANOS = 20_000_000;

    private final BitSet types = new BitSet();
    private final Set<String> symbols = new LinkedHashSet<>();
    private final Path run;
    private Consumer<String> warnings = warning -> {};
    private long firstSequence;
    private long lastSequence = Long.MAX_VALUE;
    private long firstTime = Times.EARLIEST;
    private long lastTime = Times.NEVER;

    private Journal(Path run) {
        this.run = run;
    }

    /** The journal in a run's folder. */
    public static Journal of(Path run) {
        JvmFlags.require();
        return new Journal(run);
    }

    /** Leaves out the records before this one. */
    public Journal from(long sequence) {
        firstSequence = sequence;
        return this;
    }

    public Journal from(Instant time) {
        firstTime = Times.nanos(time);
        return this;
    }

    /** Leaves out the records after this one. */
    public Journal to(long sequence) {
        lastSequence = sequence;
        return this;
    }

    public Journal to(Instant time) {
        lastTime = Times.nanos(time);
        return this;
    }

    /**
     * Keeps only the types so named, in any letter case; {@code input}, {@code decision} and {@code note} name a whole
     * kind.
     *
     * @throws BadInputException if there is no such type
     */
    public Journal type(String name) {
        types.or(RecordSchema.typesNamed(name));
        return this;
    }

    /** Keeps only what concerns the instruments or streams so named: their data, their orders and their plots. */
    public Journal symbol(String symbol) {
        symbols.add(symbol);
        return this;
    }

    /** Is told when reading comes to records that have been pruned. Those that are kept are read all the same. */
    public Journal onWarning(Consumer<String> listener) {
        warnings = listener;
        return this;
    }

    /**
     * Hands over each record, which has {@code seq}, {@code time} and {@code type}, for as long as the reader says true.
     *
     * @return false if it came to the end of a journal that has no end record
     * @throws JournalException at the first damage, after the records before it
     * @throws BadInputException if the range is reversed, or the run proves to have no such symbol
     */
    public boolean read(Predicate<Json> reader) {
        try (JournalReader records = JournalReader.open(run)) {
            return read(records, () -> next(records), reader);
        }
    }

    /** As {@link #read}, but waits for more until the run ends, its process dies, or this thread is interrupted. */
    public boolean follow(Predicate<Json> reader) {
        while (JournalFormat.file(run).toFile().length() == 0 && WriterLock.isHeld(run) && pause()) {
            // The run has taken its folder, and is about to make the file.
        }
        try (JournalReader records = JournalReader.open(run)) {
            return read(records, () -> await(records), reader);
        }
    }

    private boolean read(JournalReader records, Cursor cursor, Predicate<Json> reader) {
        if (firstSequence > lastSequence || firstTime > lastTime) {
            throw new BadInputException("the range begins after its end; swap --from and --to");
        }
        final EventJson json = new EventJson();
        final SymbolFilter filter = new SymbolFilter(symbols);
        // Streams are defined before Prepare. The filter of symbols must see every order.
        boolean maySkip = symbols.isEmpty() && (firstSequence > 0 || firstTime > Times.EARLIEST);
        for (Event event = cursor.next(); event != null; event = cursor.next()) {
            if (event.time() > lastTime) {
                return true;
            }
            json.observe(event);
            final boolean wanted = filter.accepts(event)
                    && event.sequence() >= firstSequence
                    && event.sequence() <= lastSequence
                    && event.time() >= firstTime
                    && (types.isEmpty() || types.get(event.type()));
            if ((wanted && !reader.test(json.toJson(event))) || event.sequence() >= lastSequence) {
                return true;
            }
            if (maySkip && event.type() == PrepareDecoder.TEMPLATE_ID) {
                maySkip = false;
                records.skipSegmentsBefore(firstSequence, firstTime);
            }
        }
        if (records.sequence() == 0 && !Thread.currentThread().isInterrupted()) {
            records.first();
        }
        filter.requireAllSeen();
        return records.isFinished();
    }

    private @Nullable Event next(JournalReader records) {
        passGap(records);
        return records.next();
    }

    /** Moves past what has been pruned, if that comes next. */
    private void passGap(JournalReader records) {
        while (records.isAtGap()) {
            final long first = records.sequence() + 1;
            records.skipTo(requireNonNull(records.prunedThrough()));
            warnings.accept(
                    "the journal has been pruned: records " + first + " to " + records.sequence() + " are gone");
        }
    }

    private @Nullable Event await(JournalReader records) {
        do {
            passGap(records);
            final Event event = records.poll();
            if (event != null || records.isFinished()) {
                return event;
            }
            if (!WriterLock.isHeld(run)) {
                // The writer may have added its last records since the poll.
                return next(records);
            }
        } while (pause());
        return null;
    }

    private static boolean pause() {
        LockSupport.parkNanos(POLL_NANOS);
        return !Thread.currentThread().isInterrupted();
    }
}

package io.reprise.journal.spi;

import io.reprise.codecs.RunClosedDecoder;
import io.reprise.codecs.RunOpenedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.journal.internal.Boundary;
import io.reprise.journal.internal.DurablePosition;
import io.reprise.journal.internal.JournalFiles;
import io.reprise.journal.internal.SegmentChain;
import io.reprise.journal.internal.SegmentHead;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads a run's records in order, and changes no file. It sees one journal, however that is rolled and compressed
 * meanwhile. Damage is an exception and never a wrong record. A reader that asks for no mark does not pay for them.
 */
public final class JournalReader implements JournalCursor {
    private final JournalFiles files;
    private SegmentChain chain;
    private boolean finished;

    /** The sequence number at which it began, or to which it last skipped. */
    private long skippedTo;

    private JournalReader(JournalFiles files, SegmentChain chain) {
        this.files = files;
        this.chain = chain;
    }

    public static boolean isRun(Path folder) {
        return Files.isDirectory(JournalFormat.directory(folder));
    }

    /** Whether any of a journal's segments is there, even if the first has been lost. */
    public static boolean hasSegments(Path run) {
        final JournalFiles files = new JournalFiles(run);
        try {
            return files.hasSegments();
        } catch (IOException e) {
            throw files.cannotRead(e, 0);
        }
    }

    /** The last record that is known to be on the disk; 0 if none is, as in a backtest's journal. */
    public static long durableSequence(Path run) {
        final JournalFiles files = new JournalFiles(run);
        try {
            final DurablePosition durable = DurablePosition.read(files);
            return durable == null ? 0 : durable.sequence();
        } catch (IOException e) {
            throw files.cannotRead(e, 0);
        }
    }

    /** @throws BadInputException if the folder is not a run's */
    public static JournalReader open(Path run) {
        return open(run, null);
    }

    /** @param held the same folder, which the reader then follows if it is renamed; the caller keeps it open */
    public static JournalReader open(Path run, @Nullable HeldFolder held) {
        if (!isRun(run)) {
            throw new BadInputException(
                    run + " is not a run's folder, as it has no journal/ in it; give the folder that a run printed");
        }
        final JournalFiles files = new JournalFiles(run, held);
        try {
            return new JournalReader(files, new SegmentChain(files, Boundary.FIRST, false));
        } catch (IOException e) {
            throw new JournalException("cannot read " + JournalFormat.file(run) + ": " + TextFiles.describe(e), 0, e);
        }
    }

    /**
     * The next record; or null at the end, which {@link #isFinished()} tells from a missing or torn tail.
     *
     * @throws JournalException if the journal is damaged here
     * @throws BadInputException if its format is newer than this release, or the next record has been pruned
     */
    @Override
    public @Nullable Event next() {
        return chain.hasRecord() || loadOrRefuse(true) ? take() : null;
    }

    /** As {@link #next()}, for a journal that is being written: null only means that there is nothing more yet. */
    public @Nullable Event poll() {
        return chain.hasRecord() || loadOrRefuse(false) ? take() : null;
    }

    @Override
    public long abandonedInput() {
        try {
            return AbandonedInput.read(files.run());
        } catch (IOException e) {
            throw files.cannotRead(e, 0);
        }
    }

    /**
     * Reads the first record, which every journal has.
     *
     * @throws JournalException if there is none
     */
    public Event first() {
        final Event opening = next();
        if (opening == null || opening.type() != RunOpenedDecoder.TEMPLATE_ID) {
            throw files.damaged("it has no opening record", sequence());
        }
        return KnownInputs.require(opening);
    }

    /** Whether the end record has been read. */
    public boolean isFinished() {
        return finished;
    }

    /** The number of the latest record that was read or skipped. */
    public long sequence() {
        return chain.sequence();
    }

    /** Whether the next record has been pruned. Like {@link #next()}, it spoils the view of the latest record. */
    public boolean isAtGap() {
        return !chain.hasRecord() && !load(false) && chain.gapEnd() != null;
    }

    @Override
    public boolean isPruned() {
        return prunedThrough() != null;
    }

    /** The place after the last record that has been pruned; or null if none has. */
    public @Nullable JournalMark prunedThrough() {
        try {
            final Boundary kept = SegmentHead.firstKept(files);
            return kept.segment() == 1 ? null : kept.mark();
        } catch (IOException e) {
            throw files.cannotRead(e, sequence());
        }
    }

    @Override
    public JournalMark mark() {
        return mark(false);
    }

    /** Until a record has been read since the start or a skip, it is the same as {@link #mark()}. */
    @Override
    public JournalMark markBefore() {
        return mark(sequence() > skippedTo);
    }

    /** It reads at most the segment that has the mark, and the first documents of a few others. */
    @Override
    public boolean skipTo(JournalMark mark) {
        if (mark.sequence() <= sequence()) {
            return mark().equals(mark);
        }
        try (JournalReader ahead = new JournalReader(
                files, SegmentChain.search(files, start -> start.sequence() < mark.sequence(), true))) {
            while (!ahead.finished
                    && ahead.sequence() < mark.sequence()
                    && (ahead.chain.hasRecord() || ahead.chain.load(mark.sequence(), true))) {
                ahead.take();
            }
            final boolean found = ahead.mark().equals(mark);
            if (found) {
                changePlacesWith(ahead);
            }
            return found;
        } catch (IOException e) {
            throw files.cannotRead(e, sequence());
        }
    }

    /** Passes over whole segments that end before the record or before the time. */
    public void skipSegmentsBefore(long sequence, long time) {
        final Predicate<Boundary> early = start -> start.sequence() < sequence || start.time() < time;
        try (JournalReader ahead = new JournalReader(files, SegmentChain.search(files, early, false))) {
            if (ahead.sequence() > sequence() && early.test(ahead.chain.start())) {
                changePlacesWith(ahead);
            }
        } catch (IOException e) {
            throw files.cannotRead(e, sequence());
        }
    }

    @Override
    public double progress() {
        try {
            return finished ? 1 : chain.progress();
        } catch (IOException e) {
            return Double.NaN;
        }
    }

    @Override
    public void close() {
        try {
            chain.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Event take() {
        final Event event = chain.take();
        if (event.type() == RunClosedDecoder.TEMPLATE_ID) {
            finished = true;
        }
        return event;
    }

    private boolean loadOrRefuse(boolean thorough) {
        if (load(thorough)) {
            return true;
        }
        final Boundary kept = chain.gapEnd();
        if (kept != null) {
            throw new BadInputException("records " + (sequence() + 1) + " to " + kept.sequence() + " of the journal in "
                    + files.run() + " have been pruned, and this needs them; use what begins at a later snapshot");
        }
        return false;
    }

    private boolean load(boolean thorough) {
        try {
            return !finished && chain.load(0, thorough);
        } catch (IOException e) {
            throw files.cannotRead(e, sequence());
        }
    }

    private JournalMark mark(boolean before) {
        try {
            return chain.mark(before);
        } catch (IOException e) {
            throw files.cannotRead(e, sequence());
        }
    }

    private void changePlacesWith(JournalReader ahead) {
        final SegmentChain left = chain;
        chain = ahead.chain;
        ahead.chain = left;
        finished = ahead.finished;
        skippedTo = sequence();
    }
}

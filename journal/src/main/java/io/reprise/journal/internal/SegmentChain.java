package io.reprise.journal.internal;

import static java.util.Objects.requireNonNull;

import io.reprise.core.JournalException;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.JournalMark;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads a journal from the start of some segment, and on through those that follow. Where it can read no further, it
 * tells the end, which may be torn, from damage.
 */
public final class SegmentChain implements AutoCloseable {
    private final JournalFiles files;
    private SegmentReader segment;
    private @Nullable Boundary gapEnd;

    /** What stopped the latest look, if it was more than an end. */
    private @Nullable String problem;

    private boolean stoppedInCompactFile;

    /** The search for a hole is slow, so a reader that made it at every end would never catch up with a live writer. */
    private boolean searched;

    public SegmentChain(JournalFiles files, Boundary start, boolean hashing) throws IOException {
        this.files = files;
        segment = new SegmentReader(files, start, hashing);
    }

    /** Opens the latest segment whose start passes the test, or else the first that is kept. */
    public static SegmentChain search(JournalFiles files, Predicate<Boundary> early, boolean hashing)
            throws IOException {
        while (true) {
            final Boundary start = SegmentHead.search(files, early);
            try {
                return new SegmentChain(files, start, hashing);
            } catch (NoSuchFileException missing) {
                if (SegmentHead.firstKept(files).segment() <= start.segment()) {
                    throw files.damaged(missing(start.segment()), start.sequence());
                }
            }
        }
    }

    public boolean hasRecord() {
        return segment.hasRecord();
    }

    public Event take() {
        return segment.take();
    }

    /**
     * Moves to more records. A writer may be in the middle of what is read, so only a fresh look counts against it.
     *
     * @param wanted the first record of interest; some of those before it may be passed over
     * @param thorough whether to search for records beyond a hole, if no position is known to be on the disk
     * @return false at the end, or at a {@link #gapEnd() pruned gap}
     * @throws JournalException if the journal is damaged here
     */
    public boolean load(long wanted, boolean thorough) throws IOException {
        if (look(wanted) || lookAfresh(wanted)) {
            return true;
        }
        if (gapEnd != null) {
            return false;
        }
        final DurablePosition durable = DurablePosition.read(files);
        final long number = segment.start().segment();
        final long sequence = segment.sequence();
        final boolean shouldGoOn =
                stoppedInCompactFile || (durable == null ? hasMore(thorough) : durable.isAfter(number, sequence));
        if (!shouldGoOn) {
            return false;
        }
        if (lookAfresh(wanted)) {
            return true;
        }
        if (gapEnd != null || segment.start().segment() != number) {
            return load(wanted, thorough);
        }
        throw files.damaged(
                problem != null
                        ? problem
                        : segment.end() != null ? missing(number + 1) : "records are missing from its middle",
                sequence);
    }

    /** If reading has come to what was pruned, where the journal goes on. */
    public @Nullable Boundary gapEnd() {
        return gapEnd;
    }

    /** Of the segment that is being read. */
    public Boundary start() {
        return segment.start();
    }

    public long sequence() {
        return segment.sequence();
    }

    /** The place after the latest record, or before it. The first call reads the present segment again. */
    public JournalMark mark(boolean before) throws IOException {
        segment.startHashing();
        return before
                ? new JournalMark(sequence() - 1, segment.hashBefore())
                : new JournalMark(sequence(), segment.hash());
    }

    public double progress() throws IOException {
        final DurablePosition durable = DurablePosition.read(files);
        return Math.min(
                1,
                durable != null
                        ? (double) sequence() / Math.max(1, durable.sequence())
                        : (double) segment.file().position() / segment.file().size());
    }

    SegmentReader segment() {
        return segment;
    }

    @Override
    public void close() throws IOException {
        segment.close();
    }

    /** With no durable position to go by, whatever is wrong counts as damage, and so do records further on. */
    private boolean hasMore(boolean thorough) throws IOException {
        if (problem != null) {
            return true;
        }
        if (!thorough || searched) {
            return false;
        }
        searched = true;
        return SegmentHead.latest(files) > segment.start().segment()
                || segment.file().hasDocumentAfter(segment.sequence());
    }

    private boolean lookAfresh(long wanted) throws IOException {
        segment.file().discardBuffer();
        return look(wanted);
    }

    private boolean look(long wanted) throws IOException {
        problem = null;
        stoppedInCompactFile = false;
        SegmentReader.Loaded loaded = loadFrom(segment, wanted);
        while (loaded == SegmentReader.Loaded.END) {
            loaded = enterNext(requireNonNull(segment.end()), wanted);
        }
        return loaded == SegmentReader.Loaded.RECORDS;
    }

    private SegmentReader.Loaded loadFrom(SegmentReader reader, long wanted) throws IOException {
        final SegmentReader.Loaded loaded = reader.load(wanted);
        if (loaded == SegmentReader.Loaded.BROKEN) {
            problem = reader.problem();
            stoppedInCompactFile = reader.isCompact();
        }
        return loaded;
    }

    /** A segment that has not begun is not held, as a recovery may replace it. */
    private SegmentReader.Loaded enterNext(Boundary start, long wanted) throws IOException {
        gapEnd = segment.gapEnd();
        if (gapEnd != null) {
            return SegmentReader.Loaded.NOTHING;
        }
        final SegmentReader next;
        try {
            next = new SegmentReader(files, start, segment.isHashing());
        } catch (NoSuchFileException missing) {
            final Boundary kept = SegmentHead.firstKept(files);
            gapEnd = kept.segment() > start.segment() ? kept : null;
            return SegmentReader.Loaded.NOTHING;
        }
        try {
            next.follow(segment);
            return loadFrom(next, wanted);
        } finally {
            if (next.hasBegun()) {
                segment.close();
                segment = next;
            } else {
                next.close();
            }
        }
    }

    private static String missing(long number) {
        return "its segment " + JournalFiles.nameOf(number) + " is missing or empty";
    }
}

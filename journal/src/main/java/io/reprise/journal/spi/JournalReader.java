package io.reprise.journal.spi;

import io.reprise.codecs.RunClosedDecoder;
import io.reprise.codecs.RunOpenedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.Product;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.journal.internal.DocumentFormat;
import io.reprise.journal.internal.QueueFile;
import io.reprise.journal.internal.RecordChain;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a run's records in order, and changes no file. Each document's checksum and sequence number are checked before
 * any of its records is handed out, so damage is an exception and never a wrong record.
 */
public final class JournalReader implements JournalCursor {
    private final CRC32C crc = new CRC32C();
    private final Event event = new Event();
    private final Path run;
    private final QueueFile file;
    private int first;
    private int offset;
    private int end;
    private long sequence;
    private long hash;
    private long hashBefore;
    private boolean finished;

    /** The search for a hole is slow, so a reader that made it at every end would never catch up with a live writer. */
    private boolean searched;

    private JournalReader(Path run, QueueFile file) {
        this.run = run;
        this.file = file;
    }

    public static boolean isRun(Path folder) {
        return Files.isDirectory(JournalFormat.directory(folder));
    }

    /** @throws BadInputException if the folder is not a run's */
    public static JournalReader open(Path run) {
        if (!isRun(run)) {
            throw new BadInputException(
                    run + " is not a run's folder, as it has no journal/ in it; give the folder that a run printed");
        }
        try {
            return new JournalReader(run, new QueueFile(JournalFormat.file(run)));
        } catch (IOException e) {
            throw new JournalException("cannot read " + JournalFormat.file(run) + ": " + TextFiles.describe(e), 0, e);
        }
    }

    /**
     * The next record; or null at the end, which {@link #isFinished()} tells from a missing tail.
     *
     * @throws JournalException if the journal is damaged here
     * @throws BadInputException if its format is newer than this release
     */
    @Override
    public @Nullable Event next() {
        return offset < end || nextDocument(true) ? take() : null;
    }

    /** As {@link #next()}, for a journal that is being written: null only means that there is nothing more yet. */
    public @Nullable Event poll() {
        return offset < end || nextDocument(false) ? take() : null;
    }

    /**
     * Reads the first record, which every journal has.
     *
     * @throws JournalException if there is none
     */
    public Event first() {
        final Event opening = next();
        if (opening == null || opening.type() != RunOpenedDecoder.TEMPLATE_ID) {
            throw damaged("it has no opening record");
        }
        return KnownInputs.require(opening);
    }

    /** A journal of one file is never pruned. */
    @Override
    public boolean isPruned() {
        return false;
    }

    /** Whether the end record has been read. */
    public boolean isFinished() {
        return finished;
    }

    /** The number of the latest record read. */
    public long sequence() {
        return sequence;
    }

    @Override
    public JournalMark mark() {
        return new JournalMark(sequence, hash);
    }

    @Override
    public JournalMark markBefore() {
        return new JournalMark(Math.max(0, sequence - 1), hashBefore);
    }

    @Override
    public boolean skipTo(JournalMark mark) {
        try (JournalReader ahead = open(run)) {
            ahead.readThrough(mark.sequence());
            if (mark.sequence() < sequence || !ahead.mark().equals(mark)) {
                return false;
            }
        }
        readThrough(mark.sequence());
        return true;
    }

    void readThrough(long last) {
        while (sequence < last && poll() != null) {
            // Only the place matters.
        }
    }

    @Override
    public double progress() {
        try {
            return finished ? 1 : (double) file.position() / file.size();
        } catch (IOException e) {
            return Double.NaN;
        }
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Event take() {
        if (end - offset < Event.HEADER_LENGTH
                || (offset == first ? event.wrap(file.buffer(), offset) : event.advance()).length()
                        < Event.HEADER_LENGTH
                || event.length() > end - offset) {
            throw damaged("a record overruns its document");
        }
        hashBefore = hash;
        hash = RecordChain.add(hash, file.buffer().byteArray(), offset, event.length());
        offset += event.length();
        if (event.type() == RunClosedDecoder.TEMPLATE_ID) {
            finished = true;
        }
        return event.sequence(++sequence);
    }

    private boolean nextDocument(boolean lookForHole) {
        if (finished) {
            return false;
        }
        try {
            String problem = tryDocument();
            if (offset == end) {
                final boolean searches = problem == null && lookForHole && !searched;
                final boolean hole = searches && file.hasDocumentAfter(sequence + 1);
                searched |= searches;
                // A writer may have been in the middle of this document, so only a second, fresh look counts.
                file.discardBuffer();
                problem = tryDocument();
                problem = problem == null && hole && offset == end ? "records are missing from its middle" : problem;
            }
            if (problem != null) {
                throw damaged(problem);
            }
            return offset < end;
        } catch (IOException e) {
            throw new JournalException(
                    "cannot read " + JournalFormat.file(run) + ": " + TextFiles.describe(e), sequence, e);
        }
    }

    /** Moves to the next document's records if it is intact. Returns what is wrong with it, or null. */
    private @Nullable String tryDocument() throws IOException {
        return switch (file.peek()) {
            case NOTHING -> null;
            case TRUNCATED -> "its file has been cut short";
            case GARBAGE -> "a document's header is not valid";
            case DOCUMENT -> enterDocument();
        };
    }

    private @Nullable String enterDocument() {
        final UnsafeBuffer buffer = file.buffer();
        final int start = file.offset();
        if (buffer.getInt(start + DocumentFormat.CRC_OFFSET, ByteOrder.LITTLE_ENDIAN)
                != DocumentFormat.checksum(crc, buffer.byteArray(), start, file.length())) {
            return "a document's checksum is wrong";
        }
        final int version = buffer.getInt(start + DocumentFormat.VERSION_OFFSET, ByteOrder.LITTLE_ENDIAN);
        if (version > JournalFormat.VERSION) {
            throw new BadInputException("the journal in " + run + " has format version " + version + ", and Reprise "
                    + Product.version() + " reads up to " + JournalFormat.VERSION + "; open it with a newer release");
        }
        final long number = buffer.getLong(start + DocumentFormat.SEQUENCE_OFFSET, ByteOrder.LITTLE_ENDIAN);
        if (number != sequence + 1) {
            return "record " + number + " follows a gap";
        }
        first = start + DocumentFormat.HEADER_LENGTH;
        offset = first;
        end = start + file.length();
        file.advance();
        return null;
    }

    private JournalException damaged(String problem) {
        return new JournalException("the journal in " + run + " is damaged: " + problem, sequence, null);
    }
}

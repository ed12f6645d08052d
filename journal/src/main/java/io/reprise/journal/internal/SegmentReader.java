package io.reprise.journal.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.Product;
import io.reprise.core.spi.event.Event;
import io.reprise.journal.spi.JournalFormat;
import java.io.IOException;
import java.util.zip.CRC32C;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the records of one segment, compressed or not. Each document's checksum and sequence number are checked before
 * any of its records is handed out. It hashes the records only once it has been asked to.
 */
final class SegmentReader implements AutoCloseable {
    /** What {@link #load} came to. */
    enum Loaded {
        RECORDS,
        /** The segment is closed here. */
        END,
        /** Nothing more has been committed. */
        NOTHING,
        /** {@link #problem()} says what is wrong. */
        BROKEN
    }

    private final CRC32C crc = new CRC32C();
    private final Event event = new Event();
    private final JournalFiles files;
    private final QueueFile file;
    private final Boundary start;

    private UnsafeBuffer records;
    private int first;
    private int offset;
    private int limit;
    private long sequence;
    private long hash;
    private long hashBefore;
    private boolean hashing;
    private boolean begun;
    private boolean compact;
    private String problem = "";
    private @Nullable Boundary end;
    private @Nullable Boundary gapEnd;
    private @Nullable BlockCodec blocks;

    SegmentReader(JournalFiles files, Boundary start, boolean hashing) throws IOException {
        this(files, new QueueFile(files.segment(start.segment())), start, hashing);
    }

    private SegmentReader(JournalFiles files, QueueFile file, Boundary start, boolean hashing) {
        this.files = files;
        this.file = file;
        this.start = start;
        this.hashing = hashing;
        records = file.buffer();
        sequence = start.sequence();
        hash = start.hash();
        hashBefore = hash;
    }

    /** Carries over what the reader of the segment before has gathered. */
    void follow(SegmentReader previous) {
        hashBefore = previous.hashBefore;
        blocks = previous.blocks;
    }

    boolean hasRecord() {
        return offset < limit;
    }

    Event take() {
        if (limit - offset < Event.HEADER_LENGTH
                || (offset == first ? event.wrap(records, offset) : event.advance()).length() < Event.HEADER_LENGTH
                || event.length() > limit - offset) {
            throw files.damaged("a record overruns its document", sequence);
        }
        if (hashing) {
            hashBefore = hash;
            hash = RecordChain.add(hash, records.byteArray(), offset, event.length());
        }
        offset += event.length();
        return event.sequence(++sequence);
    }

    /**
     * Moves to the next document that has records.
     *
     * @param wanted the first record of interest; compressed blocks that end before it are passed over unopened
     */
    Loaded load(long wanted) throws IOException {
        while (end == null && !hasRecord()) {
            final QueueFile.Found found = file.peek();
            if (found == QueueFile.Found.NOTHING && !compact) {
                return Loaded.NOTHING;
            }
            final String wrong = switch (found) {
                case DOCUMENT -> enter(wanted);
                case TRUNCATED -> "its file has been cut short";
                case GARBAGE, NOTHING -> "a document's header is not valid";
            };
            if (wrong != null) {
                problem = wrong;
                return Loaded.BROKEN;
            }
            file.advance();
        }
        return end == null ? Loaded.RECORDS : Loaded.END;
    }

    /** Begins to hash, by reading the segment again as far as it has been read. */
    void startHashing() throws IOException {
        if (!hashing) {
            final SegmentReader again = new SegmentReader(files, file.again(), start, true);
            while (again.sequence < sequence) {
                if (!again.hasRecord() && again.load(sequence) != Loaded.RECORDS) {
                    throw files.damaged("it changed while it was being read", again.sequence);
                }
                again.take();
            }
            hash = again.hash;
            hashBefore = again.hashBefore;
            hashing = true;
        }
    }

    boolean isHashing() {
        return hashing;
    }

    long sequence() {
        return sequence;
    }

    long hash() {
        return hash;
    }

    long hashBefore() {
        return hashBefore;
    }

    /** Of the latest record. */
    long time() {
        return sequence == start.sequence() ? start.time() : event.time();
    }

    Boundary start() {
        return start;
    }

    /** Null until the end has been loaded. */
    @Nullable
    Boundary end() {
        return end;
    }

    /** If this is what pruning has left of the first segment, where the journal goes on. */
    @Nullable
    Boundary gapEnd() {
        return gapEnd;
    }

    boolean hasBegun() {
        return begun;
    }

    /** Whether the file was written whole, so that no power cut can have torn it. */
    boolean isCompact() {
        return compact;
    }

    String problem() {
        return problem;
    }

    QueueFile file() {
        return file;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    /** Takes in the document that has been found. Returns what is wrong with it, or null. */
    private @Nullable String enter(long wanted) {
        final UnsafeBuffer buffer = file.buffer();
        final int at = file.offset();
        if (!DocumentFormat.isIntact(crc, buffer, at, file.length())) {
            return "a document's checksum is wrong";
        }
        final int version = buffer.getInt(at + DocumentFormat.VERSION_OFFSET, LITTLE_ENDIAN);
        if (version > JournalFormat.VERSION) {
            throw new BadInputException("the journal in " + files.run() + " has format version " + version
                    + ", and Reprise " + Product.version() + " reads up to " + JournalFormat.VERSION
                    + "; open it with a newer release");
        }
        final long kind = buffer.getLong(at + DocumentFormat.SEQUENCE_OFFSET, LITTLE_ENDIAN);
        final int body = at + DocumentFormat.HEADER_LENGTH;
        if (kind >= 0) {
            return enterRecords(kind, buffer, body, at + file.length());
        }
        if (file.length() < DocumentFormat.HEADER_LENGTH + Boundary.LENGTH) {
            return "a document is too short";
        }
        if (kind == DocumentFormat.BLOCK) {
            return enterBlock(buffer, at, wanted);
        }
        return kind == DocumentFormat.PREPARED ? null : enterBoundary(kind, Boundary.read(buffer, body));
    }

    private @Nullable String enterRecords(long number, UnsafeBuffer buffer, int from, int to) {
        // Format 1 has no document to begin with.
        if (number != sequence + 1 || !(begun || start.segment() == 1)) {
            return "record " + number + " follows a gap";
        }
        records = buffer;
        first = from;
        offset = from;
        limit = to;
        return null;
    }

    private @Nullable String enterBlock(UnsafeBuffer buffer, int at, long wanted) {
        final BlockCodec.Extent block = BlockCodec.extentOf(buffer, at);
        if (block.after() != sequence) {
            return "record " + (block.after() + 1) + " follows a gap";
        }
        if (block.last() < wanted) {
            sequence = block.last();
            hash = block.hash();
            return null;
        }
        try {
            blocks = blocks == null ? new BlockCodec() : blocks;
            return enterRecords(sequence + 1, blocks.decode(buffer, at, file.length()), 0, block.recordBytes());
        } catch (LinkageError noLibrary) {
            throw files.cannotRead(
                    new IOException("zstd cannot be loaded: " + JournalFiles.reason(noLibrary)), sequence);
        } catch (RuntimeException e) {
            return "a block cannot be decompressed";
        }
    }

    private @Nullable String enterBoundary(long kind, Boundary boundary) {
        if (kind == DocumentFormat.END
                && boundary.segment() == start.segment() + 1
                && boundary.sequence() == sequence
                && (!hashing || boundary.hash() == hash)) {
            end = boundary;
            return null;
        }
        final boolean gap = kind == DocumentFormat.GAP && start.segment() == 1;
        if (!begun && (gap || (kind == DocumentFormat.START && boundary.isSameAs(start)))) {
            gapEnd = gap ? boundary : null;
            compact = file.position() == 0;
            begun = true;
            return null;
        }
        return "its segment " + JournalFiles.nameOf(start.segment()) + " is out of place, or is another run's";
    }
}

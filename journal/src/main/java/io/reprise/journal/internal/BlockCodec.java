package io.reprise.journal.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import com.github.luben.zstd.Zstd;
import io.reprise.core.spi.event.ArrayBuffer;
import io.reprise.core.spi.event.Event;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Turns a run of records into one compressed document, and back. Nothing else loads zstd. After the document's header:
 *
 * <pre>
 *  20  sequence number of the record before the block
 *  28  sequence number of its last record
 *  36  hash of the journal through that record
 *  44  length of the records
 *  48  length of their {@link ColumnLayout}
 *  52  that layout, as one zstd frame
 * </pre>
 */
final class BlockCodec {
    private static final int AFTER = DocumentFormat.HEADER_LENGTH;
    private static final int LAST = AFTER + Long.BYTES;
    private static final int HASH = LAST + Long.BYTES;
    private static final int RECORD_BYTES = HASH + Long.BYTES;
    private static final int LAYOUT_BYTES = RECORD_BYTES + Integer.BYTES;
    private static final int FRAME = LAYOUT_BYTES + Integer.BYTES;
    private static final int LEVEL = 3;

    private final ColumnLayout columns = new ColumnLayout();
    private final UnsafeBuffer records = new ArrayBuffer(0);
    private final UnsafeBuffer layout = new ArrayBuffer(0);
    private final UnsafeBuffer document = new ArrayBuffer(0);

    /** Which records a block has: those after {@code after} and through {@code last}, where the hash is given. */
    record Extent(long after, long last, long hash, int recordBytes) {}

    static Extent extentOf(UnsafeBuffer buffer, int at) {
        return new Extent(
                buffer.getLong(at + AFTER, LITTLE_ENDIAN),
                buffer.getLong(at + LAST, LITTLE_ENDIAN),
                buffer.getLong(at + HASH, LITTLE_ENDIAN),
                buffer.getInt(at + RECORD_BYTES, LITTLE_ENDIAN));
    }

    /** Returns the length of the {@link #document()}. It is decoded and compared first, as it will be the only copy. */
    int encode(byte[] source, Extent extent) {
        final int length = extent.recordBytes();
        System.arraycopy(source, 0, roomIn(records, length), 0, length);
        final int laidOut = columns.split(records, length, roomIn(layout, ColumnLayout.bound(length)));
        final int bound = (int) Zstd.compressBound(laidOut);
        final long frame = Zstd.compressByteArray(
                roomIn(document, FRAME + bound), FRAME, bound, layout.byteArray(), 0, laidOut, LEVEL);
        final int documentLength = FRAME + (int) frame;
        document.putLong(AFTER, extent.after(), LITTLE_ENDIAN);
        document.putLong(LAST, extent.last(), LITTLE_ENDIAN);
        document.putLong(HASH, extent.hash(), LITTLE_ENDIAN);
        document.putInt(RECORD_BYTES, length, LITTLE_ENDIAN);
        document.putInt(LAYOUT_BYTES, laidOut, LITTLE_ENDIAN);
        DocumentFormat.putHeader(new CRC32C(), document, documentLength, DocumentFormat.BLOCK);
        if (documentLength > DocumentFormat.MAX_BLOCK_LENGTH
                || !Arrays.equals(decode(document, 0, documentLength).byteArray(), 0, length, source, 0, length)) {
            throw new IllegalStateException("a compressed block does not give its records back");
        }
        return documentLength;
    }

    byte[] document() {
        return document.byteArray();
    }

    /** The records, from offset 0 of a buffer that the next call reuses. */
    UnsafeBuffer decode(UnsafeBuffer buffer, int at, int length) {
        final int recordBytes = buffer.getInt(at + RECORD_BYTES, LITTLE_ENDIAN);
        final int laidOut = buffer.getInt(at + LAYOUT_BYTES, LITTLE_ENDIAN);
        if (recordBytes > Event.MAX_LENGTH || laidOut > ColumnLayout.bound(recordBytes)) {
            throw new IllegalStateException("a block is too long");
        }
        roomIn(records, recordBytes);
        final long found = Zstd.decompressByteArray(
                roomIn(layout, laidOut), 0, laidOut, buffer.byteArray(), at + FRAME, length - FRAME);
        if (found != laidOut || columns.join(layout, records) != recordBytes) {
            throw new IllegalStateException("a block is not as long as it says");
        }
        return records;
    }

    private static byte[] roomIn(UnsafeBuffer buffer, int length) {
        if (buffer.capacity() < length) {
            buffer.wrap(new byte[length + length / 8]);
        }
        return buffer.byteArray();
    }
}

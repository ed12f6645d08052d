package io.reprise.journal.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.reprise.core.spi.event.ArrayBuffer;
import io.reprise.core.spi.event.JournalMark;
import java.util.zip.CRC32C;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The place where a segment begins. It is written at the end of the segment before and at the start of this one, which
 * ties the two together.
 *
 * @param segment the number of the segment that begins here, from 1
 * @param sequence of the last record before this place
 * @param hash of all the records before it
 * @param time of the last record before it
 */
public record Boundary(long segment, long sequence, long hash, long time) {
    public static final Boundary FIRST = new Boundary(1, 0, RecordChain.EMPTY, Long.MIN_VALUE);

    static final int LENGTH = 4 * Long.BYTES;

    static Boundary read(UnsafeBuffer buffer, int at) {
        return new Boundary(
                buffer.getLong(at, LITTLE_ENDIAN),
                buffer.getLong(at + Long.BYTES, LITTLE_ENDIAN),
                buffer.getLong(at + 2 * Long.BYTES, LITTLE_ENDIAN),
                buffer.getLong(at + 3 * Long.BYTES, LITTLE_ENDIAN));
    }

    public JournalMark mark() {
        return new JournalMark(sequence, hash);
    }

    /** As {@code equals}, whose first call would add tens of milliseconds to the start of every reader. */
    boolean isSameAs(Boundary other) {
        return segment == other.segment && sequence == other.sequence && hash == other.hash && time == other.time;
    }

    /** A whole document of the given kind, with this as its body. */
    byte[] document(long kind) {
        final ArrayBuffer document = new ArrayBuffer(DocumentFormat.HEADER_LENGTH + LENGTH);
        int at = DocumentFormat.HEADER_LENGTH;
        for (long field : new long[] {segment, sequence, hash, time}) {
            document.putLong(at, field, LITTLE_ENDIAN);
            at += Long.BYTES;
        }
        DocumentFormat.putHeader(new CRC32C(), document, at, kind);
        return document.byteArray();
    }
}

package io.reprise.journal.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.reprise.core.spi.event.Event;
import io.reprise.journal.spi.JournalFormat;
import java.util.zip.CRC32C;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The bytes of each Chronicle document in a journal. Little-endian:
 *
 * <pre>
 *   0  magic "RPRS"
 *   4  CRC32C of all that follows
 *   8  format version
 *  12  sequence number of the first record; or, if negative, the kind of a document that holds something else
 *  20  records, end to end
 * </pre>
 *
 * The first three fields stay as they are in every version, so that a newer journal is told from a damaged one.
 */
public final class DocumentFormat {
    static final int MAGIC = 0x5352_5052;
    public static final int CRC_OFFSET = 4;
    public static final int VERSION_OFFSET = 8;
    public static final int SEQUENCE_OFFSET = 12;
    public static final int HEADER_LENGTH = 20;

    /** Of a document of records. */
    public static final int MAX_LENGTH = HEADER_LENGTH + Event.MAX_LENGTH;

    /** Compression makes random bytes a little longer. */
    static final int MAX_BLOCK_LENGTH = MAX_LENGTH + (256 << 10);

    /** The first document of a file that was made for appending. Its body means nothing. */
    static final long PREPARED = -1;

    /** Holds the boundary at which the segment begins. */
    static final long START = -2;

    /** Holds the boundary at which the next segment begins. */
    static final long END = -3;

    /** Holds compressed records. */
    static final long BLOCK = -4;

    /** Begins what pruning has left of the first segment, and holds the boundary at which the journal goes on. */
    static final long GAP = -5;

    /** Holds the position that is known to be on the disk. */
    static final long DURABLE = -6;

    private DocumentFormat() {}

    /** Completes a document whose body is in place. */
    public static void putHeader(CRC32C crc, UnsafeBuffer document, int length, long firstSequenceOrKind) {
        document.putInt(0, MAGIC, LITTLE_ENDIAN);
        document.putInt(VERSION_OFFSET, JournalFormat.VERSION, LITTLE_ENDIAN);
        document.putLong(SEQUENCE_OFFSET, firstSequenceOrKind, LITTLE_ENDIAN);
        document.putInt(CRC_OFFSET, checksum(crc, document.byteArray(), 0, length), LITTLE_ENDIAN);
    }

    public static int checksum(CRC32C crc, byte[] bytes, int document, int length) {
        crc.reset();
        crc.update(bytes, document + VERSION_OFFSET, length - VERSION_OFFSET);
        return (int) crc.getValue();
    }

    static boolean isIntact(CRC32C crc, UnsafeBuffer buffer, int document, int length) {
        return buffer.getInt(document + CRC_OFFSET, LITTLE_ENDIAN)
                == checksum(crc, buffer.byteArray(), document, length);
    }
}

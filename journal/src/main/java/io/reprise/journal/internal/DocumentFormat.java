package io.reprise.journal.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.reprise.core.spi.event.Event;
import java.util.zip.CRC32C;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The bytes of each Chronicle document in a journal. Little-endian:
 *
 * <pre>
 *   0  magic "RPRS"
 *   4  CRC32C of all that follows
 *   8  format version
 *  12  sequence number of the first record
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
    public static final int MAX_LENGTH = HEADER_LENGTH + Event.MAX_LENGTH;

    private DocumentFormat() {}

    /** Completes a document whose records are in place. */
    public static void putHeader(CRC32C crc, UnsafeBuffer document, int length, int version, long firstSequence) {
        document.putInt(0, MAGIC, LITTLE_ENDIAN);
        document.putInt(VERSION_OFFSET, version, LITTLE_ENDIAN);
        document.putLong(SEQUENCE_OFFSET, firstSequence, LITTLE_ENDIAN);
        document.putInt(CRC_OFFSET, checksum(crc, document.byteArray(), 0, length), LITTLE_ENDIAN);
    }

    public static int checksum(CRC32C crc, byte[] bytes, int document, int length) {
        crc.reset();
        crc.update(bytes, document + VERSION_OFFSET, length - VERSION_OFFSET);
        return (int) crc.getValue();
    }
}

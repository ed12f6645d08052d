package io.reprise.journal.spi;

import io.reprise.core.spi.event.Event;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * Where a journal lives, and what each of its Chronicle documents holds. Little-endian:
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
public final class JournalFormat {
    public static final int VERSION = 1;

    public static final int MAGIC = 0x5352_5052;
    static final int CRC_OFFSET = 4;
    static final int VERSION_OFFSET = 8;
    public static final int SEQUENCE_OFFSET = 12;
    public static final int HEADER_LENGTH = 20;
    public static final int MAX_DOCUMENT_LENGTH = HEADER_LENGTH + Event.MAX_LENGTH;

    private JournalFormat() {}

    public static Path directory(Path run) {
        return run.resolve("journal");
    }

    /** The queue's clock stands at 0, so that it never rolls and this is its only file. */
    public static Path file(Path run) {
        return directory(run).resolve("19700101F.cq4");
    }

    static int checksum(CRC32C crc, byte[] bytes, int document, int length) {
        crc.reset();
        crc.update(bytes, document + VERSION_OFFSET, length - VERSION_OFFSET);
        return (int) crc.getValue();
    }
}

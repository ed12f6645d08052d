package io.reprise.journal.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.reprise.core.spi.DurableFiles;
import io.reprise.core.spi.event.ArrayBuffer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * How much of a journal is known to be on the disk. Whatever is wrong before this is damage, and whatever is wrong
 * after it is a tail that a power cut tore. Its file has two copies, a page apart, so that a torn write leaves one.
 *
 * @param segment the latest segment that has begun
 * @param sequence the latest record
 */
public record DurablePosition(long segment, long sequence) {
    static final int COPY_SPACING = 4096;
    static final int LENGTH = DocumentFormat.HEADER_LENGTH + 2 * Long.BYTES;

    private static final int SEGMENT_OFFSET = DocumentFormat.HEADER_LENGTH;
    private static final int SEQUENCE_OFFSET = SEGMENT_OFFSET + Long.BYTES;

    /** The later of the intact copies; or null if there is none, as for a backtest or format 1. */
    public static @Nullable DurablePosition read(JournalFiles files) throws IOException {
        final UnsafeBuffer content;
        try (InputStream in = Files.newInputStream(files.durable())) {
            content = new UnsafeBuffer(in.readNBytes(COPY_SPACING + LENGTH));
        } catch (NoSuchFileException none) {
            return null;
        }
        DurablePosition latest = null;
        for (int at = 0; at + LENGTH <= content.capacity(); at += COPY_SPACING) {
            if (content.getLong(at + DocumentFormat.SEQUENCE_OFFSET, LITTLE_ENDIAN) == DocumentFormat.DURABLE
                    && DocumentFormat.isIntact(new CRC32C(), content, at, LENGTH)) {
                final DurablePosition copy = new DurablePosition(
                        content.getLong(at + SEGMENT_OFFSET, LITTLE_ENDIAN),
                        content.getLong(at + SEQUENCE_OFFSET, LITTLE_ENDIAN));
                latest = latest == null || copy.isAfter(latest.segment, latest.sequence) ? copy : latest;
            }
        }
        return latest;
    }

    boolean isAfter(long otherSegment, long otherSequence) {
        return segment > otherSegment || sequence > otherSequence;
    }

    /** Writes the whole file anew, and waits until it is on the disk. */
    void replace(JournalFiles files) throws IOException {
        final byte[] content = Arrays.copyOf(document(), COPY_SPACING + LENGTH);
        System.arraycopy(content, 0, content, COPY_SPACING, LENGTH);
        DurableFiles.replace(files.durable(), content);
    }

    byte[] document() {
        final ArrayBuffer document = new ArrayBuffer(LENGTH);
        document.putLong(SEGMENT_OFFSET, segment, LITTLE_ENDIAN);
        document.putLong(SEQUENCE_OFFSET, sequence, LITTLE_ENDIAN);
        DocumentFormat.putHeader(new CRC32C(), document, LENGTH, DocumentFormat.DURABLE);
        return document.byteArray();
    }
}

package io.reprise.report.internal.progress;

import static java.util.Objects.requireNonNull;

import io.reprise.core.spi.event.JournalMark;
import io.reprise.core.spi.state.ObjectGraph;
import io.reprise.report.internal.ReportPass;
import io.reprise.report.internal.rows.RowFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ReportPass} at one place in the journal, as a file holds it. The layout is in the manual, under "Long runs".
 *
 * @param rows how much of each file of rows it had written
 * @param state its fields, as an {@link ObjectGraph} saves them
 */
@SuppressWarnings("ArrayRecordComponent")
record SavedProgress(JournalMark mark, Map<RowFile, RowExtent> rows, byte[] state) {
    private static final int MAGIC = 'R' | 'P' << 8 | 'R' << 16 | 'P' << 24;
    private static final int VERSION = 1;
    private static final int CHECKED_FROM = 2 * Integer.BYTES;
    private static final int HEADER_LENGTH =
            3 * Integer.BYTES + 2 * Long.BYTES + RowFile.values().length * (Long.BYTES + Integer.BYTES);

    /** Null if the bytes are damaged, or of a version that this release does not know. */
    static @Nullable SavedProgress decode(byte[] bytes) {
        final ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (bytes.length < HEADER_LENGTH
                || in.getInt() != MAGIC
                || in.getInt() != checksum(bytes)
                || in.getInt() != VERSION) {
            return null;
        }
        final JournalMark mark = new JournalMark(in.getLong(), in.getLong());
        final Map<RowFile, RowExtent> rows = new EnumMap<>(RowFile.class);
        for (RowFile file : RowFile.values()) {
            rows.put(file, new RowExtent(in.getLong(), in.getInt()));
        }
        return new SavedProgress(mark, rows, Arrays.copyOfRange(bytes, HEADER_LENGTH, bytes.length));
    }

    long sequence() {
        return mark.sequence();
    }

    RowExtent extent(RowFile file) {
        return requireNonNull(rows.get(file));
    }

    byte[] encode() {
        final ByteBuffer out = ByteBuffer.allocate(HEADER_LENGTH + state.length).order(ByteOrder.LITTLE_ENDIAN);
        out.putInt(MAGIC).putInt(0).putInt(VERSION).putLong(mark.sequence()).putLong(mark.hash());
        for (RowFile file : RowFile.values()) {
            out.putLong(extent(file).length()).putInt(extent(file).checksum());
        }
        out.put(state);
        return out.putInt(Integer.BYTES, checksum(out.array())).array();
    }

    private static int checksum(byte[] bytes) {
        final CRC32C crc = new CRC32C();
        crc.update(bytes, CHECKED_FROM, bytes.length - CHECKED_FROM);
        return (int) crc.getValue();
    }
}

package io.reprise.data.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A table's stream, and the committed length of its file of records. Replacing it by a rename commits an import.
 *
 * <pre>
 * "RPRTABLE" | version:4 | generation:8 | length:8 | records:8 | first time:8 | last time:8 | marks:4
 *   | (time:8, position:8) for each mark | a StreamDefined record | CRC32C of all that:4
 * </pre>
 *
 * @param generation numbers the file of records; it goes up when they are all written anew
 * @param marks places to seek to, in order
 */
record TableHeader(
        StreamInfo stream, long generation, long length, long records, long first, long last, List<Mark> marks) {
    static final int VERSION = 1;

    private static final long MAGIC = ByteBuffer.wrap("RPRTABLE".getBytes(UTF_8))
            .order(ByteOrder.LITTLE_ENDIAN)
            .getLong();
    private static final int FIXED_BYTES = 8 + 4 + 5 * 8 + 4;
    private static final int MAX_BYTES = 64 << 20;

    /** No record before the block at {@code position} is later than {@code time}. */
    record Mark(long time, long position) {}

    static TableHeader empty(StreamInfo stream, long generation) {
        return new TableHeader(stream, generation, 0, 0, Times.NEVER, Times.EARLIEST, List.of());
    }

    static TableHeader read(Path file) throws IOException {
        final ByteBuffer in;
        try (InputStream bytes = Files.newInputStream(file)) {
            in = ByteBuffer.wrap(bytes.readNBytes(MAX_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
        }
        if (in.limit() < FIXED_BYTES || in.getLong() != MAGIC) {
            throw damaged(file, "it does not begin as a table does");
        }
        final int version = in.getInt();
        if (version > VERSION) {
            throw new BadInputException(file + " is in table format " + version
                    + ", and this Reprise reads up to format " + VERSION + "; use a newer Reprise");
        }
        final int end = in.limit() - Integer.BYTES;
        if (in.getInt(end) != checksum(in.array(), end)) {
            throw damaged(file, "its checksum is wrong");
        }
        final long[] fields = {in.getLong(), in.getLong(), in.getLong(), in.getLong(), in.getLong()};
        final List<Mark> marks = new ArrayList<>();
        for (int left = in.getInt(); left > 0; left--) {
            marks.add(new Mark(in.getLong(), in.getLong()));
        }
        final StreamInfo stream = StreamInfo.decode(new Event().wrap(new UnsafeBuffer(in.array()), in.position()));
        return new TableHeader(stream, fields[0], fields[1], fields[2], fields[3], fields[4], marks);
    }

    static BadInputException damaged(Path file, String how) {
        return new BadInputException(file + " is damaged: " + how + "; delete the table's files and import it again");
    }

    private static int checksum(byte[] bytes, int length) {
        final CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }

    ByteBuffer encode() {
        final Event definition = stream.encode(0, 0);
        final ByteBuffer out = ByteBuffer.allocate(
                        FIXED_BYTES + marks.size() * 2 * Long.BYTES + definition.length() + Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN);
        out.putLong(MAGIC).putInt(VERSION).putLong(generation).putLong(length).putLong(records);
        out.putLong(first).putLong(last).putInt(marks.size());
        marks.forEach(mark -> out.putLong(mark.time).putLong(mark.position));
        out.put(definition.buffer().byteArray(), definition.offset(), definition.length());
        return out.putInt(checksum(out.array(), out.position())).flip();
    }

    /** Where to read from so as to miss no record at or after a time. */
    long seek(long from) {
        return marks.stream()
                .filter(mark -> mark.time < from)
                .mapToLong(Mark::position)
                .max()
                .orElse(0);
    }
}

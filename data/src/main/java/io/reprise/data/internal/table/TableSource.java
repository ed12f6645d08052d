package io.reprise.data.internal.table;

import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.data.internal.BlockCursor;
import io.reprise.data.internal.FilterCursor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * A table as it stood when it was opened. Its file is mapped then, so that a later import changes nothing for it, and
 * threads share it with no lock. The file is a run of blocks:
 *
 * <pre>length:4 | CRC32C of the records, xor the low half of the block's position:4 | records</pre>
 */
final class TableSource implements Source {
    static final int BLOCK_HEADER = 8;

    private static final int MAX_BLOCK_BYTES = BLOCK_HEADER + BlockCursor.BLOCK_BYTES + Event.MAX_LENGTH;
    private static final long SEGMENT_BYTES = 1 << 30;

    private final TableHeader header;
    private final Path path;

    /** Each overlaps the next by the longest block's length, so that no block is split between two. */
    private final List<ByteBuffer> segments = new ArrayList<>();

    TableSource(TableHeader header, Path path) throws IOException {
        this.header = header;
        this.path = path;
        if (!Files.exists(path) || Files.size(path) < header.length()) {
            throw TableHeader.damaged(path, "it is missing or cut short");
        }
        try (FileChannel file = FileChannel.open(path)) {
            for (long start = 0; start < header.length(); start += SEGMENT_BYTES) {
                final long length = Math.min(header.length() - start, SEGMENT_BYTES + MAX_BLOCK_BYTES);
                segments.add(
                        file.map(FileChannel.MapMode.READ_ONLY, start, length).order(ByteOrder.LITTLE_ENDIAN));
            }
        }
    }

    @Override
    public List<StreamInfo> streams() {
        return List.of(header.stream());
    }

    @Override
    public Cursor open(long from) {
        return FilterCursor.seek(new Blocks(header.seek(from)), from);
    }

    private final class Blocks extends BlockCursor {
        private final CRC32C crc = new CRC32C();
        private long position;

        Blocks(long position) {
            this.position = position;
        }

        @Override
        protected int fill() {
            if (position == header.length()) {
                return 0;
            }
            final ByteBuffer segment = segments.get((int) (position / SEGMENT_BYTES));
            final int at = (int) (position % SEGMENT_BYTES);
            final int length = segment.getInt(at);
            if (length <= 0 || length > Math.min(MAX_BLOCK_BYTES, segment.limit() - at) - BLOCK_HEADER) {
                throw TableHeader.damaged(path, "the block at byte " + position + " has a wrong length");
            }
            final byte[] bytes = block(length);
            segment.get(at + BLOCK_HEADER, bytes, 0, length);
            crc.reset();
            crc.update(bytes, 0, length);
            if (segment.getInt(at + Integer.BYTES) != (int) (crc.getValue() ^ position)) {
                throw TableHeader.damaged(path, "the block at byte " + position + " has a wrong checksum");
            }
            position += BLOCK_HEADER + length;
            return length;
        }

        @Override
        public double progress() {
            return (double) position / Math.max(1, header.length());
        }
    }
}

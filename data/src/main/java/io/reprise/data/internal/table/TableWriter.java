package io.reprise.data.internal.table;

import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.data.internal.BlockCursor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.agrona.ExpandableArrayBuffer;

/** Appends blocks after the committed part of a file. Readers see none of them until the new header is in place. */
final class TableWriter implements AutoCloseable {
    private static final long MARK_BYTES = 1 << 20;

    private final TableHeader before;
    private final FileChannel file;
    private final List<TableHeader.Mark> marks;
    private final ExpandableArrayBuffer block = new ExpandableArrayBuffer(2 * BlockCursor.BLOCK_BYTES);
    private final CRC32C crc = new CRC32C();
    private int filled = TableSource.BLOCK_HEADER;
    private long length;
    private long records;
    private long first;
    private long last;

    TableWriter(TableHeader before, Path path) throws IOException {
        this.before = before;
        marks = new ArrayList<>(before.marks());
        length = before.length();
        records = before.records();
        first = before.first();
        last = before.last();
        if (length == 0) {
            // A reader may still have the file of a table that was deleted.
            Files.deleteIfExists(path);
        }
        file = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    }

    void add(Event event) throws IOException {
        block.putBytes(filled, event.buffer(), event.offset(), event.length());
        filled += event.length();
        records++;
        last = event.time();
        first = Math.min(first, last);
        if (filled >= BlockCursor.BLOCK_BYTES) {
            flush();
        }
    }

    TableHeader finish(StreamInfo stream) throws IOException {
        if (filled > TableSource.BLOCK_HEADER) {
            flush();
        }
        file.truncate(length).force(true);
        return new TableHeader(stream, before.generation(), length, records, first, last, marks);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void flush() throws IOException {
        crc.reset();
        crc.update(block.byteArray(), TableSource.BLOCK_HEADER, filled - TableSource.BLOCK_HEADER);
        block.putInt(0, filled - TableSource.BLOCK_HEADER, ByteOrder.LITTLE_ENDIAN);
        block.putInt(Integer.BYTES, (int) (crc.getValue() ^ length), ByteOrder.LITTLE_ENDIAN);
        final ByteBuffer bytes = ByteBuffer.wrap(block.byteArray(), 0, filled);
        while (bytes.hasRemaining()) {
            length += file.write(bytes, length);
        }
        filled = TableSource.BLOCK_HEADER;
        if (length - (marks.isEmpty() ? 0 : marks.get(marks.size() - 1).position()) >= MARK_BYTES) {
            marks.add(new TableHeader.Mark(last, length));
        }
    }
}

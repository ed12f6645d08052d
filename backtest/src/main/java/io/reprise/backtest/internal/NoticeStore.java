package io.reprise.backtest.internal;

import io.reprise.codecs.HeaderDecoder;
import io.reprise.core.spi.event.Event;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A script's notices, in the order in which they were added. They lie end to end in blocks, and each full block moves to a
 * mapped temporary file, so that a long script takes no room on the heap. A notice is known by its address, and addresses
 * ascend. Once the last has been added, any thread may read.
 */
final class NoticeStore {
    /** The day of a notice that was given a time, and not a date alone. */
    static final long NO_DAY = Long.MIN_VALUE;

    private static final int OFFSET_BITS = 20;

    /** A block is full at this length. Its last notice may reach beyond. */
    private static final int BLOCK_BYTES = 1 << OFFSET_BITS;

    // The fields that precede each notice's record.
    private static final int DAY = 0;
    private static final int ORIGIN = DAY + Long.BYTES;
    private static final int LINE = ORIGIN + Integer.BYTES;
    private static final int RECORD = LINE + Integer.BYTES;

    private final List<DirectBuffer> fullBlocks = new ArrayList<>();
    private final List<String> origins = new ArrayList<>();
    private ExpandableArrayBuffer lastBlock = new ExpandableArrayBuffer();
    private int lastLength;
    private int size;

    /**
     * @param day since the epoch, or {@link #NO_DAY}
     * @param line its line in the file that {@code origin} names, or 0 if that says all
     */
    void add(Event notice, long day, String origin, int line) {
        if (origins.isEmpty() || !origins.get(origins.size() - 1).equals(origin)) {
            origins.add(origin);
        }
        lastBlock.putLong(lastLength + DAY, day);
        lastBlock.putInt(lastLength + ORIGIN, origins.size() - 1);
        lastBlock.putInt(lastLength + LINE, line);
        lastBlock.putBytes(lastLength + RECORD, notice.buffer(), notice.offset(), notice.length());
        lastLength += RECORD + notice.length();
        size++;
        if (lastLength >= BLOCK_BYTES) {
            fullBlocks.add(moveToFile(ByteBuffer.wrap(lastBlock.byteArray(), 0, lastLength)));
            lastBlock = new ExpandableArrayBuffer();
            lastLength = 0;
        }
    }

    int size() {
        return size;
    }

    LongStream addresses() {
        return LongStream.iterate(0, this::after).limit(size);
    }

    /** A copy of a notice. */
    Event notice(long address) {
        final byte[] bytes = new byte[length(address)];
        block(address).getBytes(offset(address) + RECORD, bytes);
        return new Event().wrap(new UnsafeBuffer(bytes), 0);
    }

    long time(long address) {
        return block(address)
                .getLong(offset(address) + RECORD + HeaderDecoder.timeEncodingOffset(), HeaderDecoder.BYTE_ORDER);
    }

    long day(long address) {
        return block(address).getLong(offset(address) + DAY);
    }

    /** Where it was given, for a message. */
    String where(long address) {
        final String origin = origins.get(block(address).getInt(offset(address) + ORIGIN));
        final int line = block(address).getInt(offset(address) + LINE);
        return line == 0 ? origin : origin + ":" + line;
    }

    private long after(long address) {
        final int end = offset(address) + RECORD + length(address);
        return address - offset(address) + Math.min(end, BLOCK_BYTES);
    }

    private int length(long address) {
        return block(address)
                .getInt(offset(address) + RECORD + HeaderDecoder.lengthEncodingOffset(), HeaderDecoder.BYTE_ORDER);
    }

    private DirectBuffer block(long address) {
        final int index = (int) (address >>> OFFSET_BITS);
        return index < fullBlocks.size() ? fullBlocks.get(index) : lastBlock;
    }

    private static int offset(long address) {
        return (int) address & (BLOCK_BYTES - 1);
    }

    /** The mapping outlives its file. If no file can be written, the block stays on the heap. */
    private static DirectBuffer moveToFile(ByteBuffer block) {
        try (FileChannel file = FileChannel.open(
                Files.createTempFile("reprise-commands", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
            while (block.hasRemaining()) {
                file.write(block);
            }
            return new UnsafeBuffer(file.map(FileChannel.MapMode.READ_ONLY, 0, block.limit()));
        } catch (IOException noRoom) {
            return new UnsafeBuffer(block);
        }
    }
}

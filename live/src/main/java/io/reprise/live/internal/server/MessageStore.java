package io.reprise.live.internal.server;

import io.reprise.core.spi.event.Event;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.agrona.CloseHelper;
import org.agrona.collections.LongArrayList;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Every numbered message for one run, so that its client can resume from any of them. They are kept in a file, since a
 * client that has lost power may want some that it had acknowledged. The file goes when this is closed.
 */
final class MessageStore implements AutoCloseable {
    private static final int INDEX_STRIDE = 1024;

    private final LongArrayList index = new LongArrayList();
    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[256]);
    private final Event event = new Event();
    private final FileChannel file;
    private ByteBuffer bytes = ByteBuffer.wrap(buffer.byteArray());
    private long count;
    private long end;
    private long sent;
    private long sentEnd;

    /** Whether the buffer holds the last message, which saves reading it back for a client that is up to date. */
    private boolean holdsLast;

    MessageStore(Path folder) {
        try {
            file = FileChannel.open(
                    Files.createTempFile(folder, "backlog", ""),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    long count() {
        return count;
    }

    void append(Event message) {
        if (count++ % INDEX_STRIDE == 0) {
            index.addLong(end);
        }
        makeRoom(message.length());
        message.copyTo(buffer, 0);
        holdsLast = true;
        try {
            for (bytes.clear().limit(message.length()); bytes.hasRemaining(); ) {
                end += file.write(bytes, end);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Goes back, or on, to the message after this one. */
    void resumeAfter(long position) {
        final int stride = (int) (position / INDEX_STRIDE);
        sent = (long) stride * INDEX_STRIDE;
        sentEnd = stride < index.size() ? index.getLong(stride) : end;
        while (sent < position) {
            next();
        }
    }

    /** The next message to send, or null if all have gone. */
    @Nullable
    Event next() {
        if (sent == count) {
            return null;
        }
        if (++sent != count || !holdsLast) {
            holdsLast = false;
            read(Event.HEADER_LENGTH);
            read(event.wrap(buffer, 0).length());
        }
        sentEnd += event.wrap(buffer, 0).length();
        return event;
    }

    @Override
    public void close() {
        CloseHelper.quietClose(file);
    }

    private void read(int length) {
        makeRoom(length);
        try {
            for (bytes.clear().limit(length); bytes.hasRemaining(); ) {
                if (file.read(bytes, sentEnd + bytes.position()) < 0) {
                    throw new IOException("the backlog has been cut short");
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void makeRoom(int length) {
        if (buffer.capacity() < length) {
            buffer.wrap(new byte[length]);
            bytes = ByteBuffer.wrap(buffer.byteArray());
        }
    }
}

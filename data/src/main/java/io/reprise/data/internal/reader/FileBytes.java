package io.reprise.data.internal.reader;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * A file's bytes. A run reads all its long files at once, and there may be more of them than the process has
 * descriptors; so only the first few stay open, and the others are opened for each read.
 */
final class FileBytes extends InputStream {
    static final int MAX_HELD = 64;

    private static final Semaphore HELD = new Semaphore(MAX_HELD);

    private final Path file;
    private final @Nullable Object identity;
    private @Nullable FileChannel held;
    private long position;

    FileBytes(Path file) throws IOException {
        this.file = file;
        identity = attributes().fileKey();
        final FileChannel channel = FileChannel.open(file);
        if (HELD.tryAcquire()) {
            held = channel;
        } else {
            channel.close();
        }
    }

    @Override
    public int read() throws IOException {
        final byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        final ByteBuffer buffer = ByteBuffer.wrap(into, offset, length);
        final int count = held == null ? readAnew(buffer) : held.read(buffer, position);
        position += Math.max(0, count);
        return count;
    }

    /** A gzip stream asks this to learn whether another member follows. */
    @Override
    public int available() throws IOException {
        final long size = held == null ? attributes().size() : held.size();
        return (int) Math.max(0, Math.min(Integer.MAX_VALUE, size - position));
    }

    @Override
    public void close() throws IOException {
        final FileChannel channel = held;
        if (channel != null) {
            held = null;
            HELD.release();
            channel.close();
        }
    }

    private int readAnew(ByteBuffer buffer) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            if (!Objects.equals(identity, attributes().fileKey()) || channel.size() < position) {
                throw new IOException("it was replaced while it was being read");
            }
            return channel.read(buffer, position);
        }
    }

    private BasicFileAttributes attributes() throws IOException {
        return Files.readAttributes(file, BasicFileAttributes.class);
    }
}

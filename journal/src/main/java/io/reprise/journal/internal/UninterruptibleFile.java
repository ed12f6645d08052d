package io.reprise.journal.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * An existing file, for writing. An interrupt closes a {@link FileChannel}, so this opens it again and repeats the
 * call, and the interrupt stays set. Threads may share it.
 */
final class UninterruptibleFile implements AutoCloseable {
    private static final byte[] ZEROS = new byte[64 << 10];

    private final Path path;
    private volatile FileChannel channel;
    private boolean closed;

    private interface Call {
        void on(FileChannel channel) throws IOException;
    }

    UninterruptibleFile(Path path) throws IOException {
        this.path = path;
        channel = FileChannel.open(path, StandardOpenOption.WRITE);
    }

    /** Makes the file, or empties it. */
    static UninterruptibleFile create(Path path) throws IOException {
        FileChannel.open(
                        path, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING)
                .close();
        return new UninterruptibleFile(path);
    }

    void write(long position, byte[] bytes, int length) throws IOException {
        repeat(file -> {
            final ByteBuffer rest = ByteBuffer.wrap(bytes, 0, length);
            while (rest.hasRemaining()) {
                file.write(rest, position + rest.position());
            }
        });
    }

    void writeZeros(long from, long to) throws IOException {
        for (long at = from; at < to; at += ZEROS.length) {
            write(at, ZEROS, (int) Math.min(ZEROS.length, to - at));
        }
    }

    void truncate(long size) throws IOException {
        repeat(file -> file.truncate(size));
    }

    void force() throws IOException {
        repeat(file -> file.force(false));
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        channel.close();
    }

    private void repeat(Call call) throws IOException {
        boolean interrupted = false;
        try {
            while (true) {
                interrupted |= Thread.interrupted();
                try {
                    call.on(channel);
                    return;
                } catch (ClosedChannelException e) {
                    reopen(e);
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private synchronized void reopen(ClosedChannelException cause) throws IOException {
        if (closed) {
            throw cause;
        }
        if (!channel.isOpen()) {
            channel = FileChannel.open(path, StandardOpenOption.WRITE);
        }
    }
}

package io.reprise.report.internal.progress;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** One file of rows in a run's progress, with its mirror. Either copy may have more bytes than any saved state counts. */
final class StoredRows {
    private static final int BUFFER_LENGTH = 1 << 16;

    private final List<Path> copies;

    StoredRows(List<Path> copies) {
        this.copies = copies;
    }

    /**
     * A copy that begins with these bytes, or null.
     *
     * @param read false to go by its length alone
     */
    @Nullable
    Path find(RowExtent extent, boolean read) {
        return copies.stream()
                .filter(copy -> has(copy, extent, read))
                .findFirst()
                .orElse(null);
    }

    /** Whether the bytes that it wrote out were the right ones. It throws only if it cannot write. */
    static boolean copy(Path file, RowExtent extent, OutputStream out) {
        final CRC32C crc = new CRC32C();
        final byte[] buffer = new byte[BUFFER_LENGTH];
        try (InputStream in = Files.newInputStream(file)) {
            for (long left = extent.length(); left > 0; ) {
                final int count = in.read(buffer, 0, (int) Math.min(left, buffer.length));
                if (count < 0) {
                    return false;
                }
                crc.update(buffer, 0, count);
                write(out, buffer, count);
                left -= count;
            }
        } catch (IOException unreadable) {
            return false;
        }
        return (int) crc.getValue() == extent.checksum();
    }

    /** Gives the bytes to a copy that lacks them, from the other, and leaves what follows them. */
    void repair(RowExtent extent, boolean read) throws IOException {
        final List<Path> good =
                copies.stream().filter(copy -> has(copy, extent, read)).toList();
        for (Path copy : copies) {
            if (good.isEmpty()) {
                throw new NoSuchFileException(copy.toString());
            }
            if (!good.contains(copy)) {
                try (FileChannel target = open(copy)) {
                    // Whether the source is sound is for a later check to say: this copy was worth nothing before.
                    copy(good.get(0), extent, Channels.newOutputStream(target));
                    target.force(true);
                }
            }
        }
    }

    /** Cuts both copies to these bytes, and goes on after them. */
    Appender appendAfter(RowExtent extent) throws IOException {
        if (extent.length() > 0) {
            repair(extent, false);
        }
        final Appender appender = new Appender(extent);
        try {
            for (Path copy : copies) {
                final FileChannel channel = open(copy);
                appender.channels.add(channel);
                channel.truncate(extent.length()).position(extent.length());
            }
            return appender;
        } catch (IOException e) {
            appender.close();
            throw e;
        }
    }

    static final class Appender extends OutputStream {
        private final List<FileChannel> channels = new ArrayList<>();
        private final CRC32C crc = new CRC32C();
        private final RowExtent before;
        private long added;

        private Appender(RowExtent before) {
            this.before = before;
        }

        @Override
        public void write(int b) throws IOException {
            write(new byte[] {(byte) b}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            for (FileChannel channel : channels) {
                final ByteBuffer rest = ByteBuffer.wrap(bytes, offset, length);
                while (rest.hasRemaining()) {
                    channel.write(rest);
                }
            }
            crc.update(bytes, offset, length);
            added += length;
        }

        /** Waits until the whole file is on the disk, and describes it. */
        RowExtent force() throws IOException {
            if (added > 0) {
                for (FileChannel channel : channels) {
                    channel.force(true);
                }
            }
            return before.plus(new RowExtent(added, (int) crc.getValue()));
        }

        @Override
        public void close() throws IOException {
            for (FileChannel channel : channels) {
                channel.close();
            }
        }
    }

    private static boolean has(Path file, RowExtent extent, boolean read) {
        try {
            return Files.size(file) >= extent.length()
                    && (!read || copy(file, extent, OutputStream.nullOutputStream()));
        } catch (IOException unreadable) {
            return false;
        }
    }

    private static FileChannel open(Path file) throws IOException {
        return FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    }

    private static void write(OutputStream out, byte[] bytes, int count) {
        try {
            out.write(bytes, 0, count);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

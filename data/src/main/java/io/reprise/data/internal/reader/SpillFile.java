package io.reprise.data.internal.reader;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * An unlinked temporary file: it is deleted as soon as it is open, so that nothing is left however the process ends.
 * The JDK closes it when its readers are gone. It is not a channel, which one reader's interrupt would close for all.
 * Many sorters share one, so that hundreds of data files need only a few descriptors.
 */
final class SpillFile {
    /** Past this a new file is begun, so that the old one can go with its last reader. */
    private static final long SHARED_BYTES = 256 << 20;

    private static WeakReference<SpillFile> latest = new WeakReference<>(null);

    private @Nullable RandomAccessFile file;
    private long length;

    private SpillFile() {}

    static synchronized SpillFile shared() {
        SpillFile spill = latest.get();
        if (spill == null || spill.isFull()) {
            spill = new SpillFile();
            latest = new WeakReference<>(spill);
        }
        return spill;
    }

    synchronized long reserve(long bytes) {
        length += bytes;
        return length - bytes;
    }

    synchronized void write(long position, byte[] bytes, int count) {
        try {
            file().seek(position);
            file().write(bytes, 0, count);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    synchronized void read(long position, byte[] into, int count) {
        try {
            file().seek(position);
            file().readFully(into, 0, count);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Frees reserved space, if it is the last in the file. */
    synchronized void release(long position, long bytes) {
        if (position + bytes == length) {
            length = position;
        }
        if (length == 0) {
            CloseHelper.quietClose(file);
            file = null;
        }
    }

    private synchronized boolean isFull() {
        return length >= SHARED_BYTES;
    }

    private RandomAccessFile file() throws IOException {
        if (file == null) {
            final File path = Files.createTempFile("reprise-", ".rows").toFile();
            file = new RandomAccessFile(path, "rw");
            if (!path.delete()) {
                path.deleteOnExit();
            }
        }
        return file;
    }

    private static BadInputException failure(IOException e) {
        return new BadInputException(
                "cannot use a temporary file in " + System.getProperty("java.io.tmpdir") + ": " + TextFiles.describe(e)
                        + "; name another folder with JAVA_OPTS=-Djava.io.tmpdir=FOLDER",
                e);
    }
}

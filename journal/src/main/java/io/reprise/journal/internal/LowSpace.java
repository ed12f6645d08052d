package io.reprise.journal.internal;

import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Warns, once, when the disk has under a gigabyte free. */
final class LowSpace {
    private static final long LOW_FREE_BYTES = 1 << 30;

    private final JournalFiles files;
    private final Consumer<String> warnings;
    private @Nullable FileStore disk;
    private boolean done;

    LowSpace(JournalFiles files, Consumer<String> warnings) {
        this.files = files;
        this.warnings = warnings;
    }

    void check() {
        if (done) {
            return;
        }
        try {
            disk = disk == null ? Files.getFileStore(files.directory()) : disk;
            final long free = disk.getUsableSpace();
            if (free < LOW_FREE_BYTES) {
                done = true;
                warnings.accept("the disk that holds " + files.run() + " has " + (free >> 20)
                        + " MB free; the run stops when it is full");
            }
        } catch (IOException | UnsupportedOperationException cannotTell) {
            // A disk that is full still shows when space is allocated.
            disk = null;
        }
    }
}

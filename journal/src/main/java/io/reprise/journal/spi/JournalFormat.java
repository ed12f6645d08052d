package io.reprise.journal.spi;

import java.nio.file.Path;

/** Where a run's journal lives, and the version of the format that this release writes. */
public final class JournalFormat {
    public static final int VERSION = 1;

    private JournalFormat() {}

    public static Path directory(Path run) {
        return run.resolve("journal");
    }

    /** The queue's clock stands at 0, so that it never rolls and this is its only file. */
    public static Path file(Path run) {
        return directory(run).resolve("19700101F.cq4");
    }
}

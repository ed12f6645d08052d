package io.reprise.journal.spi;

import java.nio.file.Path;

/** Where a run's journal lives, and the version of the format that this release writes. */
public final class JournalFormat {
    public static final int VERSION = 2;

    /** Chronicle's name for a queue's file of day 0. Every version begins here, so a release finds a newer one's. */
    public static final String FIRST_SEGMENT = "19700101F.cq4";

    private JournalFormat() {}

    public static Path directory(Path run) {
        return run.resolve("journal");
    }

    /** The first segment, which every journal has. It is the only one of a backtest, and of format 1. */
    public static Path file(Path run) {
        return directory(run).resolve(FIRST_SEGMENT);
    }
}

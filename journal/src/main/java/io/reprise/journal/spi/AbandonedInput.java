package io.reprise.journal.spi;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.reprise.core.spi.DurableFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * The file that names the input from which a run's strategy never returned. The journal says so only after that input,
 * which is too late for a replay.
 */
public final class AbandonedInput {
    private AbandonedInput() {}

    public static void write(Path run, long sequence) throws IOException {
        DurableFiles.replace(file(run), (sequence + "\n").getBytes(US_ASCII));
    }

    /** Its sequence number, or 0 if the run has none. */
    static long read(Path run) throws IOException {
        try {
            return Long.parseLong(Files.readString(file(run), US_ASCII).strip());
        } catch (NoSuchFileException none) {
            return 0;
        } catch (NumberFormatException e) {
            throw new IOException(file(run) + " does not hold a record's number", e);
        }
    }

    private static Path file(Path run) {
        return JournalFormat.directory(run).resolve("abandoned");
    }
}

package io.reprise.journal.internal;

import io.reprise.core.JournalException;
import io.reprise.core.spi.DurableFiles;
import io.reprise.core.spi.TextFiles;
import io.reprise.journal.spi.HeldFolder;
import io.reprise.journal.spi.JournalFormat;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The names of one journal's files, and the words for its faults. */
public final class JournalFiles {
    private static final long NOT_A_SEGMENT = 0;
    private static final String SUFFIX = ".segment";
    private static final int DIGITS = 8;
    private static final int MAX_DIGITS = 18;

    private final Path run;
    private final @Nullable HeldFolder held;

    public JournalFiles(Path run) {
        this(run, null);
    }

    /** @param held the run's folder, if it is to be followed when it is renamed */
    public JournalFiles(Path run, @Nullable HeldFolder held) {
        this.run = run;
        this.held = held;
    }

    /** For messages. */
    public Path run() {
        return run;
    }

    Path directory() throws IOException {
        return JournalFormat.directory(held == null ? run : held.stable());
    }

    public Path segment(long number) throws IOException {
        return directory().resolve(nameOf(number));
    }

    Path durable() throws IOException {
        return directory().resolve("durable");
    }

    /** The numbers of the segments that have a file. It takes time in proportion to their count. */
    NavigableSet<Long> segments() throws IOException {
        final TreeSet<Long> segments = new TreeSet<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directory())) {
            files.forEach(file -> segments.add(numberOf(String.valueOf(file.getFileName()))));
        } catch (DirectoryIteratorException e) {
            throw new IOException(e.getCause());
        }
        segments.remove(NOT_A_SEGMENT);
        return segments;
    }

    public boolean hasSegments() throws IOException {
        return Files.exists(segment(1))
                || (Files.isDirectory(directory()) && !segments().isEmpty());
    }

    /** The first segment goes last, so that a crash cannot leave the others to be taken for a new journal's. */
    public void deleteAll() throws IOException {
        Files.deleteIfExists(durable());
        for (long number : segments().descendingSet()) {
            Files.delete(segment(number));
        }
    }

    /** Waits until all that the segments have is on the disk. Their names are there before they are used. */
    public void forceAll() throws IOException {
        final DurablePosition durable = DurablePosition.read(this);
        for (long number : segments().tailSet(durable == null ? 1 : durable.segment())) {
            DurableFiles.force(segment(number));
        }
    }

    /** 0 if it has been pruned. */
    long sizeOf(long number) throws IOException {
        try {
            return Files.size(segment(number));
        } catch (NoSuchFileException pruned) {
            return 0;
        }
    }

    static String nameOf(long number) {
        final String digits = Long.toString(number);
        return number == 1
                ? JournalFormat.FIRST_SEGMENT
                : "0".repeat(Math.max(0, DIGITS - digits.length())) + digits + SUFFIX;
    }

    public JournalException damaged(String problem, long lastGood) {
        return new JournalException("the journal in " + run + " is damaged: " + problem, lastGood, null);
    }

    public JournalException cannotRead(IOException fault, long lastGood) {
        return new JournalException(
                "cannot read the journal in " + run + ": " + TextFiles.describe(fault), lastGood, fault);
    }

    public JournalException cannotWrite(Throwable fault, long lastGood) {
        return new JournalException("cannot write the journal in " + run + ": " + reason(fault), lastGood, fault);
    }

    static String reason(Throwable fault) {
        Throwable root = fault;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return root instanceof IOException io
                ? TextFiles.describe(io)
                : root.toString().lines().findFirst().orElse("");
    }

    private static long numberOf(String name) {
        if (name.equals(JournalFormat.FIRST_SEGMENT)) {
            return 1;
        }
        final int digits = name.length() - SUFFIX.length();
        if (digits < DIGITS
                || digits > MAX_DIGITS
                || !name.chars().limit(digits).allMatch(c -> c >= '0' && c <= '9')) {
            return NOT_A_SEGMENT;
        }
        final long number = Long.parseLong(name, 0, digits, 10);
        return nameOf(number).equals(name) ? number : NOT_A_SEGMENT;
    }
}

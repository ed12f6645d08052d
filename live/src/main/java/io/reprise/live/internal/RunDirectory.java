package io.reprise.live.internal;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.PhaseChangedDecoder;
import io.reprise.codecs.PhaseCode;
import io.reprise.codecs.RunClosedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.DurableFiles;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.journal.spi.AbandonedInput;
import io.reprise.journal.spi.HeldFolder;
import io.reprise.journal.spi.JournalFormat;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.JournalWriter;
import io.reprise.journal.spi.RunFolder;
import io.reprise.journal.spi.SegmentSettings;
import io.reprise.journal.spi.SnapshotStore;
import io.reprise.journal.spi.WriterLock;
import io.reprise.live.internal.engine.RunJournal;
import io.reprise.loader.spi.CodeFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A live run's folder, held by this process. While a new run's first records are being written, a marker lies beside
 * them. Nothing has left by then, so a folder that still has the marker is begun afresh. The folder may be
 * renamed while it is held, so its files are reached through {@link #path()}.
 */
public final class RunDirectory implements RunJournal, AutoCloseable {
    private final Consumer<String> warnings;
    private final WriterLock lock;
    private final boolean madeHere;
    private final HeldFolder folder;
    private Path lastPath;
    private boolean closed;
    private SegmentSettings segments = SegmentSettings.DEFAULTS;
    private Consumer<PhaseCode> phases = phase -> {};
    private @Nullable CodeFiles code;
    private @Nullable JournalWriter journal;

    /** @throws BadInputException if another process holds it, or it is neither empty nor a run's */
    public RunDirectory(Path run, Consumer<String> warnings) {
        lastPath = run;
        this.warnings = warnings;
        madeHere = !Files.exists(run);
        if (!JournalReader.isRun(run)) {
            new RunFolder(run, run, false).create("");
        }
        lock = WriterLock.take(run);
        try {
            if (!Files.exists(JournalFormat.file(run))) {
                forceNames(run);
            }
            folder = HeldFolder.follow(run);
        } catch (IOException e) {
            lock.close();
            throw cannotWrite(e);
        }
    }

    /**
     * Where the folder is now; or, once this is closed, where it was then.
     *
     * @throws JournalException if it has been moved and cannot be followed
     */
    public Path path() {
        try {
            lastPath = closed ? lastPath : folder.present();
            return lastPath;
        } catch (IOException e) {
            throw cannotWrite(e);
        }
    }

    /** A path that leads to the folder until this is closed, for a child process too. It is not one to show. */
    public Path stablePath() {
        try {
            return folder.stable();
        } catch (IOException e) {
            throw cannotWrite(e);
        }
    }

    /** Sets how the journal rolls, before it is opened. */
    public void segments(SegmentSettings settings) {
        segments = settings;
    }

    /** The header of the run that is to be recovered, or null if the run is new. */
    public @Nullable RunHeader header() {
        try (JournalReader reader = hasRun() ? recorded() : null) {
            return reader == null ? null : RunHeader.decode(reader.first());
        }
    }

    /** A folder for the warm-up, on the same disk as the journal. */
    public Path scratch() {
        return JournalFormat.directory(path()).resolve("scratch");
    }

    /** Is told each phase that the open run journals. */
    public void onPhase(Consumer<PhaseCode> listener) {
        phases = listener;
    }

    public void keep(CodeFiles files) {
        code = files;
    }

    @Override
    public boolean hasRun() {
        return !Files.exists(marker())
                && (JournalReader.hasSegments(path())
                        || Stream.of(
                                        StatusFile.path(path()),
                                        CodeFiles.directory(path()),
                                        path().resolve("summary.json"))
                                .anyMatch(Files::exists));
    }

    @Override
    public JournalReader recorded() {
        return JournalReader.open(path(), folder);
    }

    @Override
    public SnapshotStore snapshots() {
        return new SnapshotStore(path(), warnings);
    }

    @Override
    public JournalMark mark() {
        return journal().mark();
    }

    @Override
    public void create(List<Event> opening) {
        try {
            DurableFiles.replace(marker(), new byte[0]);
            JournalWriter.discard(path());
            deleteTree(scratch());
            deleteTree(CodeFiles.directory(path()));
            requireNonNull(code).keepIn(path());
            resumeAfter(0);
            opening.forEach(journal()::append);
            journal().force();
            forceCode();
            Files.delete(marker());
            DurableFiles.force(JournalFormat.directory(path()));
        } catch (IOException e) {
            throw cannotWrite(e);
        }
    }

    @Override
    public void resumeAfter(long sequence) {
        journal = JournalWriter.open(path(), lock, segments, sequence, warnings);
    }

    @Override
    public void append(Event event) {
        journal().append(event);
        if (event.type() == PhaseChangedDecoder.TEMPLATE_ID) {
            phases.accept(event.as(new PhaseChangedDecoder()).phase());
        } else if (event.type() == RunClosedDecoder.TEMPLATE_ID) {
            // A power cut must not reopen a run whose report says that it has finished.
            journal().force();
        }
    }

    @Override
    public void appendAhead(Event event) {
        journal().appendAhead(event);
    }

    @Override
    public void force() {
        journal().force();
    }

    @Override
    public void markAbandoned(long input) {
        try {
            AbandonedInput.write(folder.present(), input);
        } catch (IOException e) {
            warnings.accept("a replay of this run may never get past event " + input + ", as that cannot be noted in "
                    + lastPath + ": " + TextFiles.describe(e));
        }
    }

    @Override
    public boolean isNearlyFull() {
        return journal != null && journal.isNearlyFull();
    }

    @Override
    public long bytesOnDisk() {
        return journal == null ? 0 : journal.bytesOnDisk();
    }

    /** The number, from 1, of the segment that is being written. */
    public long segment() {
        return journal().segment();
    }

    /** For an open journal that has no thread of its own. See {@link JournalWriter#housekeep}. */
    public void housekeep(long epochMillis) {
        journal().housekeep(epochMillis);
    }

    /** A run that never opened leaves nothing behind. */
    @Override
    public void close() {
        try (lock;
                folder) {
            if (journal != null) {
                journal.close();
            } else if (!JournalReader.hasSegments(path()) && !Files.exists(marker())) {
                deleteUnused();
            }
        } finally {
            closed = true;
        }
    }

    /** Without {@code journal/}, a folder that has anything in it would be taken for the user's own, and refused. */
    private void deleteUnused() {
        try (Stream<Path> entries = Files.list(path())) {
            if (entries.count() == 1) {
                DurableFiles.force(path());
                deleteTree(JournalFormat.directory(path()));
                if (madeHere) {
                    Files.delete(path());
                }
            }
        } catch (IOException | UncheckedIOException left) {
            // What is left holds no run, and the next start uses it as it is.
        }
    }

    private static void deleteTree(Path folder) throws IOException {
        if (Files.exists(folder)) {
            try (Stream<Path> all = Files.walk(folder)) {
                for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }

    private void forceCode() throws IOException {
        if (Files.exists(CodeFiles.directory(path()))) {
            try (Stream<Path> kept = Files.walk(CodeFiles.directory(path()))) {
                for (Path file : kept.toList()) {
                    DurableFiles.force(file);
                }
            }
        }
        DurableFiles.force(path());
    }

    /**
     * Puts the name of {@code journal/} on the disk before anything is written beside it, and those of the folders above.
     * Any of them may have been made by an earlier start, which was killed.
     */
    private static void forceNames(Path run) throws IOException {
        DurableFiles.force(run);
        for (Path above = run.toRealPath().getParent(); above != null; above = above.getParent()) {
            try {
                DurableFiles.force(above);
            } catch (IOException notOurs) {
                // It cannot be read, or its file system takes no changes, so no start has made a folder in it.
            }
        }
    }

    private JournalException cannotWrite(IOException fault) {
        return new JournalException(
                "cannot write the journal in " + lastPath + ": " + TextFiles.describe(fault), fault);
    }

    private Path marker() {
        return JournalFormat.directory(path()).resolve("opening");
    }

    private JournalWriter journal() {
        return requireNonNull(journal);
    }
}

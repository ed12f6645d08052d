package io.reprise.live.internal;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.PhaseChangedDecoder;
import io.reprise.codecs.PhaseCode;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.journal.spi.JournalFormat;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.JournalWriter;
import io.reprise.journal.spi.RunFolder;
import io.reprise.journal.spi.SnapshotStore;
import io.reprise.journal.spi.WriterLock;
import io.reprise.live.internal.engine.RunJournal;
import io.reprise.loader.spi.CodeFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.agrona.IoUtil;
import org.jspecify.annotations.Nullable;

/**
 * A live run's folder, held by this process. While a new run's first records are being written, a marker lies beside
 * them. Nothing has left by then, so a folder that still has the marker is begun afresh.
 */
public final class RunDirectory implements RunJournal, AutoCloseable {
    private final Path run;
    private final Consumer<String> warnings;
    private final WriterLock lock;
    private final boolean madeHere;
    private Consumer<PhaseCode> phases = phase -> {};
    private @Nullable CodeFiles code;
    private @Nullable JournalWriter journal;

    /** @throws BadInputException if another process holds it, or it is neither empty nor a run's */
    public RunDirectory(Path run, Consumer<String> warnings) {
        this.run = run;
        this.warnings = warnings;
        madeHere = !Files.exists(run);
        if (!JournalReader.isRun(run)) {
            new RunFolder(run, run, false).create("");
        }
        lock = WriterLock.take(run);
    }

    /** The header of the run that is to be recovered, or null if the run is new. */
    public @Nullable RunHeader header() {
        try (JournalReader reader = hasRun() ? recorded() : null) {
            return reader == null ? null : RunHeader.decode(reader.first());
        }
    }

    /** A folder for the warm-up, on the same disk as the journal. */
    public Path scratch() {
        return JournalFormat.directory(run).resolve("scratch");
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
                && Stream.of(
                                JournalFormat.file(run),
                                StatusFile.path(run),
                                CodeFiles.directory(run),
                                run.resolve("summary.json"))
                        .anyMatch(Files::exists);
    }

    @Override
    public JournalReader recorded() {
        return JournalReader.open(run);
    }

    @Override
    public SnapshotStore snapshots() {
        return new SnapshotStore(run, warnings);
    }

    @Override
    public JournalMark mark() {
        return journal().mark();
    }

    @Override
    public void create(List<Event> opening) {
        try {
            Files.write(marker(), new byte[0]);
            Files.deleteIfExists(JournalFormat.file(run));
            IoUtil.delete(scratch().toFile(), false);
            IoUtil.delete(CodeFiles.directory(run).toFile(), false);
            requireNonNull(code).keepIn(run);
            resumeAfter(0);
            opening.forEach(journal()::append);
            Files.delete(marker());
        } catch (IOException e) {
            throw new JournalException("cannot write the journal in " + run + ": " + TextFiles.describe(e), 0, e);
        }
    }

    @Override
    public void resumeAfter(long sequence) {
        journal = JournalWriter.open(run, lock, JournalWriter.EACH_RECORD, sequence);
        journal.onLowSpace(warnings);
    }

    @Override
    public void append(Event event) {
        journal().append(event);
        if (event.type() == PhaseChangedDecoder.TEMPLATE_ID) {
            phases.accept(event.as(new PhaseChangedDecoder()).phase());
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

    /** A run that never opened leaves nothing behind. */
    @Override
    public void close() {
        try (lock) {
            if (journal != null) {
                journal.close();
            } else if (!Files.exists(JournalFormat.file(run))
                    && !Files.exists(marker())
                    && !Files.exists(StatusFile.path(run))) {
                IoUtil.delete(JournalFormat.directory(run).toFile(), true);
                if (madeHere) {
                    IoUtil.deleteIfExists(run.toFile());
                }
            }
        }
    }

    private Path marker() {
        return JournalFormat.directory(run).resolve("opening");
    }

    private JournalWriter journal() {
        return requireNonNull(journal);
    }
}

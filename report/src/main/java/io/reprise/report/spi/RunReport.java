package io.reprise.report.spi;

import io.reprise.codecs.ModeCode;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.engine.Sequencer;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.report.Summary;
import io.reprise.report.internal.measure.RunAnalyzer;
import io.reprise.report.internal.measure.RunSummary;
import io.reprise.report.internal.progress.PendingPass;
import io.reprise.report.internal.progress.ProgressChangedException;
import io.reprise.report.internal.progress.StartingPoints;
import io.reprise.report.internal.rows.RowFile;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Measures one run: from its journal, which also makes its files, or from its processor as it goes. */
public final class RunReport {
    private RunReport() {}

    /**
     * Makes a run's files in bounded memory, whether it has finished, is still going or crashed. They replace earlier
     * files only when all are whole. It begins at the run's {@link ReportProgress}, if there is any, and only reads that.
     *
     * @param journal opens the run's records from the first, and is called several times
     * @param pages false for only the summary, the fills and the orders
     * @throws BadInputException if a file cannot be written
     * @throws JournalException if the journal is damaged, or is pruned and no progress is usable
     */
    public static Summary write(Supplier<? extends JournalCursor> journal, Path run, Path folder, boolean pages) {
        return ProgressChangedException.retrying(lastAttempt -> {
            final StartingPoints starts = new StartingPoints(journal, run);
            final boolean whole = lastAttempt && !starts.isPruned();
            return write(whole ? starts.whole(pages, pass -> {}) : starts.forReport(pages), run, folder, pages);
        });
    }

    /**
     * Measures a run that keeps no journal, from its processor's own ledger and digest. Call it before the run opens; it
     * takes the place of the sequencer's log.
     *
     * @return gives the summary, and is called once after the last record
     */
    public static Supplier<Summary> measure(RunHeader header, Sequencer sequencer) {
        final RunAnalyzer analyzer =
                new RunAnalyzer(header, sequencer.processor().view().ledger());
        sequencer.logTo(analyzer);
        sequencer.processor().observe(analyzer);
        return () -> analyzer.finish(null, sequencer.digest());
    }

    private static Summary write(PendingPass pending, Path run, Path folder, boolean pages) {
        try (StagingFolder staging = new StagingFolder(folder)) {
            final Map<RowFile, OutputStream> files = new EnumMap<>(RowFile.class);
            for (RowFile file : pages ? List.of(RowFile.values()) : List.of(RowFile.FILLS, RowFile.ORDERS)) {
                files.put(file, staging.create(file.fileName()));
            }
            final RunSummary summary = pending.finish(files);
            if (pages) {
                pending.pass().pages().finish(summary, run, staging);
            }
            pending.pass().rows().flush();
            staging.write("summary.json", summary.toJson().toPrettyString() + "\n");
            if (pending.pass().journalPass().header().mode() == ModeCode.BACKTEST) {
                staging.commit();
            } else {
                // Once a live run has its final summary, no later start writes these files again.
                staging.commitDurably();
            }
            return summary;
        } catch (UncheckedIOException e) {
            throw StagingFolder.refusal(folder, e);
        }
    }
}

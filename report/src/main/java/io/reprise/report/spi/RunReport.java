package io.reprise.report.spi;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.engine.Sequencer;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.report.Summary;
import io.reprise.report.internal.OrderFiles;
import io.reprise.report.internal.Restatements;
import io.reprise.report.internal.measure.JournalPass;
import io.reprise.report.internal.measure.RunAnalyzer;
import io.reprise.report.internal.page.RunPages;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.function.Supplier;

/** Measures one run: from its journal, which also makes its files, or from its processor as it goes. */
public final class RunReport {
    private RunReport() {}

    /**
     * Makes a run's files in bounded memory, whether it has finished, is still going or crashed. They replace earlier
     * files only when all are whole.
     *
     * @param journal opens the run's records from the first, and is called twice
     * @param pages false for only the summary, the fills and the orders
     * @throws BadInputException if a file cannot be written
     */
    public static Summary write(Supplier<? extends Cursor> journal, Path runFolder, Path folder, boolean pages) {
        try (Cursor records = Restatements.open(journal)) {
            try (StagingFolder staging = new StagingFolder(folder)) {
                final JournalPass pass = new JournalPass(records, runFolder);
                final OrderFiles orders =
                        new OrderFiles(staging, pass.header().config().precision());
                final Summary summary =
                        pages ? RunPages.write(pass, runFolder, staging, orders) : pass.run(EventLog.NONE, orders);
                orders.finish();
                staging.write("summary.json", summary.toJson().toPrettyString() + "\n");
                staging.commit();
                return summary;
            } catch (UncheckedIOException e) {
                throw StagingFolder.refusal(folder, e);
            }
        }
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
}

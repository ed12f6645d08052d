package io.reprise.report.spi;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.ModeCode;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.report.Summary;
import io.reprise.report.internal.Restatements;
import io.reprise.report.internal.file.OrderFiles;
import io.reprise.report.internal.measure.Observer;
import io.reprise.report.internal.measure.RunAnalyzer;
import io.reprise.report.internal.page.RunPages;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a run's records, in bounded memory, whether the run has finished, is still going or crashed. Its files
 * replace earlier ones only in {@link #finish()}. A file that cannot be written is a {@link BadInputException}.
 */
public final class RunReport implements EventLog, AutoCloseable {
    private final @Nullable Output output;
    private @Nullable RunAnalyzer analysis;
    private @Nullable OrderFiles orders;
    private @Nullable RunPages pages;

    private record Output(Path run, Path folder, StagingFolder staging, boolean pages) {}

    private RunReport(@Nullable Output output) {
        this.output = output;
    }

    /** Writes the summary, the fills and the orders into the run's folder; and with {@code pages}, all the rest. */
    public static RunReport of(Path runFolder, boolean pages) {
        return of(runFolder, runFolder, pages);
    }

    /** Writes into another folder than the run's. */
    public static RunReport of(Path runFolder, Path folder, boolean pages) {
        try {
            return new RunReport(new Output(runFolder, folder, new StagingFolder(folder), pages));
        } catch (UncheckedIOException e) {
            throw StagingFolder.refusal(folder, e);
        }
    }

    /** Makes a run's files from its journal, which it opens as often as it needs to. */
    public static Summary write(Supplier<? extends Cursor> journal, Path runFolder, Path folder, boolean pages) {
        try (Cursor records = restated(journal);
                RunReport report = of(runFolder, folder, pages)) {
            for (Event event = records.next(); event != null; event = records.next()) {
                report.append(event);
            }
            return report.finish();
        }
    }

    /** A journal's records, with each fill of a live run as its venue last corrected it. */
    public static Cursor restated(Supplier<? extends Cursor> journal) {
        try (Cursor records = journal.get()) {
            final Event first = records.next();
            final boolean live = first != null && RunAnalyzer.header(first).mode() == ModeCode.LIVE;
            return live ? Restatements.of(journal) : journal.get();
        }
    }

    /** Writes nothing. */
    public static RunReport inMemory() {
        return new RunReport(null);
    }

    /** Takes every record in order, with its sequence number. */
    @Override
    public void append(Event event) {
        try {
            if (analysis == null) {
                begin(event);
            } else {
                analysis.append(event);
                if (pages != null) {
                    pages.append(event);
                }
            }
        } catch (UncheckedIOException e) {
            throw StagingFolder.refusal(requireNonNull(output).folder, e);
        }
    }

    /** Completes the files. Called once, after the last record. */
    public Summary finish() {
        try {
            if (analysis == null) {
                throw RunAnalyzer.nothingToReport(output == null ? "the run" : output.run.toString());
            }
            final Summary summary = analysis.finish(output == null ? null : output.run.toString());
            if (output != null) {
                write(summary, output.staging);
            }
            return summary;
        } catch (UncheckedIOException e) {
            throw StagingFolder.refusal(requireNonNull(output).folder, e);
        } finally {
            close();
        }
    }

    /** Drops the files of a report that was not finished. */
    @Override
    public void close() {
        if (output != null) {
            output.staging.close();
        }
    }

    private void begin(Event opened) {
        final RunHeader header = RunAnalyzer.header(opened);
        if (output == null) {
            analysis = new RunAnalyzer(header, opened.time(), Observer.NONE);
            return;
        }
        orders = new OrderFiles(output.staging, header.config().precision());
        if (output.pages) {
            pages = new RunPages(output.run, output.staging, header, opened.time(), orders);
            analysis = pages.analysis();
        } else {
            analysis = new RunAnalyzer(header, opened.time(), orders);
        }
    }

    private void write(Summary summary, StagingFolder staging) {
        requireNonNull(orders).finish();
        if (pages != null) {
            pages.finish(summary);
        }
        staging.write("summary.json", summary.toJson().toPrettyString() + "\n");
        staging.commit();
    }
}

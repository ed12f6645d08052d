package io.reprise.report.internal.progress;

import static java.util.Objects.requireNonNull;

import io.reprise.core.spi.event.JournalMark;
import io.reprise.core.spi.state.ObjectGraph;
import io.reprise.report.internal.ReportPass;
import io.reprise.report.internal.measure.RunSummary;
import io.reprise.report.internal.rows.RowFile;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A pass that stands at saved progress or after the opening, and knows the corrections in the records that it is to read. */
public final class PendingPass {
    private final RunRecords records;
    private final ReportPass pass;
    private final @Nullable ObjectGraph graph;
    private final @Nullable SavedProgress from;
    private final Map<RowFile, Path> earlierRows;
    private final long end;

    /**
     * @param graph of the pass, or null if that is never to be saved
     * @param from null for the opening
     * @param earlierRows a file for each extent of {@code from}
     */
    PendingPass(
            RunRecords records,
            ReportPass pass,
            @Nullable ObjectGraph graph,
            @Nullable SavedProgress from,
            Map<RowFile, Path> earlierRows,
            long through) {
        this.records = records;
        this.pass = pass;
        this.graph = graph;
        this.from = from;
        this.earlierRows = earlierRows;
        // The journal may grow, so the pass stops where the search for corrections did.
        end = pass.looksAhead()
                ? records.read(start(), through, pass::lookAhead).sequence()
                : through;
    }

    public ReportPass pass() {
        return pass;
    }

    /** Reads the rest of the journal, and writes these files from their headings on. Flushing them is left to the caller. */
    public RunSummary finish(Map<RowFile, OutputStream> files) {
        try {
            if (from == null) {
                pass.rows().connect(file -> files.getOrDefault(file, OutputStream.nullOutputStream()), true);
            } else {
                pass.continueRows(this::copyEarlierRows, files);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        read();
        return pass.journalPass().finish(records.run());
    }

    @Nullable
    SavedProgress from() {
        return from;
    }

    /** Gives the pass its records, and returns the place after them. */
    JournalMark read() {
        return records.read(start(), end, pass::append);
    }

    byte[] saveState() {
        return requireNonNull(graph).save();
    }

    private @Nullable JournalMark start() {
        return from == null ? null : from.mark();
    }

    private void copyEarlierRows(RowFile file, OutputStream out) {
        if (!StoredRows.copy(
                requireNonNull(earlierRows.get(file)), requireNonNull(from).extent(file), out)) {
            throw new ProgressChangedException(records.run());
        }
    }
}

package io.reprise.report.internal;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.ModeCode;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.report.internal.measure.JournalPass;
import io.reprise.report.internal.page.RunPages;
import io.reprise.report.internal.rows.EarlierRows;
import io.reprise.report.internal.rows.RowFile;
import io.reprise.report.internal.rows.RowWriters;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a report has made of a run's records so far. It is the root of the state that is saved as progress, so whatever
 * below it is not such state is {@code transient}.
 */
public final class ReportPass {
    private final transient RowWriters rows = new RowWriters();
    private final JournalPass journalPass;
    private final OrderFiles orders;
    private final @Nullable RunPages pages;

    /** Only a venue corrects its fills. */
    private final @Nullable Restatements restatements;

    /**
     * @param opened the run's first record
     * @param withPages false for only the summary, the fills and the orders
     */
    public ReportPass(Event opened, boolean withPages) {
        journalPass = new JournalPass(opened);
        final RunHeader header = journalPass.header();
        orders = new OrderFiles(rows, header.config().precision(), journalPass.account());
        journalPass.addListeners(orders);
        pages = withPages ? RunPages.listeningTo(journalPass, rows) : null;
        restatements = header.mode() == ModeCode.LIVE ? new Restatements(header.config()) : null;
    }

    public JournalPass journalPass() {
        return journalPass;
    }

    public RunPages pages() {
        return requireNonNull(pages);
    }

    public RowWriters rows() {
        return rows;
    }

    /** Whether a stretch of records must go to {@link #lookAhead} before any of it goes to {@link #append}. */
    public boolean looksAhead() {
        return restatements != null;
    }

    public void lookAhead(Event event) {
        if (restatements != null) {
            restatements.lookAhead(event);
        }
    }

    /** Whether a fill after this record was corrected when the pass had booked it already. */
    public boolean hasLateFillAfter(long sequence) {
        return restatements != null && restatements.lateFills().higherKey(sequence) != null;
    }

    public void append(Event event) {
        if (restatements == null) {
            journalPass.append(event);
        } else {
            restatements.feed(event, journalPass);
        }
    }

    /** Begins each file with the rows of an earlier pass, and sends the further rows after them. */
    public void continueRows(EarlierRows earlier, Map<RowFile, OutputStream> files) throws IOException {
        rows.connect(file -> files.getOrDefault(file, OutputStream.nullOutputStream()), false);
        for (Map.Entry<RowFile, OutputStream> file : files.entrySet()) {
            if (file.getKey() == RowFile.FILLS && hasLateFillAfter(0)) {
                orders.restate(earlier, requireNonNull(restatements).lateFills());
            } else {
                earlier.copy(file.getKey(), file.getValue());
            }
        }
    }
}

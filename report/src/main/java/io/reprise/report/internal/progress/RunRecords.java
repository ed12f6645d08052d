package io.reprise.report.internal.progress;

import io.reprise.codecs.ExecutionCorrectedDecoder;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.ModeCode;
import io.reprise.codecs.PrepareDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.report.internal.ReportPass;
import io.reprise.report.internal.measure.JournalPass;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A run's journal as a report reads it: the opening records, which every pass books first, and the rest from any mark. */
final class RunRecords {
    private final Supplier<? extends JournalCursor> journal;
    private final List<Event> opening = new ArrayList<>();
    private final Path run;
    private final boolean backtest;
    private final boolean pruned;

    RunRecords(Supplier<? extends JournalCursor> journal, Path run) {
        this.journal = journal;
        this.run = run;
        try (JournalCursor records = journal.get()) {
            final Event first = records.next();
            if (first == null) {
                throw new BadInputException(run + " has no records yet, so there is nothing to report");
            }
            opening.add(first.copy());
            backtest = JournalPass.readHeader(first).mode() == ModeCode.BACKTEST;
            pruned = records.isPruned();
            if (!backtest) {
                readOpening(records);
            }
        }
    }

    Path run() {
        return run;
    }

    /** A backtest keeps no progress. */
    boolean isBacktest() {
        return backtest;
    }

    boolean isPruned() {
        return pruned;
    }

    int openingLength() {
        return opening.size();
    }

    /**
     * A new pass that has booked the opening.
     *
     * @param before is given the pass before it has any record but the first
     */
    ReportPass open(boolean pages, Consumer<JournalPass> before) {
        final ReportPass pass = new ReportPass(opening.get(0), pages);
        before.accept(pass.journalPass());
        for (Event event : opening.subList(1, opening.size())) {
            pass.lookAhead(event);
            pass.append(event);
        }
        return pass;
    }

    boolean has(JournalMark mark) {
        try (JournalCursor records = journal.get()) {
            return records.skipTo(mark);
        }
    }

    /**
     * Gives a log the records up to {@code through} or the journal's present end.
     *
     * @param from where they begin, or null for the end of the opening
     * @return the place after the last
     */
    JournalMark read(@Nullable JournalMark from, long through, EventLog log) {
        try (JournalCursor records = journal.get()) {
            if (from == null ? records.isPruned() : !records.skipTo(from)) {
                throw new ProgressChangedException(run);
            }
            for (int i = 0; from == null && i < opening.size(); i++) {
                records.next();
            }
            for (long left = through - (from == null ? opening.size() : from.sequence()); left > 0; left--) {
                final Event event = records.next();
                if (event == null) {
                    break;
                }
                log.append(event);
            }
            return records.mark();
        }
    }

    /** It defines the streams, and a pruned journal keeps it. Nothing in it is restated. */
    private void readOpening(JournalCursor records) {
        for (Event event = records.next(); event != null; event = records.next()) {
            final int type = event.type();
            if (event.isMarketData()
                    || type == ExecutionDecoder.TEMPLATE_ID
                    || type == ExecutionCorrectedDecoder.TEMPLATE_ID) {
                return;
            }
            opening.add(event.copy());
            if (type == PrepareDecoder.TEMPLATE_ID) {
                return;
            }
        }
    }
}

package io.reprise.report.internal.measure;

import io.reprise.codecs.RunOpenedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.RecordFlags;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.LedgerListener;
import io.reprise.core.spi.ledger.OrderState;
import java.nio.file.Path;

/** One pass over a stored run. It books and hashes the records as the engine did, for a {@link RunAnalyzer} to measure. */
public final class JournalPass implements LedgerListener {
    private final Digest digest = new Digest();
    private final Cursor records;
    private final Path folder;
    private final RunHeader header;
    private final Ledger ledger;
    private final RunAnalyzer analyzer;

    public JournalPass(Cursor records, Path folder) {
        this.records = records;
        this.folder = folder;
        final Event opened = records.next();
        if (opened == null) {
            throw new BadInputException(folder + " has no records yet, so there is nothing to report");
        }
        header = readHeader(opened);
        ledger = new Ledger(header.config(), this);
        analyzer = new RunAnalyzer(header, ledger);
        analyzer.append(opened);
    }

    public static RunHeader readHeader(Event opened) {
        if (opened.type() != RunOpenedDecoder.TEMPLATE_ID) {
            throw new JournalException("the journal does not begin with the opening of a run", 0, null);
        }
        return RunHeader.decode(opened);
    }

    public RunHeader header() {
        return header;
    }

    public Account account() {
        return ledger.account();
    }

    /** Whether the current record is warm-up history, which is no part of the result. */
    public boolean isBackfilling() {
        return analyzer.isBackfilling();
    }

    /** Reads the remaining records, and gives each to {@code booked} once it has been measured. */
    public RunSummary run(EventLog booked, AnalysisListener... listeners) {
        analyzer.reportTo(listeners);
        for (Event event = records.next(); event != null; event = records.next()) {
            analyzer.append(event);
            if (event.isDecision()) {
                digest.add(event);
            }
            try {
                ledger.apply(event);
                analyzer.onBooked(event);
            } catch (BadInputException | ArithmeticException e) {
                analyzer.onFailure(e);
            }
            if (event.isInput() && event.hasFlag(RecordFlags.ENDS_INTERVAL)) {
                analyzer.onIntervalEnded();
            }
            analyzer.throwIfFailed();
            booked.append(event);
        }
        return analyzer.finish(folder.toString(), digest.hex());
    }

    @Override
    public void onFill(OrderState order, long quantity, long price, long fee) {
        analyzer.onFill(order, quantity, price, fee);
    }

    @Override
    public void onRetired(OrderState order) {
        analyzer.onRetired(order);
    }
}

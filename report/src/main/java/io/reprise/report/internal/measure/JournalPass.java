package io.reprise.report.internal.measure;

import io.reprise.codecs.RunOpenedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.RecordFlags;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.BookedFill;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.LedgerListener;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.time.Times;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** One pass over a stored run. It books and hashes the records as the engine did, for a {@link RunAnalyzer} to measure. */
public final class JournalPass implements LedgerListener {
    private final Digest digest = new Digest();
    private final RunHeader header;
    private final Ledger ledger;
    private final RunAnalyzer analyzer;

    private AnalysisListener[] listeners = {};
    private EventLog booked = EventLog.NONE;

    /** @param opened the run's first record */
    public JournalPass(Event opened) {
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

    public void addListeners(AnalysisListener... more) {
        listeners = Stream.concat(Arrays.stream(listeners), Arrays.stream(more)).toArray(AnalysisListener[]::new);
        analyzer.reportTo(listeners);
    }

    /** Gives each further record to this log, once it has been measured. */
    public void logTo(EventLog log) {
        booked = log;
    }

    /** Takes the next record. */
    public void append(Event event) {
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

    /** Takes back a fill that was booked on other terms, and makes it again at this time. */
    public void rebook(long time, BookedFill was, CorrectedFill is) {
        for (AnalysisListener listener : listeners) {
            listener.onProblem("A fill of order " + is.order() + " was corrected at " + Times.format(time)
                    + ", too late to be restated. Trades and equity have the correction at that time.");
            listener.onCorrected(is);
        }
        try {
            move(is, -was.quantity(), was.price(), -was.fee());
            move(is, is.terms().quantity(), is.terms().price(), is.terms().fee());
            ledger.rebookAssetFee(is.order(), was, is.terms());
        } catch (ArithmeticException e) {
            analyzer.onFailure(e);
        }
    }

    /** Called once, after the last record. */
    public RunSummary finish(Path run) {
        return analyzer.finish(run.toString(), digest.hex());
    }

    @Override
    public void onFill(OrderState order, long quantity, long price, long fee) {
        analyzer.onFill(order, quantity, price, fee);
    }

    @Override
    public void onAdjusted(Position position, long quantity, long price, boolean byFee) {
        analyzer.onAdjusted(position, quantity, price, byFee);
    }

    @Override
    public void onRetired(OrderState order) {
        analyzer.onRetired(order);
    }

    /** A busted fill is gone, and its fee with it. */
    private void move(CorrectedFill fill, long quantity, long price, long fee) {
        if (quantity != 0) {
            ledger.rebook(fill.order(), fill.stream(), fill.side(), quantity, price, fee);
            analyzer.onRebooked(fill, quantity, price, fee);
        }
    }
}

package io.reprise.report.internal.measure;

import io.reprise.api.EndType;
import io.reprise.api.OrderStatus;
import io.reprise.codecs.AmbiguousBarDecoder;
import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.CashChangedDecoder;
import io.reprise.codecs.DecimalDecoder;
import io.reprise.codecs.DividendDecoder;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.IntervalEndedDecoder;
import io.reprise.codecs.MarkedToMarketDecoder;
import io.reprise.codecs.ModeCode;
import io.reprise.codecs.PhaseChangedDecoder;
import io.reprise.codecs.PhaseCode;
import io.reprise.codecs.PositionAdoptedDecoder;
import io.reprise.codecs.PositionInheritedDecoder;
import io.reprise.codecs.RunClosedDecoder;
import io.reprise.codecs.RunOpenedDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.codecs.TermsChangedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.engine.LedgerObserver;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import io.reprise.report.internal.warning.WarningFinder;
import java.util.Arrays;
import org.agrona.LangUtil;
import org.jspecify.annotations.Nullable;

/**
 * Measures a run by watching the ledger that books it: the processor's own, or that of a {@link JournalPass}. It is given
 * each record before the ledger is, and is then told what the ledger has booked.
 */
public final class RunAnalyzer implements EventLog, LedgerObserver {
    private final transient SplitDecoder split = new SplitDecoder();
    private final transient DividendDecoder dividend = new DividendDecoder();
    private final RunHeader header;
    private final Ledger ledger;
    private final Portfolio portfolio;
    private final WarningFinder warnings;

    /** Whether this is a backtest from before marks were journaled. One then follows each instant that has a bar. */
    private final boolean infersMarks;

    private boolean markDue;
    private AnalysisListener[] listeners = {};

    /** By stream. */
    private Holding[] holdings = new Holding[0];

    /** The execution that the ledger is booking. */
    private transient Event execution = new Event();

    /** The first unexpected failure in a callback, kept because it must not reach the processor. */
    private transient @Nullable Throwable failure;

    private boolean backfilling;
    private @Nullable EndType endType;
    private long time;
    private long events;
    private long bars;
    private long fills;
    private long rejectedOrders;
    private long ambiguousBars;

    public RunAnalyzer(RunHeader header, Ledger ledger) {
        this.header = header;
        this.ledger = ledger;
        warnings = new WarningFinder(header, ledger);
        portfolio = new Portfolio(header.config(), ledger.account(), warnings);
        infersMarks =
                header.mode() == ModeCode.BACKTEST && !header.config().rules().has(Rules.Correction.MARK_EVERY_BAR);
    }

    @Override
    public void append(Event event) {
        events++;
        if (warnings.hasUnjudgedFills() || markDue) {
            settle(event.time() > time, event.isInput() && !event.isReport());
        }
        time = event.time();
        if (event.type() == IntervalEndedDecoder.TEMPLATE_ID) {
            onIntervalEnded();
        } else if (!event.isMarketData()) {
            try {
                beforeBooking(event);
            } catch (RuntimeException | Error e) {
                onFailure(e);
            }
        }
    }

    @Override
    public void onBooked(Event input) {
        try {
            if (input.isMarketData()) {
                onMarketData(input, holdings[input.stream()]);
            } else if (input.type() == StreamDefinedDecoder.TEMPLATE_ID) {
                define();
            } else if (input.type() == CashChangedDecoder.TEMPLATE_ID) {
                final int stream = input.as(new CashChangedDecoder()).stream();
                if (stream >= 0) {
                    portfolio.touch(holdings[stream]);
                    holdings[stream].onRevalued();
                }
            } else if (input.type() == TermsChangedDecoder.TEMPLATE_ID) {
                final Holding holding = holdings[input.as(new TermsChangedDecoder()).stream()];
                portfolio.noteCurrency(holding);
                warnings.noteCurrency(holding.position);
            } else if (input.type() == PositionAdoptedDecoder.TEMPLATE_ID) {
                final PositionAdoptedDecoder in = input.as(new PositionAdoptedDecoder());
                openTrade(holdings[in.stream()], in.quantity(), in.price());
            } else if (input.type() == PositionInheritedDecoder.TEMPLATE_ID) {
                final PositionInheritedDecoder in = input.as(new PositionInheritedDecoder());
                openTrade(holdings[in.stream()], in.quantity(), in.price());
            }
        } catch (RuntimeException | Error e) {
            onFailure(e);
        }
    }

    @Override
    public void onFill(OrderState order, long quantity, long price, long fee) {
        try {
            final Holding holding = holdings[order.position().stream()];
            fills++;
            for (AnalysisListener listener : listeners) {
                listener.onFill(execution, order, quantity, price, fee);
            }
            portfolio.touch(holding);
            holding.onActivity(time);
            holding.onFill(time, order.id(), quantity, price, fee);
            warnings.onFill(execution, order, quantity, price, fee);
        } catch (RuntimeException | Error e) {
            onFailure(e);
        }
    }

    @Override
    public void onAdjusted(Position position, long quantity, long price, boolean byFee) {
        try {
            if (!byFee) {
                for (AnalysisListener listener : listeners) {
                    listener.onAdjusted();
                }
            }
            holdings[position.stream()].onAdjusted(time, quantity, price, byFee);
            warnings.onAdjusted(position, time, byFee);
        } catch (RuntimeException | Error e) {
            onFailure(e);
        }
    }

    /** Only a listener can throw here, and there is none when the ledger is a processor's. */
    @Override
    public void onRetired(OrderState order) {
        if (order.isInheritedFinished()) {
            return;
        }
        rejectedOrders += order.status() == OrderStatus.REJECTED ? 1 : 0;
        for (AnalysisListener listener : listeners) {
            listener.onOrder(order);
        }
    }

    /** @param run the run's folder, or null if it has none */
    public RunSummary finish(@Nullable String run, String digest) {
        settle(true, true);
        throwIfFailed();
        ledger.orders().retained().forEach(this::onRetired);
        try {
            if (!backfilling) {
                portfolio.endRun(time);
            }
        } catch (ArithmeticException e) {
            onProblem("The account could not be valued at the end: " + e.getMessage());
        }
        final Account account = ledger.account();
        final Scale money = header.config().precision().money();
        return new RunSummary(
                run,
                header.strategy(),
                endType,
                Times.instant(portfolio.start()),
                Times.instant(portfolio.lastTime()),
                bars,
                events,
                ledger.orders().count(),
                rejectedOrders,
                fills,
                ambiguousBars,
                portfolio.positions(),
                digest,
                portfolio.metrics(),
                money.toDecimal(account.transfers()),
                money.toDecimal(account.otherProfit()),
                account.unvaluedFees());
    }

    /** An interval has ended: by a record of its own, or with the market data that has just been booked. */
    void onIntervalEnded() {
        warnings.onInterval(time);
        mark();
    }

    /** A fill that was booked on other terms has been taken back, if the quantity is negative, or made again. */
    void onRebooked(CorrectedFill fill, long quantity, long price, long fee) {
        fills += fill.sequence() == 0 ? 0 : Long.signum(quantity);
        holdings[fill.stream()].onRebooked(time, fill.order(), quantity, price, fee);
    }

    void reportTo(AnalysisListener[] all) {
        listeners = all;
        portfolio.reportTo(all);
    }

    boolean isBackfilling() {
        return backfilling;
    }

    /** A record that cannot be booked is only a warning, since the records before it still deserve their report. */
    void onFailure(Throwable fault) {
        if (fault instanceof BadInputException || fault instanceof ArithmeticException) {
            onProblem("Record " + events + " could not be booked: " + fault.getMessage());
        } else if (failure == null) {
            failure = fault;
        }
    }

    void throwIfFailed() {
        if (failure != null) {
            LangUtil.rethrowUnchecked(failure);
        }
    }

    /** Does what waits for the end of an instant, or of its fills, before the ledger has the next record. */
    private void settle(boolean instantIsOver, boolean fillsAreIn) {
        try {
            if (warnings.hasUnjudgedFills() && (instantIsOver || fillsAreIn)) {
                warnings.judgeFills();
            }
        } catch (RuntimeException | Error e) {
            onFailure(e);
        }
        if (markDue && instantIsOver) {
            mark();
        }
    }

    private void mark() {
        markDue = false;
        try {
            if (!backfilling) {
                portfolio.addPoint(time);
            }
        } catch (RuntimeException | Error e) {
            onFailure(e);
        }
    }

    private void beforeBooking(Event event) {
        warnings.beforeBooking(event, backfilling);
        switch (event.type()) {
            case MarkedToMarketDecoder.TEMPLATE_ID -> mark();
            case ExecutionDecoder.TEMPLATE_ID -> execution = event;
            case RunOpenedDecoder.TEMPLATE_ID -> portfolio.startAt(time);
            case PhaseChangedDecoder.TEMPLATE_ID ->
                changePhase(event.as(new PhaseChangedDecoder()).phase());
            case AmbiguousBarDecoder.TEMPLATE_ID -> ambiguousBars++;
            case RunClosedDecoder.TEMPLATE_ID ->
                endType = EnumCodes.END.decode(event.as(new RunClosedDecoder()).endType());
            default -> {}
        }
    }

    private void onMarketData(Event event, Holding holding) {
        final int type = event.type();
        warnings.onMarketData(event);
        if (holding.isOpen()) {
            portfolio.touch(holding);
        }
        if (type == SplitDecoder.TEMPLATE_ID) {
            holding.onSplit(time, event.as(split));
        } else if (type == DividendDecoder.TEMPLATE_ID) {
            holding.onDividend(event.as(dividend));
        } else if (!backfilling) {
            holding.buyAndHold.onPrice();
            holding.onActivity(time);
            if (type == BarDecoder.TEMPLATE_ID) {
                bars++;
                markDue |= infersMarks && holding.position.terms().info().tradable();
                if (holding.isOpen()) {
                    holding.onBar(event);
                }
            } else {
                holding.onPrice(holding.position.lastPrice());
            }
        }
    }

    private void define() {
        final int stream = holdings.length;
        holdings = Arrays.copyOf(holdings, stream + 1);
        holdings[stream] = portfolio.define(ledger.account().position(stream));
        warnings.define(holdings[stream].position);
    }

    /** For a position that the run did not trade its way into. */
    private void openTrade(Holding holding, DecimalDecoder quantity, DecimalDecoder price) {
        final Precision precision = header.config().precision();
        holding.onFill(
                time,
                0,
                Math.abs(precision.quantity().of(quantity)),
                precision.price().of(price),
                0);
        portfolio.touch(holding);
    }

    private void changePhase(PhaseCode phase) {
        if (backfilling || phase == PhaseCode.BACKFILL) {
            portfolio.startAt(time);
        }
        backfilling = phase == PhaseCode.BACKFILL;
    }

    private void onProblem(String problem) {
        for (AnalysisListener listener : listeners) {
            listener.onProblem(problem);
        }
    }
}

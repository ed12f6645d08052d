package io.reprise.report.internal.measure;

import io.reprise.api.EndType;
import io.reprise.api.OrderStatus;
import io.reprise.codecs.AmbiguousBarDecoder;
import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.DividendDecoder;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.IntervalEndedDecoder;
import io.reprise.codecs.PhaseChangedDecoder;
import io.reprise.codecs.PhaseCode;
import io.reprise.codecs.PositionAdoptedDecoder;
import io.reprise.codecs.RunClosedDecoder;
import io.reprise.codecs.RunOpenedDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.LedgerListener;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.time.Times;
import io.reprise.report.Summary;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Books a run's records in a ledger of its own, as the engine did, and measures the result. */
public final class RunAnalyzer {

    private final SplitDecoder split = new SplitDecoder();
    private final DividendDecoder dividend = new DividendDecoder();
    private final Digest digest = new Digest();
    private final RunHeader header;
    private final Observer observer;
    private final Ledger ledger;
    private final Portfolio portfolio;

    /** By stream. */
    private Holding[] holdings = new Holding[0];

    /** The execution that the ledger is booking. */
    private Event execution = new Event();

    private boolean backfilling;
    private @Nullable EndType endType;
    private long time;
    private long events = 1;
    private long bars;
    private long fills;
    private long rejectedOrders;
    private long ambiguousBars;

    /** The run's first record is {@code header}, and {@link #append} takes the rest. */
    public RunAnalyzer(RunHeader header, long openedAt, Observer observer) {
        this.header = header;
        this.observer = observer;
        ledger = new Ledger(header.config(), new Bookings());
        portfolio = new Portfolio(header.config(), ledger.account(), observer);
        portfolio.startAt(openedAt);
        time = openedAt;
    }

    /** Reads a run's first record. */
    public static RunHeader header(Event opened) {
        if (opened.type() != RunOpenedDecoder.TEMPLATE_ID) {
            throw new JournalException("the journal does not begin with the opening of a run", 0, null);
        }
        return RunHeader.decode(opened);
    }

    public static BadInputException nothingToReport(String run) {
        return new BadInputException(run + " has no records yet, so there is nothing to report");
    }

    public Account account() {
        return ledger.account();
    }

    /** Whether the data is history, which is no part of the result. */
    public boolean isBackfilling() {
        return backfilling;
    }

    /** A record that the ledger refuses ended the run too, and what came before it still deserves its report. */
    public void append(Event event) {
        events++;
        time = event.time();
        try {
            if (event.isMarketData()) {
                ledger.apply(event);
                onMarketData(event, holdings[event.stream()]);
            } else if (event.type() == IntervalEndedDecoder.TEMPLATE_ID && !backfilling) {
                ledger.apply(event);
                portfolio.endInterval(time);
            } else {
                onOther(event);
            }
        } catch (BadInputException | ArithmeticException e) {
            observer.onProblem("Record " + events + " could not be booked: " + e.getMessage());
        }
    }

    /** @param run the run's folder, or null if it has none */
    public Summary finish(@Nullable String run) {
        ledger.orders().held().forEach(this::report);
        try {
            if (!backfilling) {
                portfolio.endRun(time);
            }
        } catch (ArithmeticException e) {
            observer.onProblem("The account could not be valued at the end: " + e.getMessage());
        }
        return new RunSummary(
                run,
                header.strategy(),
                endType,
                Times.instant(portfolio.start()),
                Times.instant(portfolio.lastTime()),
                bars,
                events,
                ledger.orders().lastId(),
                rejectedOrders,
                fills,
                ambiguousBars,
                portfolio.positions(),
                digest.hex(),
                portfolio.score());
    }

    private void onMarketData(Event event, Holding holding) {
        final int type = event.type();
        if (holding.isOpen()) {
            portfolio.touch(holding);
        }
        if (type == SplitDecoder.TEMPLATE_ID) {
            holding.onSplit(time, event.as(split));
        } else if (type == DividendDecoder.TEMPLATE_ID) {
            holding.onDividend(event.as(dividend));
        } else if (!backfilling) {
            holding.benchmark.onPrice();
            if (type == BarDecoder.TEMPLATE_ID) {
                bars++;
                if (holding.isOpen()) {
                    holding.onBar(event);
                }
            } else {
                holding.onPrice(holding.position.lastPrice());
            }
        }
    }

    private void onOther(Event event) {
        if (event.type() == ExecutionDecoder.TEMPLATE_ID) {
            execution = event;
        } else if (event.isDecision()) {
            digest.add(event);
        }
        ledger.apply(event);
        switch (event.type()) {
            case StreamDefinedDecoder.TEMPLATE_ID -> define();
            case PositionAdoptedDecoder.TEMPLATE_ID -> adopt(event.as(new PositionAdoptedDecoder()));
            case PhaseChangedDecoder.TEMPLATE_ID ->
                changePhase(event.as(new PhaseChangedDecoder()).phase());
            case AmbiguousBarDecoder.TEMPLATE_ID -> ambiguousBars++;
            case RunClosedDecoder.TEMPLATE_ID ->
                endType = EnumCodes.END.decode(event.as(new RunClosedDecoder()).endType());
            default -> {}
        }
    }

    private void define() {
        final int stream = holdings.length;
        holdings = Arrays.copyOf(holdings, stream + 1);
        holdings[stream] = portfolio.define(ledger.account().position(stream));
    }

    private void adopt(PositionAdoptedDecoder adopted) {
        final Holding holding = holdings[adopted.stream()];
        final long size = Math.abs(header.config().precision().quantity().of(adopted.quantity()));
        holding.onFill(time, 0, size, holding.position.lastPrice(), 0);
        portfolio.touch(holding);
    }

    private void changePhase(PhaseCode phase) {
        if (backfilling || phase == PhaseCode.BACKFILL) {
            portfolio.startAt(time);
        }
        backfilling = phase == PhaseCode.BACKFILL;
    }

    private void report(OrderState order) {
        rejectedOrders += order.status() == OrderStatus.REJECTED ? 1 : 0;
        observer.onOrder(order);
    }

    private final class Bookings implements LedgerListener {
        @Override
        public void onFill(OrderState order, long quantity, long price, long fee) {
            final Holding holding = holdings[order.position().stream()];
            fills++;
            observer.onFill(execution, order, quantity, price, fee);
            portfolio.touch(holding);
            holding.onFill(time, order.id(), quantity, price, fee);
        }

        @Override
        public void onRetired(OrderState order) {
            report(order);
        }
    }
}

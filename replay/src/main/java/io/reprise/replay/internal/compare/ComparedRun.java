package io.reprise.replay.internal.compare;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.api.OrderStatus;
import io.reprise.codecs.DividendDecoder;
import io.reprise.codecs.OrderDeniedDecoder;
import io.reprise.codecs.OrderInheritedDecoder;
import io.reprise.codecs.PositionAdoptedDecoder;
import io.reprise.codecs.PositionInheritedDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.LedgerListener;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.KnownInputs;
import io.reprise.journal.spi.RecordSchema;
import io.reprise.replay.internal.JournalSearch;
import io.reprise.replay.internal.JsonBuilder;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One run of a comparison: its orders, fills and profit, which the engine's own ledger books from its journal. */
public final class ComparedRun implements LedgerListener {
    private final Map<Long, ComparedOrder> orders = new LinkedHashMap<>();
    private final List<ComparedInstrument> instruments = new ArrayList<>();
    private final Path run;
    private final RunHeader header;
    private final Precision precision;
    private final Ledger ledger;
    private final List<ComparedOrder> newOrders = new ArrayList<>();
    private @Nullable Event upcoming;
    private long leftOut;
    private long sequence;
    private long firstData = Times.NEVER;
    private long lastData = Times.EARLIEST;
    private long dataTime = Times.EARLIEST;
    private long fills;
    private boolean finished;

    private ComparedRun(Path run, RunHeader header) {
        this.run = run;
        this.header = header;
        precision = header.config().precision();
        ledger = new Ledger(header.config(), this);
    }

    /** @throws BadInputException if the journal has been pruned */
    static ComparedRun open(Path run, JournalReader journal) {
        final ComparedRun compared = new ComparedRun(run, RunHeader.decode(journal.first()));
        final JournalMark pruned = journal.prunedThrough();
        if (pruned != null) {
            throw new BadInputException("the journal in " + run + " has been pruned through record " + pruned.sequence()
                    + ", and a comparison needs all of it; orders.csv and fills.csv are still whole");
        }
        compared.upcoming = journal.next();
        return compared;
    }

    boolean hasMore() {
        return upcoming != null;
    }

    /** The data's time of the next record, or {@link Times#NEVER} at the end. A run with no data yet has only its own clock. */
    long nextTime() {
        if (upcoming == null) {
            return Times.NEVER;
        }
        return upcoming.isMarketData()
                ? upcoming.sourceTime()
                : firstData == Times.NEVER ? upcoming.time() : Times.EARLIEST;
    }

    /** Books the records up to a data's time, and gives the orders that are new among them. */
    List<ComparedOrder> readThrough(long time, JournalReader journal) {
        newOrders.clear();
        try {
            for (; upcoming != null && nextTime() <= time; upcoming = journal.next()) {
                apply(KnownInputs.require(upcoming));
            }
            if (upcoming == null) {
                finished = journal.isFinished();
                // Throws here, where it is caught, if the account overflowed.
                netProfit();
            }
        } catch (ArithmeticException e) {
            throw new BadInputException("the account of " + run + " overflowed, so it has no profit to compare", e);
        }
        return newOrders;
    }

    /** Keeps only a count of a denied order. */
    void leaveOut(ComparedOrder order) {
        orders.remove(order.id);
        leftOut++;
    }

    /** How many denied orders are counted, and not among {@link #orders}. */
    public long leftOut() {
        return leftOut;
    }

    public Path run() {
        return run;
    }

    public String currency() {
        return header.config().account().currency();
    }

    public int rulesVersion() {
        return header.config().rules().version();
    }

    public boolean isFinished() {
        return finished;
    }

    public BigDecimal netProfit() {
        return precision.money().toDecimal(ledger.account().netProfit());
    }

    public BigDecimal fees() {
        return precision.money().toDecimal(ledger.account().fees());
    }

    /** The profit that belongs to no position, before its fees. */
    public BigDecimal otherIncome() {
        return precision
                .money()
                .toDecimal(ledger.account().otherProfit() + ledger.account().otherFees());
    }

    /** The first and last time of the run's data, for a message. */
    public String dataSpan() {
        return firstData == Times.NEVER ? "none" : Times.format(firstData) + " to " + Times.format(lastData);
    }

    public List<ComparedOrder> orders() {
        return List.copyOf(orders.values());
    }

    public Json toJson() {
        return new JsonBuilder()
                .put("run", run.toString())
                .put("strategy", header.strategy())
                .put("mode", header.mode())
                .put("rulesVersion", rulesVersion())
                .put("netProfit", netProfit())
                .put("fees", fees())
                .put("orders", orders.size() + leftOut)
                .put("fills", fills)
                .toJson();
    }

    @Override
    public void onFill(OrderState order, long quantity, long price, long fee) {
        final ComparedOrder compared = comparedOrder(order);
        if (compared.fillSequence == 0) {
            compared.fillSequence = sequence;
            compared.fillTime = lastData;
        }
        compared.fill(
                precision.quantity().toDecimal(quantity),
                precision.price().toDecimal(price),
                precision.money().toDecimal(fee),
                precision.quantity().toDecimal(order.quantity()));
        fills++;
    }

    @Override
    public void onAdjusted(Position position, long quantity, long price, boolean byFee) {
        final ComparedInstrument instrument = instruments.get(position.stream());
        instrument.adjustments.add(new ComparedInstrument.Adjustment(
                lastData,
                sequence,
                instrument.units(precision.quantity().toDecimal(quantity)),
                instrument.totalReturn(precision.price().toDecimal(price))));
    }

    @Override
    public void onChange(OrderState order, OrderStatus before, boolean filled) {
        comparedOrder(order).status = order.status();
    }

    Map<String, ComparedInstrument> instrumentsBySymbol() {
        final Map<String, ComparedInstrument> bySymbol = new LinkedHashMap<>();
        instruments.forEach(instrument -> bySymbol.put(instrument.symbol(), instrument));
        return bySymbol;
    }

    /** Quantity times price, as money in the account's currency at the latest rate. */
    BigDecimal toMoney(ComparedInstrument instrument, BigDecimal points) {
        final BigDecimal amount =
                points.multiply(instrument.position.terms().contract().multiplier());
        final long scaled = amount.setScale(precision.money().decimals(), RoundingMode.HALF_EVEN)
                .unscaledValue()
                .longValueExact();
        return precision.money().toDecimal(ledger.account().convert(instrument.position, scaled));
    }

    private void apply(Event event) {
        sequence = event.sequence();
        final long held =
                event.isMarketData() ? ledger.account().position(event.stream()).quantity() : 0;
        ledger.apply(event);
        if (event.isMarketData()) {
            onData(event, instruments.get(event.stream()), held);
        } else if (JournalSearch.isOrder(event)) {
            comparedOrder(requireNonNull(ledger.orders().find(RecordSchema.orderOf(event)))).denied =
                    event.type() == OrderDeniedDecoder.TEMPLATE_ID;
        } else if (event.type() == StreamDefinedDecoder.TEMPLATE_ID) {
            instruments.add(new ComparedInstrument(ledger.account().position(instruments.size())));
        } else if (event.type() == PositionAdoptedDecoder.TEMPLATE_ID) {
            final ComparedInstrument instrument = instruments.get(RecordSchema.streamOf(event));
            instrument.adoptedUnits = instrument.units(instrument.quantityHeld());
            instrument.adoptedPrice = instrument.totalReturn(instrument.lastPrice());
        } else if (event.type() == PositionInheritedDecoder.TEMPLATE_ID) {
            final ComparedInstrument instrument = instruments.get(RecordSchema.streamOf(event));
            final BigDecimal price = instrument.position.averagePrice();
            if (price != null) {
                instrument.adoptedUnits = instrument.units(instrument.quantityHeld());
                instrument.adoptedPrice = instrument.totalReturn(price);
            }
        } else if (event.type() == OrderInheritedDecoder.TEMPLATE_ID) {
            final OrderState order = requireNonNull(ledger.orders().find(RecordSchema.orderOf(event)));
            if (order.isActive()) {
                comparedOrder(order);
            }
        } else if (event.isInput()) {
            dataTime = lastData;
        }
    }

    private void onData(Event event, ComparedInstrument instrument, long heldBefore) {
        dataTime = event.sourceTime();
        firstData = Math.min(firstData, dataTime);
        lastData = Math.max(lastData, dataTime);
        instrument.lastTime = Math.max(instrument.lastTime, dataTime);
        if (event.type() == SplitDecoder.TEMPLATE_ID) {
            instrument.split(event.as(new SplitDecoder()), heldBefore);
        } else if (event.type() == DividendDecoder.TEMPLATE_ID) {
            final Scale prices = precision.price();
            instrument.dividend(
                    prices.toDecimal(prices.of(event.as(new DividendDecoder()).amount())));
        }
    }

    /** Adds the order if it has not been seen. */
    private ComparedOrder comparedOrder(OrderState order) {
        return orders.computeIfAbsent(order.id(), id -> {
            // A run with no data yet has only its own clock.
            final long seen = dataTime == Times.EARLIEST ? order.time() : dataTime;
            final ComparedOrder added =
                    new ComparedOrder(order, sequence, seen, instruments.get(order.position().stream()));
            newOrders.add(added);
            return added;
        });
    }
}

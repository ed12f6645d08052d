package io.reprise.replay.internal.compare;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.api.OrderStatus;
import io.reprise.codecs.DividendDecoder;
import io.reprise.codecs.PositionAdoptedDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.LedgerListener;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.RecordSchema;
import io.reprise.replay.internal.JournalSearch;
import io.reprise.replay.internal.JsonBuilder;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What one run ordered and filled, and what that came to: its journal, as the engine's own ledger books it. */
public final class Dealings implements LedgerListener {
    private final List<Sent> orders = new ArrayList<>();
    private final List<Listing> listings = new ArrayList<>();
    private final Path run;
    private final RunHeader header;
    private final Precision precision;
    private final Ledger ledger;
    private long sequence;
    private long firstData = Times.NEVER;
    private long lastData = Times.DAWN;
    private long dataTime = Times.DAWN;
    private long fills;
    private boolean finished;

    private Dealings(Path run, RunHeader header) {
        this.run = run;
        this.header = header;
        precision = header.config().precision();
        ledger = new Ledger(header.config(), this);
    }

    public static Dealings read(Path run) {
        try (JournalReader journal = JournalReader.open(run)) {
            final Dealings dealings = new Dealings(run, RunHeader.decode(journal.first()));
            for (Event event = journal.next(); event != null; event = journal.next()) {
                dealings.apply(event);
            }
            dealings.finished = journal.isFinished();
            dealings.netProfit();
            return dealings;
        } catch (ArithmeticException e) {
            throw new BadInputException("the account of " + run + " overflowed, so it has no profit to compare", e);
        }
    }

    public Path run() {
        return run;
    }

    public String currency() {
        return header.config().account().currency();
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

    /** Of its data, for people. */
    public String span() {
        return firstData == Times.NEVER ? "none" : Times.format(firstData) + " to " + Times.format(lastData);
    }

    public List<Sent> orders() {
        return orders;
    }

    public Json toJson() {
        return new JsonBuilder()
                .put("run", run.toString())
                .put("strategy", header.strategy())
                .put("mode", header.mode())
                .put("netProfit", netProfit())
                .put("fees", fees())
                .put("orders", orders.size())
                .put("fills", fills)
                .toJson();
    }

    @Override
    public void onFill(OrderState order, long quantity, long price, long fee) {
        final Sent sent = sent(order);
        if (sent.fillSequence == 0) {
            sent.fillSequence = sequence;
            sent.fillTime = lastData;
        }
        sent.fill(
                precision.quantity().toDecimal(quantity),
                precision.price().toDecimal(price),
                precision.money().toDecimal(fee),
                precision.quantity().toDecimal(order.quantity()));
        fills++;
    }

    @Override
    public void onChange(OrderState order, OrderStatus before, boolean filled) {
        sent(order).status = order.status();
    }

    List<Listing> listings() {
        return listings;
    }

    int moneyDecimals() {
        return precision.money().decimals();
    }

    /** Quantity times price, as money in the account's currency at the latest rate. */
    BigDecimal money(Listing listing, BigDecimal points) {
        final BigDecimal amount =
                points.multiply(listing.position.terms().contract().multiplier());
        final long scaled = amount.setScale(moneyDecimals(), RoundingMode.HALF_EVEN)
                .unscaledValue()
                .longValueExact();
        return precision.money().toDecimal(ledger.account().convert(listing.position, scaled));
    }

    private void apply(Event event) {
        sequence = event.sequence();
        ledger.apply(event);
        if (event.isMarketData()) {
            onData(event, listings.get(event.stream()));
        } else if (JournalSearch.isOrder(event)) {
            final OrderState order = requireNonNull(ledger.orders().find(RecordSchema.orderOf(event)));
            // A run with no data yet has only its own clock.
            final long seen = dataTime == Times.DAWN ? event.time() : dataTime;
            orders.add(new Sent(order, sequence, seen, listings.get(order.position().stream())));
        } else if (event.type() == StreamDefinedDecoder.TEMPLATE_ID) {
            listings.add(new Listing(ledger.account().position(listings.size())));
        } else if (event.type() == PositionAdoptedDecoder.TEMPLATE_ID) {
            final Listing listing = listings.get(RecordSchema.streamOf(event));
            listing.adoptedUnits = listing.units(listing.held());
            listing.adoptedPrice = listing.totalReturn(listing.lastPrice());
        } else if (event.isInput()) {
            dataTime = lastData;
        }
    }

    private void onData(Event event, Listing listing) {
        dataTime = event.sourceTime();
        firstData = Math.min(firstData, dataTime);
        lastData = Math.max(lastData, dataTime);
        listing.lastTime = Math.max(listing.lastTime, dataTime);
        if (event.type() == SplitDecoder.TEMPLATE_ID) {
            listing.split(event.as(new SplitDecoder()));
        } else if (event.type() == DividendDecoder.TEMPLATE_ID) {
            listing.dividend(precision
                    .price()
                    .toDecimal(
                            precision.price().of(event.as(new DividendDecoder()).amount())));
        }
    }

    /** Ids count from 1. */
    private Sent sent(OrderState order) {
        return orders.get(Math.toIntExact(order.id() - 1));
    }
}

package io.reprise.core.internal.instrument;

import io.reprise.api.Bars;
import io.reprise.api.Instrument;
import io.reprise.api.Series;
import io.reprise.api.Side;
import io.reprise.api.Ticket;
import io.reprise.api.TradingStatus;
import io.reprise.codecs.StreamStatusCode;
import io.reprise.core.internal.dispatch.StrategyContext;
import io.reprise.core.internal.series.BarsHandle;
import io.reprise.core.internal.series.IntervalSource;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.config.VenueTerms;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** A strategy's view of an instrument: its series, its position and its orders. */
public final class InstrumentView extends BarsHandle implements Instrument {
    private final StreamView streamView;
    private final StrategyContext context;
    private final BookView book = new BookView(this);
    private final Bars trades;
    private final Bars quotes;
    private @Nullable Position position;

    InstrumentView(StreamView streamView, StrategyContext context) {
        super(() -> streamView.series().primary());
        this.streamView = streamView;
        this.context = context;
        trades = new BarsHandle(() -> streamView.series().trades());
        quotes = new BarsHandle(() -> streamView.series().quotes());
    }

    @Override
    public IntervalSource intervalSource() {
        return streamView.series();
    }

    @Override
    public String symbol() {
        return streamView.name();
    }

    @Override
    public Bars trades() {
        return trades;
    }

    @Override
    public Bars quotes() {
        return quotes;
    }

    @Override
    public Series bid() {
        return streamView.series().bid();
    }

    @Override
    public Series ask() {
        return streamView.series().ask();
    }

    @Override
    public BookView book() {
        return book;
    }

    @Override
    public double lastPrice() {
        return prices().toDouble(ledgerPosition().lastPrice());
    }

    @Override
    public boolean hasNewBar() {
        return streamView.series().primary().hasNewBar();
    }

    @Override
    public boolean hasBegun() {
        return streamView.series().hasBegun();
    }

    @Override
    public boolean hasEnded() {
        return streamView.status() == StreamStatusCode.ENDED;
    }

    @Override
    public boolean isReady() {
        return hasBegun() && context.graph.isWarm(streamView.id());
    }

    @Override
    public TradingStatus tradingStatus() {
        return context.lifecycle.status(streamView.id());
    }

    /** Its status, whatever data is being handled. */
    public TradingStatus standingStatus() {
        return context.lifecycle.standingStatus(streamView.id());
    }

    @Override
    public ZoneId zone() {
        return ledgerPosition().terms().zone();
    }

    @Override
    public double tick() {
        return prices().toDouble(ledgerPosition().tickAt(ledgerPosition().lastPrice()));
    }

    @Override
    public double lot() {
        return quantities().toDouble(ledgerPosition().lot());
    }

    @Override
    public double minQuantity() {
        final VenueTerms terms = ledgerPosition().venueTerms();
        return terms == null ? lot() : quantities().toDouble(Math.max(terms.minQuantity(), terms.lot()));
    }

    @Override
    public double minNotional() {
        final VenueTerms terms = ledgerPosition().venueTerms();
        return terms == null ? 0 : ledgerPosition().terms().precision().money().toDouble(terms.minNotional());
    }

    @Override
    public boolean isFlat() {
        return ledgerPosition()
                .isDust(Math.abs(ledgerPosition().quantity()), ledgerPosition().lastPrice());
    }

    @Override
    public double multiplier() {
        return ledgerPosition().terms().contract().multiplier().doubleValue();
    }

    @Override
    public double roundToTick(double price) {
        final long scaled = prices().of(price);
        return scaled == Decimals.NONE
                ? price
                : prices().toDouble(Terms.roundTo(scaled, ledgerPosition().tickAt(scaled)));
    }

    @Override
    public double roundToLot(double quantity) {
        final long scaled = quantities().of(quantity);
        return scaled == Decimals.NONE
                ? quantity
                : quantities().toDouble(scaled - scaled % ledgerPosition().lot());
    }

    @Override
    public double position() {
        return quantities().toDouble(ledgerPosition().quantity());
    }

    @Override
    public double entryPrice() {
        return ledgerPosition()
                        .terms()
                        .precision()
                        .money()
                        .toDouble(ledgerPosition().cost())
                / (position() * multiplier());
    }

    @Override
    public double netProfit() {
        return ledgerPosition().terms().precision().money().toDouble(context.ledger.netProfit(ledgerPosition()));
    }

    @Override
    public long buy(double quantity) {
        return toBuy(quantity).send();
    }

    @Override
    public long sell(double quantity) {
        return toSell(quantity).send();
    }

    @Override
    public Ticket toBuy(double quantity) {
        return context.ticket.begin(ledgerPosition(), Side.BUY, quantities().of(quantity));
    }

    @Override
    public Ticket toSell(double quantity) {
        return context.ticket.begin(ledgerPosition(), Side.SELL, quantities().of(quantity));
    }

    @Override
    public long targetPosition(double quantity) {
        final long target = quantities().of(quantity);
        if (target == Decimals.NONE) {
            return buy(quantity);
        }
        return trade(Math.subtractExact(target, ledgerPosition().expected()), "");
    }

    @Override
    public long flatten() {
        return flatten("");
    }

    @Override
    public long flatten(String tag) {
        context.orderManager.cancelAll(ledgerPosition(), false);
        return trade(-ledgerPosition().expected(), tag);
    }

    @Override
    public void cancelAll() {
        context.orderManager.cancelAll(ledgerPosition(), true);
    }

    @Override
    public void plot(String name, double value) {
        context.plots.plot(streamView.id(), name, value);
    }

    /** Not by identity, so that a strategy's {@code HashMap} of instruments iterates alike on every run. */
    @Override
    public int hashCode() {
        return streamView.hashCode();
    }

    @Override
    public String toString() {
        return symbol();
    }

    Position ledgerPosition() {
        if (position == null) {
            streamView.series();
            position = context.ledger.account().position(streamView.id());
        }
        return position;
    }

    public Scale prices() {
        return ledgerPosition().terms().precision().price();
    }

    public Scale quantities() {
        return ledgerPosition().terms().precision().quantity();
    }

    private long trade(long change, String tag) {
        final Position held = ledgerPosition();
        final Side side = change > 0 ? Side.BUY : Side.SELL;
        long size = held.inVenueLots(Math.abs(change));
        if (held.venueTerms() != null && size != held.reducible(side)) {
            // A fee can take the position off the lot, and then no order can meet the target exactly.
            size -= size % held.lot();
        }
        return held.isDust(size, held.lastPrice())
                ? 0
                : context.ticket.begin(held, side, size).tag(tag).send();
    }
}

package io.reprise.core.internal.strategy;

import io.reprise.api.Bars;
import io.reprise.api.Instrument;
import io.reprise.api.Series;
import io.reprise.api.Side;
import io.reprise.api.Ticket;
import io.reprise.core.internal.ledger.Position;
import io.reprise.core.internal.math.Decimals;
import io.reprise.core.internal.math.Scale;
import io.reprise.core.internal.series.BarsHandle;
import io.reprise.core.internal.series.Pace;
import org.jspecify.annotations.Nullable;

/** A strategy's view of an instrument: its series, its position, and the way to the order desk. */
public final class InstrumentView extends BarsHandle implements Instrument {
    private final Channel channel;
    private final Context context;
    private final BookView book = new BookView(this);
    private final Bars trades;
    private final Bars quotes;
    private @Nullable Position position;

    InstrumentView(Channel channel, Context context) {
        super(() -> channel.series().primary());
        this.channel = channel;
        this.context = context;
        trades = new BarsHandle(() -> channel.series().trades());
        quotes = new BarsHandle(() -> channel.series().quotes());
    }

    @Override
    public Pace pace() {
        return channel.series().pace();
    }

    @Override
    public String symbol() {
        return channel.name();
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
        return channel.series().bid();
    }

    @Override
    public Series ask() {
        return channel.series().ask();
    }

    @Override
    public BookView book() {
        return book;
    }

    @Override
    public double lastPrice() {
        return prices().toDouble(held().lastPrice());
    }

    @Override
    public double tick() {
        return prices().toDouble(held().terms().tick());
    }

    @Override
    public double lot() {
        return quantities().toDouble(held().terms().lot());
    }

    @Override
    public double multiplier() {
        return held().terms().contract().multiplier().doubleValue();
    }

    @Override
    public double roundToTick(double price) {
        final long scaled = prices().of(price);
        return scaled == Decimals.NONE
                ? price
                : prices().toDouble(held().terms().roundToTick(scaled));
    }

    @Override
    public double roundToLot(double quantity) {
        final long scaled = quantities().of(quantity);
        return scaled == Decimals.NONE
                ? quantity
                : quantities().toDouble(scaled - scaled % held().terms().lot());
    }

    @Override
    public double position() {
        return quantities().toDouble(held().quantity());
    }

    @Override
    public double entryPrice() {
        return held().terms().precision().money().toDouble(held().cost()) / (position() * multiplier());
    }

    @Override
    public double netProfit() {
        return held().terms()
                .precision()
                .money()
                .toDouble(context.ledger().account().convert(held(), held().netProfit()));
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
        return context.ticket().begin(held(), Side.BUY, quantities().of(quantity));
    }

    @Override
    public Ticket toSell(double quantity) {
        return context.ticket().begin(held(), Side.SELL, quantities().of(quantity));
    }

    @Override
    public long targetPosition(double quantity) {
        final long target = quantities().of(quantity);
        if (target == Decimals.NONE) {
            return buy(quantity);
        }
        return trade(Math.subtractExact(target, held().expected()), "");
    }

    @Override
    public long flatten() {
        return flatten("");
    }

    @Override
    public long flatten(String tag) {
        context.desk().cancelAll(held(), false);
        return trade(-held().expected(), tag);
    }

    @Override
    public void cancelAll() {
        context.desk().cancelAll(held(), true);
    }

    @Override
    public void plot(String name, double value) {
        context.plots().plot(channel.id(), name, value);
    }

    /** Not by identity, so that a strategy's {@code HashMap} of instruments iterates alike on every run. */
    @Override
    public int hashCode() {
        return channel.hashCode();
    }

    @Override
    public String toString() {
        return symbol();
    }

    Position held() {
        if (position == null) {
            channel.series();
            position = context.ledger().account().position(channel.id());
        }
        return position;
    }

    Scale prices() {
        return held().terms().precision().price();
    }

    Scale quantities() {
        return held().terms().precision().quantity();
    }

    private long trade(long change, String tag) {
        return change == 0
                ? 0
                : context.ticket()
                        .begin(held(), change > 0 ? Side.BUY : Side.SELL, Math.abs(change))
                        .tag(tag)
                        .send();
    }
}

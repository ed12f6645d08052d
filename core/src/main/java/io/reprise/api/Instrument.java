package io.reprise.api;

import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * Something that can be traded. As {@link Bars} it is its bars if it has any; else each trade, or else each quote's mid,
 * counts as a bar of one price. Quantities and prices are read to the configured decimals, 8 by default.
 */
public interface Instrument extends Bars {
    String symbol();

    /** Each trade as a bar of one price. {@code trades().resample(Duration.ofMinutes(1))} builds minute bars. */
    Bars trades();

    /** The mid after each quote or book update, as a bar of one price and no volume. */
    Bars quotes();

    /** The best bid after each quote or book update. */
    Series bid();

    Series ask();

    Book book();

    /** The latest close, trade or mid, at which the position is marked; NaN before the first. */
    double lastPrice();

    /**
     * Whether it has had a bar since the interval before the latest. If not, its series and conditions still show their
     * last values, so a crossing would be acted on twice.
     */
    default boolean hasNewBar() {
        return true;
    }

    /** Whether it has had any data. */
    default boolean hasBegun() {
        return !Double.isNaN(lastPrice());
    }

    /** Whether a backtest has passed the date of its last record. It is false on that date, and always in a live run. */
    default boolean hasEnded() {
        return false;
    }

    /** Whether it has begun, and every declared series that follows it alone has a value. */
    default boolean isReady() {
        return hasBegun();
    }

    /** Whether it can be traded now, and if not, why. {@code onTradingStatus} hears each change. */
    default TradingStatus tradingStatus() {
        return TradingStatus.TRADING;
    }

    /** Whether an order that is sent now would leave, if it passed the risk checks. */
    default boolean canTrade() {
        return tradingStatus() == TradingStatus.TRADING;
    }

    /** The zone of its dates: the configured one, or else its data's. Daily bars with no session keep their data's. */
    default ZoneId zone() {
        return ZoneOffset.UTC;
    }

    /** The least step of a price. Where a venue's depends on the price, it is that at the last price. */
    double tick();

    /** The least step of a quantity. */
    double lot();

    /** The least quantity of an order: the lot, or more if the venue says so. */
    default double minQuantity() {
        return lot();
    }

    /** The least that the venue wants an order to be worth, in the instrument's currency; or 0. */
    default double minNotional() {
        return 0;
    }

    double multiplier();

    /** The nearest price on the tick. */
    double roundToTick(double price);

    /** The nearest multiple of the lot towards zero. */
    double roundToLot(double quantity);

    /** The quantity held: negative when short. */
    double position();

    /** Whether nothing is held, or only dust: a rest that is too small for the venue to take an order for. */
    default boolean isFlat() {
        return position() == 0;
    }

    /** The average price paid for the position; NaN when flat. */
    double entryPrice();

    /** Realised and unrealised profit after fees, in the account's currency. */
    double netProfit();

    /** Sends a market order, and returns its id. */
    long buy(double quantity);

    long sell(double quantity);

    /** Begins any other order. */
    Ticket toBuy(double quantity);

    Ticket toSell(double quantity);

    /**
     * Sends one market order for the difference between {@code quantity} and the position, counting working market and
     * limit orders as if they had filled. Stops, a bracket's exits and orders being cancelled do not count. Where the venue has stated its terms, the
     * order is rounded down to the lot, and none is sent for dust.
     *
     * @return the order's id, or 0 if none was needed
     */
    long targetPosition(double quantity);

    /**
     * Cancels every resting order, and sends one market order for what would be left after the working market orders.
     *
     * @return the order's id, or 0 if none was needed
     */
    long flatten();

    /** As {@link #flatten()}, with a tag on the order. */
    long flatten(String tag);

    void cancelAll();

    /** Notes a value for the report, where it is drawn with this instrument. */
    void plot(String name, double value);
}

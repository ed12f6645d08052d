package io.reprise.core.spi.ledger;

import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.codecs.SplitDecoder;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.config.VenueTerms;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Exact;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * What the run holds of one instrument, what is working, and its latest prices. Amounts are scaled, and money is in the
 * instrument's currency. A stream that cannot be traded has one too, which stays flat.
 */
public final class Position {
    private static final double NEAR_OVERFLOW = Long.MAX_VALUE / 1000.0;

    private final int stream;
    private final Terms terms;
    private final OrderBook book;
    private final boolean tradable;
    private long lastPrice = Decimals.NONE;
    private long marketPrice = Decimals.NONE;
    private long lastTrade = Decimals.NONE;
    private long quantity;

    /** What the open quantity cost, with its sign. */
    private long cost;

    /** Up to this price, the position is worth far less than a {@code long} can hold. */
    private long safePrice = Long.MAX_VALUE;

    private long realised;
    private long fees;
    private long dividends;
    private long adoptedCost;
    private long buyQuantity;
    private long buyCapital;
    private long sellQuantity;
    private long sellCapital;
    private long buyCancelling;
    private long sellCancelling;
    private long intended;

    /** By {@link #indexOf}: the quantities of market and market-on-close orders that are not being cancelled. */
    private final long[] atMarket = new long[4];

    private int exits;
    private int reduceOnlyOrders;
    /** Null unless the venue has stated them. */
    private @Nullable VenueTerms venueTerms;

    /** The venue's current or next session; both 0 unless it has stated one. */
    private long sessionOpen;

    private long sessionClose;

    /** How much of its base asset the account holds outside the run's positions. */
    long setAside;

    /** The part of its cash flow that stands for fees in other assets, and never moved in its currency at the venue. */
    long unsettled;

    private @Nullable OrderState oldest;
    private @Nullable OrderState newest;

    /** Owned by the account: this position's shares of its totals, and whether they are out of date. */
    long countedProfit;

    long countedExposure;
    long countedFreed;
    long countedFreedByClose;
    boolean stale;

    /** Owned by the account: whose price converts this one's currency, and whether this converts another's. */
    @Nullable
    Position rate;

    boolean inverseRate;
    boolean foreign;
    boolean givesRate;

    Position(int stream, Terms terms) {
        this.stream = stream;
        this.terms = terms;
        book = new OrderBook(terms.precision());
        tradable = terms.info().tradable();
    }

    /** The price at which a working order ties up capital: its own, or else the market's, or 0 before there is one. */
    public static long valuationPrice(long limit, long stop, long market) {
        final long price = limit != Decimals.NONE ? limit : stop != Decimals.NONE ? stop : market;
        return price == Decimals.NONE ? 0 : price;
    }

    public int stream() {
        return stream;
    }

    public Terms terms() {
        return terms;
    }

    public @Nullable VenueTerms venueTerms() {
        return venueTerms;
    }

    /** The least step of a price at this level, by the configuration and the venue together. */
    public long tickAt(long price) {
        return venueTerms == null ? terms.tick() : venueTerms.tickAt(price, terms.tick());
    }

    /** The least step of a quantity, by the configuration and the venue together. */
    public long lot() {
        return venueTerms == null ? terms.lot() : venueTerms.lot();
    }

    /** A size, rounded down to the venue's own lot if it has one. */
    public long inVenueLots(long size) {
        return venueTerms == null ? size : size - size % venueTerms.venueLot();
    }

    /** Whether the venue takes no order for as little as this. With no price, only the quantity is judged. */
    public boolean isDust(long size, long price) {
        if (venueTerms == null) {
            return size == 0;
        }
        final long lots = inVenueLots(size);
        return lots == 0
                || lots < venueTerms.minQuantity()
                || (price != Decimals.NONE
                        && terms.roughNotional(price, lots) < 2.0 * venueTerms.minNotional()
                        && Math.abs(terms.notional(price, lots)) < venueTerms.minNotional());
    }

    public boolean isFraction(long size) {
        return size % terms.precision().quantity().one() != 0;
    }

    /** What it is a balance of; or empty. */
    public String baseAsset() {
        return venueTerms == null ? "" : venueTerms.baseAsset();
    }

    /** What it accounts for of the venue's balance in an asset: as what it holds, or as what it has paid and brought in. */
    public BigDecimal balanceOf(String asset) {
        if (baseAsset().equals(asset)) {
            return terms.precision().quantity().toDecimal(Math.addExact(quantity, setAside));
        }
        return terms.currency().equals(asset)
                ? terms.precision().money().toDecimal(cashFlow() - unsettled)
                : BigDecimal.ZERO;
    }

    public boolean hasVenueSession() {
        return sessionClose != 0;
    }

    public long sessionOpen() {
        return sessionOpen;
    }

    public long sessionClose() {
        return sessionClose;
    }

    public OrderBook book() {
        return book;
    }

    /** The latest close, trade or mid, or {@link Decimals#NONE}. */
    public long lastPrice() {
        return lastPrice;
    }

    /** The market's latest trade, or {@link Decimals#NONE}. */
    public long lastTrade() {
        return lastTrade;
    }

    /** Negative when short. */
    public long quantity() {
        return quantity;
    }

    public long cost() {
        return cost;
    }

    /** The average price of the open quantity, rounded; or null if there is none. */
    public @Nullable BigDecimal averagePrice() {
        if (quantity == 0) {
            return null;
        }
        final Precision precision = terms.precision();
        final BigDecimal units = precision
                .quantity()
                .toDecimal(quantity)
                .multiply(terms.contract().multiplier());
        return precision.money().toDecimal(cost).divide(units, precision.price().decimals(), RoundingMode.HALF_EVEN);
    }

    /** Before fees and dividends. */
    public long realised() {
        return realised;
    }

    public long unrealised() {
        return unrealisedAt(lastPrice);
    }

    private long unrealisedAt(long price) {
        return quantity == 0 ? 0 : Math.subtractExact(terms.notional(price, quantity), cost);
    }

    public long fees() {
        return fees;
    }

    public long dividends() {
        return dividends;
    }

    public long netProfit() {
        return netProfitAt(lastPrice);
    }

    public long netProfitAt(long price) {
        return Math.addExact(closedProfit(), unrealisedAt(price));
    }

    /** The last price in the data. It differs from {@link #lastPrice} only between a fill and the next bar. */
    public long marketPrice() {
        return marketPrice == Decimals.NONE ? lastPrice : marketPrice;
    }

    /** As {@link #netProfit}, at the {@link #marketPrice}. */
    public long netProfitAtMarket() {
        return netProfitAt(marketPrice());
    }

    /** Whether it is tradable, in another currency than the account's. */
    public boolean isForeign() {
        return foreign;
    }

    /** How much an order on this side can fill before the position is flat. */
    public long reducible(Side side) {
        return inVenueLots(Math.max(0, -side.sign() * quantity));
    }

    /** As {@link #reducible}, once the working market orders of both sides have filled. */
    public long reducibleAfterMarketOrders(Side side) {
        return inVenueLots(Math.max(0, -side.sign() * quantity + atMarket(side.opposite()) - atMarket(side)));
    }

    /** What the market orders of one side have yet to fill, but for those being cancelled. */
    public long atMarket(Side side) {
        return atMarket[indexOf(side, false)];
    }

    /** How much of the position the working market orders will close; with {@code onClose}, market-on-close ones too. */
    public long closing(boolean onClose) {
        final Side side = quantity > 0 ? Side.SELL : Side.BUY;
        return Math.min(
                Math.abs(quantity), atMarket[indexOf(side, false)] + (onClose ? atMarket[indexOf(side, true)] : 0));
    }

    /** Whether its venue has said that it takes no short sale. */
    public boolean forbidsShortSales() {
        final VenueTerms stated = venueTerms();
        return stated != null && !stated.shortSales();
    }

    /** Whether an active order is a bracket's exit. */
    public boolean hasExits() {
        return exits > 0;
    }

    public boolean hasReduceOnlyOrders() {
        return reduceOnlyOrders > 0;
    }

    /** What the working orders of one side could add up to. */
    public long working(Side side) {
        return side == Side.BUY ? buyQuantity : sellQuantity;
    }

    /** As {@link #working}, without the orders that are being cancelled. */
    public long uncancelled(Side side) {
        return working(side) - (side == Side.BUY ? buyCancelling : sellCancelling);
    }

    /** The position once the market and limit orders have filled, but for a bracket's exits and any being cancelled. */
    public long expected() {
        return Math.addExact(quantity, intended);
    }

    /** The first of its active orders; {@link OrderState#next} leads to the rest. */
    public @Nullable OrderState oldestOrder() {
        return oldest;
    }

    /**
     * The capital tied up if all the buys fill, or all the sells, whichever is more.
     *
     * @param closed how much of the position working orders have closed by then
     */
    long exposure(long closed) {
        return exposure(Side.BUY, 0, 0, closed);
    }

    /** The same, with so much more on one side. */
    public long exposure(Side side, long moreQuantity, long moreCapital, long closed) {
        final boolean buy = side == Side.BUY;
        return Math.max(
                sideExposure(
                        quantity > 0 ? quantity - closed : quantity,
                        Math.addExact(buyQuantity, buy ? moreQuantity : 0),
                        Math.addExact(buyCapital, buy ? moreCapital : 0)),
                sideExposure(
                        quantity < 0 ? -quantity - closed : -quantity,
                        Math.addExact(sellQuantity, buy ? 0 : moreQuantity),
                        Math.addExact(sellCapital, buy ? 0 : moreCapital)));
    }

    /** What it has added to cash. Shares are paid for; a future's cost never leaves the account. */
    long cashFlow() {
        return terms.isMargined()
                ? closedProfit()
                : Math.addExact(closedProfit(), Math.subtractExact(adoptedCost, cost));
    }

    /** What it added to the opening equity. */
    long openingValue() {
        return terms.isMargined() ? 0 : adoptedCost;
    }

    /** Whether the account needs its price. */
    boolean isPriced() {
        return tradable || givesRate;
    }

    boolean isNearOverflow() {
        return lastPrice > safePrice || lastPrice < -safePrice;
    }

    void mark(long price) {
        lastPrice = price;
        marketPrice = price;
    }

    void markAtFill(long price) {
        lastPrice = price;
    }

    void traded(long price) {
        lastTrade = price;
    }

    void adopt(long held, long price) {
        fill(held, price, 0);
        adoptedCost = cost;
        lastPrice = price;
    }

    void inherit(long held, long exactCost) {
        hold(held);
        cost = exactCost;
        adoptedCost = exactCost;
    }

    /** The notional is rounded once. A part that closes takes its share of it, and of the cost, so nothing leaks. */
    void fill(long signedQuantity, long price, long fee) {
        final long notional = terms.notional(price, signedQuantity);
        final long size = Math.abs(signedQuantity);
        final long closing = (quantity ^ signedQuantity) < 0 ? Math.min(size, Math.abs(quantity)) : 0;
        final long closed = closing == 0
                ? 0
                : Math.addExact(Exact.mulDiv(notional, closing, size), Exact.mulDiv(cost, closing, Math.abs(quantity)));
        realised = Math.subtractExact(realised, closed);
        cost = Math.addExact(cost, Math.subtractExact(notional, closed));
        hold(Math.addExact(quantity, signedQuantity));
        fees = Math.addExact(fees, fee);
    }

    void split(SplitDecoder split) {
        final long kept = terms.splitQuantity(quantity, split);
        if (terms.keepsWhole(quantity)) {
            sellFraction(kept, split);
        } else if (kept == 0) {
            realised -= cost;
            cost = 0;
        }
        hold(kept);
        lastPrice = restated(lastPrice, split);
        marketPrice = restated(marketPrice, split);
        lastTrade = terms.restatesLastTrade() ? restated(lastTrade, split) : lastTrade;
    }

    /** Sells, at the last price, the part of the position that a split leaves as a fraction of a share. */
    private void sellFraction(long kept, SplitDecoder split) {
        final BigDecimal whole = BigDecimal.valueOf(quantity).multiply(BigDecimal.valueOf(split.newShares()));
        final BigDecimal sold =
                whole.subtract(BigDecimal.valueOf(kept).multiply(BigDecimal.valueOf(split.oldShares())));
        if (sold.signum() != 0) {
            final long costOfSold = share(cost, sold, whole);
            realised =
                    Math.addExact(realised, share(terms.notional(marketPrice(), quantity), sold, whole) - costOfSold);
            cost -= costOfSold;
        }
    }

    private static long share(long amount, BigDecimal part, BigDecimal whole) {
        return BigDecimal.valueOf(amount)
                .multiply(part)
                .divide(whole, 0, RoundingMode.HALF_EVEN)
                .longValueExact();
    }

    void dividend(long amount) {
        receive(terms.notional(amount, quantity));
    }

    /** Books a dividend on the whole position. */
    void receive(long money) {
        dividends = Math.addExact(dividends, money);
    }

    void venueTerms(VenueTerms stated) {
        venueTerms = stated;
    }

    void session(long open, long close) {
        sessionOpen = open;
        sessionClose = close;
    }

    /** Replaces an order's share of the working totals. */
    void reserve(OrderState order, long reservedQuantity, long reservedCapital) {
        count(order, -1);
        order.reservedQuantity = reservedQuantity;
        order.reservedCapital = reservedCapital;
        order.reservedCancelling = order.pendingCancel != 0;
        count(order, 1);
    }

    void link(OrderState order, boolean active) {
        order.linked = active;
        final int change = active ? 1 : -1;
        exits += order.parent != 0 ? change : 0;
        reduceOnlyOrders += order.reduceOnly ? change : 0;
        if (active) {
            join(newest, order);
            join(order, null);
        } else {
            join(order.previous, order.next);
        }
    }

    private static int indexOf(Side side, boolean onClose) {
        return (side == Side.BUY ? 0 : 1) + (onClose ? 2 : 0);
    }

    private static long restated(long price, SplitDecoder split) {
        return price == Decimals.NONE ? price : Exact.mulDiv(price, split.oldShares(), split.newShares());
    }

    private void hold(long held) {
        quantity = held;
        safePrice = (long) (NEAR_OVERFLOW / terms.roughNotional(1, held));
    }

    private void count(OrderState order, int sign) {
        final long size = sign * order.reservedQuantity;
        final long cancelling = order.reservedCancelling ? size : 0;
        if (order.side == Side.BUY) {
            buyQuantity = Math.addExact(buyQuantity, size);
            buyCapital = Math.addExact(buyCapital, sign * order.reservedCapital);
            buyCancelling += cancelling;
        } else {
            sellQuantity = Math.addExact(sellQuantity, size);
            sellCapital = Math.addExact(sellCapital, sign * order.reservedCapital);
            sellCancelling += cancelling;
        }
        if (order.type == OrderType.MARKET || order.type == OrderType.MARKET_ON_CLOSE) {
            atMarket[indexOf(order.side, order.type == OrderType.MARKET_ON_CLOSE)] += size - cancelling;
        }
        if (order.stop == Decimals.NONE && order.type != OrderType.TRAILING_STOP) {
            intended += order.side.sign() * (size - cancelling);
        }
    }

    private void join(@Nullable OrderState older, @Nullable OrderState younger) {
        if (older == null) {
            oldest = younger;
        } else {
            older.next = younger;
        }
        if (younger == null) {
            newest = older;
        } else {
            younger.previous = older;
        }
    }

    private long closedProfit() {
        return Math.addExact(Math.subtractExact(realised, fees), dividends);
    }

    /** @param held the position, positive if it lies on the same side as the orders */
    private long sideExposure(long held, long workingQuantity, long workingCapital) {
        if (held >= 0) {
            return Math.addExact(held == 0 ? 0 : terms.capital(lastPrice, held), workingCapital);
        }
        final long beyondFlat = workingQuantity + held;
        return beyondFlat <= 0 ? 0 : Exact.mulDiv(workingCapital, beyondFlat, workingQuantity);
    }
}

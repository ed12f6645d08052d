package io.reprise.live.internal.worked;

import io.reprise.api.OrderStatus;
import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import org.jspecify.annotations.Nullable;

/** An order that the engine holds back from the venue, or whose link to another it works. Amounts are scaled. */
final class Leg {
    /** A market-on-close order goes as a market order this long before the close. */
    private static final long BEFORE_CLOSE = 10 * Times.SECOND;

    final OrderState order;

    /** Its {@code NewOrder}; or null if it went to the venue as it was, before it was given a partner. */
    final @Nullable Event decision;

    @Nullable
    OrderState entry;

    @Nullable
    OrderState partner;

    boolean held;
    boolean released;

    /** The quantity that it was last given, with what its partner had filled by then. */
    long share;

    /** What its partner had filled when it was last replaced. */
    long partnerFilled;

    /** When it was last asked to cancel. */
    long cancelledAt = Times.DAWN;

    private final long trail;
    private final long expiry;
    private final long close;
    private boolean touched;
    private long best = Decimals.NONE;
    private long watchingSince = Times.NEVER;
    private boolean hasSeenBar;

    Leg(OrderState order, @Nullable Event decision) {
        this.order = order;
        this.decision = decision;
        order.pin();
        share = order.wantedQuantity();
        final NewOrderDecoder in = decision == null ? null : decision.as(new NewOrderDecoder());
        trail = in == null
                ? Decimals.NONE
                : order.position().terms().precision().price().of(in.trail());
        expiry = in == null ? Times.NEVER : in.expiry();
        final TradingDays days = order.position().terms().days();
        final long today = days.close(days.dateOf(order.time()));
        close = today > order.time() ? today : days.close(days.dateOf(today + Times.DAY / 2));
    }

    /** An exit sleeps until its entry has filled. */
    boolean isAwake() {
        return entry == null || entry.filled() > 0;
    }

    boolean hasExpired(long now) {
        final boolean forADay = order.timeInForce() == TimeInForce.DAY || order.type() == OrderType.MARKET_ON_CLOSE;
        return !touched && now >= (forADay ? Math.min(close, expiry) : expiry);
    }

    /** Whether the market, or the time, has come to it. */
    boolean isDue(long now) {
        return order.type() == OrderType.MARKET_ON_CLOSE ? now >= close - BEFORE_CLOSE : touched;
    }

    OrderTypeCode typeWhenDue() {
        return order.limit() == Decimals.NONE ? OrderTypeCode.MARKET : OrderTypeCode.LIMIT;
    }

    /** The most that it may be for, with what it has filled, given its entry and its partner. */
    long ceiling() {
        final long taken = partner == null ? 0 : partner.filled();
        if (entry != null) {
            return (entry.isActive() ? entry.quantity() : entry.filled()) - taken;
        }
        if (partner != null
                && taken > 0
                && (partner.side() != order.side() || partner.status() == OrderStatus.FILLED)) {
            return 0;
        }
        return taken > partnerFilled || !held ? share - taken : order.wantedQuantity();
    }

    /** A bar that was under way when the terms changed may have had its high and low before that. */
    void onReplaced(long time) {
        watchingSince = Math.max(watchingSince, time);
        hasSeenBar = false;
    }

    /** Meets the latest price. Once it has been reached it stays so, whatever the market does next. */
    void watch(long now) {
        if (watchingSince == Times.NEVER) {
            watchingSince = now;
        }
        see(price());
    }

    /** The worse extreme is tried before a trailing stop moves, since a bar hides their order. */
    void watchBar(long start, long low, long high) {
        if (watchingSince != Times.NEVER && (hasSeenBar || start >= watchingSince)) {
            see(order.side() == Side.BUY ? high : low);
            follow(order.side() == Side.BUY ? low : high);
            if (order.type() == OrderType.LIMIT) {
                see(order.side() == Side.BUY ? low : high);
            }
        }
        hasSeenBar = watchingSince != Times.NEVER;
    }

    private void see(long price) {
        if (price == Decimals.NONE) {
            return;
        }
        follow(price);
        final int sign = order.side().sign();
        touched |= switch (order.type()) {
            case STOP, STOP_LIMIT -> sign * Long.compare(price, order.stop()) >= 0;
            case TRAILING_STOP -> sign * (price - best) >= trail;
            case LIMIT -> sign * Long.compare(price, order.limit()) <= 0;
            case MARKET, MARKET_ON_CLOSE -> false;
        };
    }

    private void follow(long price) {
        if (best == Decimals.NONE || order.side().sign() * Long.compare(price, best) < 0) {
            best = price;
        }
    }

    /** The last trade if there has been one; else the price that it would take; else the close. */
    private long price() {
        final Position position = order.position();
        final StreamInfo info = position.terms().info();
        if (position.lastTrade() != Decimals.NONE) {
            return position.lastTrade();
        }
        if (info.has(StreamInfo.Content.QUOTES) || info.has(StreamInfo.Content.DEPTH)) {
            return (order.side() == Side.BUY
                            ? position.book().asks()
                            : position.book().bids())
                    .best();
        }
        return position.lastPrice();
    }
}

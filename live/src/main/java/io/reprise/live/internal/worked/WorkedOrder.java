package io.reprise.live.internal.worked;

import io.reprise.api.OrderStatus;
import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.codecs.Bool;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.ReversalInheritedEncoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.WorkInheritedDecoder;
import io.reprise.codecs.WorkInheritedEncoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.config.VenueTerms;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The state of an order that the engine holds back, or whose bracket or OCO link it works. Amounts are scaled. */
final class WorkedOrder {
    /** A market-on-close order goes as a market order this long before the close. */
    private static final long BEFORE_CLOSE = 10 * Times.SECOND;

    final OrderState order;

    /** Its {@code NewOrder}; or null if it went to the venue as it was, before it was given a partner. */
    final @Nullable Event decision;

    /** Whether it must not fill beyond the position. */
    final boolean guarded;

    /** Whether it is a market-on-close order that does not wait for a later close. */
    final boolean forOneClose;

    @Nullable
    OrderState entry;

    @Nullable
    OrderState partner;

    boolean held;
    boolean released;

    /** Its quantity as last requested, plus what its partner had filled by then. */
    long allocation;

    /** What its partner had filled when it was last replaced. */
    long partnerFilled;

    long cancelRequestedAt = Times.EARLIEST;

    /** Whether it has gone to the venue as a market order. */
    boolean releasedAtMarket;

    /** Of a bracket's exit: how much of its entry it no longer covers, because other orders have closed that. */
    long cut;

    /** When a day order ends, or a market-on-close order is to fill; {@link Times#NEVER} while that is not known. */
    long close;

    /** Whether it opens a position, and waits for earlier orders to close the one that there is. */
    boolean reverses;

    private final long trail;
    private final long expiry;

    private boolean triggered;
    private long best = Decimals.NONE;
    private long watchingSince = Times.NEVER;
    private boolean hasSeenBar;

    WorkedOrder(OrderState order, @Nullable Event decision, Config config) {
        this.order = order;
        this.decision = decision;
        guarded = order.isGuarded(config.forbidsShortFills() || order.position().forbidsShortSales());
        forOneClose =
                order.type() == OrderType.MARKET_ON_CLOSE && config.rules().has(Rules.Correction.SAME_DAY_CLOSE);
        order.pin();
        allocation = order.requestedQuantity();
        final NewOrderDecoder in = decision == null ? null : decision.as(new NewOrderDecoder());
        trail = in == null
                ? Decimals.NONE
                : order.position().terms().precision().price().of(in.trail());
        expiry = in == null ? Times.NEVER : in.expiry();
        final TradingDays days = order.position().terms().days();
        final long today = days.close(days.dateOf(order.time()));
        close = today > order.time() ? today : days.close(days.dateOf(today + Times.DAY / 2));
    }

    static boolean venueReplaces(OrderState order) {
        final VenueTerms terms = order.position().venueTerms();
        return terms == null || terms.replaces();
    }

    Stream<Event> handOver() {
        return reverses
                ? Stream.of(work(), EventWriter.encode(new ReversalInheritedEncoder(), out -> out.order(order.id())))
                : Stream.of(work());
    }

    private Event work() {
        final Precision precision = order.position().terms().precision();
        return EventWriter.encode(new WorkInheritedEncoder(), out -> {
            out.order(order.id()).entry(entry == null ? 0 : entry.id()).partner(partner == null ? 0 : partner.id());
            out.held(EnumCodes.of(held))
                    .released(EnumCodes.of(released))
                    .releasedAtMarket(EnumCodes.of(releasedAtMarket));
            out.triggered(EnumCodes.of(triggered)).hasSeenBar(EnumCodes.of(hasSeenBar));
            out.deadline(close).watchingSince(watchingSince).cancelRequestedAt(cancelRequestedAt);
            precision.price().put(out.bestPrice(), best);
            precision.quantity().put(out.allocation(), allocation);
            precision.quantity().put(out.partnerFilled(), partnerFilled);
            precision.quantity().put(out.cut(), cut);
        });
    }

    void inherit(WorkInheritedDecoder in, OrderStore orders) {
        final Precision precision = order.position().terms().precision();
        entry = orders.find(in.entry());
        partner = orders.find(in.partner());
        held = in.held() == Bool.TRUE;
        released = in.released() == Bool.TRUE;
        releasedAtMarket = in.releasedAtMarket() == Bool.TRUE;
        triggered = in.triggered() == Bool.TRUE;
        hasSeenBar = in.hasSeenBar() == Bool.TRUE;
        close = in.deadline();
        watchingSince = in.watchingSince();
        cancelRequestedAt = in.cancelRequestedAt();
        best = precision.price().of(in.bestPrice());
        allocation = precision.quantity().ofExactly(in.allocation());
        partnerFilled = precision.quantity().ofExactly(in.partnerFilled());
        cut = precision.quantity().ofExactly(in.cut());
    }

    /** A bracket's exit is armed once its entry has a fill that it covers. */
    boolean isArmed() {
        return entry == null || entry.filled() > cut;
    }

    long reducible() {
        return order.position().reducible(order.side());
    }

    boolean isHeldMarketOrder() {
        return held && order.type() == OrderType.MARKET;
    }

    /** It goes by the first session that closes after it was made, and follows any change of that one. */
    void onSession(long opens, long closes) {
        if (closes > order.time() && opens < close) {
            close = closes;
        }
    }

    /** Whether it is at a venue that was not told when it ends, and that time has come. */
    boolean hasOutlasted(long now) {
        return now >= (order.timeInForce() == TimeInForce.DAY ? close : expiry) && VenueTimeInForce.differs(order);
    }

    boolean hasMissedClose(long now) {
        return released && forOneClose && now >= close;
    }

    boolean hasExpired(long now) {
        final boolean forADay = order.timeInForce() == TimeInForce.DAY || order.type() == OrderType.MARKET_ON_CLOSE;
        return !triggered && now >= (forADay ? Math.min(close, expiry) : expiry);
    }

    /** Whether its trigger price, or for market-on-close its time, has been reached. */
    boolean isDue(long now) {
        return order.type() == OrderType.MARKET_ON_CLOSE ? now >= close - BEFORE_CLOSE : triggered;
    }

    OrderTypeCode typeWhenDue() {
        return order.limit() == Decimals.NONE ? OrderTypeCode.MARKET : OrderTypeCode.LIMIT;
    }

    /** The largest total quantity, including its own fills, that its entry and its partner allow. */
    long maxQuantity() {
        final long taken = partner == null ? 0 : partner.filled();
        if (entry != null) {
            return entry.netOfFees(entry.isActive() ? entry.quantity() : entry.filled()) - taken - cut;
        }
        if (partner != null
                && taken > 0
                && (partner.side() != order.side() || partner.status() == OrderStatus.FILLED)) {
            return 0;
        }
        return taken > partnerFilled || !held ? allocation - taken : order.requestedQuantity();
    }

    /** Comes just before the ledger restates the active orders. It leaves finished ones as they are, so links to those end here. */
    void onSplit(SplitDecoder split, long time) {
        final Terms terms = order.position().terms();
        final long most = maxQuantity();
        if (most > 0 && partner != null && !partner.isActive() && (entry == null || !entry.isActive())) {
            partner = null;
            entry = null;
            allocation = most;
            partnerFilled = 0;
        } else if (most > 0 && entry != null && !entry.isActive()) {
            entry = null;
            partnerFilled = partner == null ? 0 : partner.filled();
            allocation = most + partnerFilled;
        }
        allocation = terms.splitQuantity(allocation, split);
        partnerFilled = terms.splitQuantity(partnerFilled, split);
        cut = entry == null ? 0 : terms.splitQuantity(cut, split);
        best = terms.splitPrice(best, split);
        if (watchingSince != Times.NEVER) {
            onReplaced(time);
        }
    }

    /** Ignores the range of the current bar, whose high and low may be from before the replace. */
    void onReplaced(long time) {
        watchingSince = Math.max(watchingSince, time);
        hasSeenBar = false;
    }

    /** Checks the latest price. Once triggered, the order stays so whatever the market does next. */
    void onPrice(long now) {
        if (watchingSince == Times.NEVER) {
            watchingSince = now;
        }
        checkTrigger(price());
    }

    /** Checks the adverse extreme before a trailing stop moves, since a bar does not say which extreme came first. */
    void onBar(long start, long low, long high) {
        if (watchingSince != Times.NEVER && (hasSeenBar || start >= watchingSince)) {
            checkTrigger(order.side() == Side.BUY ? high : low);
            updateBest(order.side() == Side.BUY ? low : high);
            if (order.type() == OrderType.LIMIT) {
                checkTrigger(order.side() == Side.BUY ? low : high);
            }
        }
        hasSeenBar = watchingSince != Times.NEVER;
    }

    private void checkTrigger(long price) {
        if (price == Decimals.NONE) {
            return;
        }
        updateBest(price);
        final int sign = order.side().sign();
        triggered |= switch (order.type()) {
            case STOP, STOP_LIMIT -> sign * Long.compare(price, order.stop()) >= 0;
            case TRAILING_STOP ->
                sign * (price - best) >= (order.position().terms().restatesLastTrade() ? order.trail() : trail);
            case LIMIT -> sign * Long.compare(price, order.limit()) <= 0;
            case MARKET, MARKET_ON_CLOSE -> false;
        };
    }

    private void updateBest(long price) {
        if (best == Decimals.NONE || order.side().sign() * Long.compare(price, best) < 0) {
            best = price;
        }
    }

    /** The last trade if there is one; else the best price on the opposite side; else the last close. */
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

package io.reprise.live;

import io.reprise.api.RejectReason;
import io.reprise.api.Side;
import io.reprise.core.RepriseException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How a {@link Platform} speaks to its run. Any thread may call it, and calls take effect in the order in which they are
 * made. A call waits while the engine is behind, so do not hold a lock that the platform's own methods need. Once the
 * run has ended, calls do nothing. Data and fills allocate nothing.
 *
 * <p>Times are in nanoseconds since the epoch. Numbers are read as decimals of up to 15 digits, and NaN means none. A
 * call that makes no sense, such as one for a stream that was not subscribed to, throws {@link
 * IllegalArgumentException}. Every text may be journaled and shown, so keep secrets out of them.
 *
 * <p>Reprise implements this, and may add methods.
 */
public interface Feed {
    /** The venue can be reached, for data and for orders. */
    void connected(List<Listing> listings, Set<Feature> features);

    /** The connection is lost, or an attempt to make it has failed, and the platform is trying again. */
    void disconnected(String reason);

    /**
     * Trying again cannot help, as with a wrong password. The run stops as a crash would, and can be recovered. An open run
     * that has another platform goes on with that one.
     */
    void failed(String reason);

    /** As {@link #failed(String)}, but {@link Live#run} throws this, as for a full disk of the platform's own. */
    default void failedWith(RepriseException fault) {
        failed(String.valueOf(fault.getMessage()));
    }

    /** The data has come to its end, as a recording does. Once every platform's has, the run ends as a backtest would. */
    void ended();

    /** Trouble that does not end the connection. It is a warning, and the strategy hears it in {@code onError}. */
    void error(String text);

    /** All history, and all that was missed, has been delivered. */
    void caughtUp();

    /**
     * Journals a number of the platform's own, such as that of the venue's latest message, behind all that has been
     * delivered so far. Recovery hands back the latest for each key in {@link RunInfo#checkpoints}. Whatever came before
     * it is then in the journal, and whatever came after may be too.
     */
    void checkpoint(int key, long value);

    /**
     * As {@link #checkpoint(int, long)}, for a text, which comes back in {@link RunDetails#checkpoints}. A run holds up to
     * 100,000 for a platform, and a key and its value may each have 2,000 characters.
     *
     * @param value empty to remove the key
     */
    default void checkpoint(String key, String value) {}

    /**
     * Lets a new run that finds positions or orders in the account go on as on a shared one, with a warning, where it would
     * be refused. Say it before {@link #connected}. It is for a platform whose users have always been able to do so.
     */
    default void permitSharedAccount() {}

    /**
     * Answers {@link Platform#requestAccount}, as nearly as can be after the fills that it counts. Reprise asks again before
     * it believes a difference, so a fill in flight does no harm.
     *
     * @param holdings null if the venue cannot say: a new run then opens flat, and positions are not compared
     */
    void account(@Nullable Holdings holdings);

    /**
     * Answers {@link Platform#requestAccount} for a venue that keeps balances and not positions. Each instrument's {@link #terms}
     * must name its base asset and currency. The balance in the account's currency is the cash. Dust is no difference.
     *
     * @param balances by asset, with what open orders have locked; one that is left out is zero
     * @param prices the latest, by symbol. Only a new run needs them, to tell dust from a position and to adopt one
     */
    default void balances(Map<String, BigDecimal> balances, Map<String, BigDecimal> prices) {
        account(null);
    }

    /**
     * What the venue asks of the orders in an instrument. Say it before {@link #connected}, and again if it changes. A run keeps
     * the currency and the decimals that it opened with.
     */
    default void terms(String symbol, InstrumentTerms terms) {}

    /**
     * The session that is under way, or else the next. Say it after each {@link Platform#subscribe} and after each close. The
     * orders that the engine works end by it, and outside it an instrument's data is not stale.
     */
    default void session(int stream, long open, long close) {}

    /**
     * The account has changed with no order. It is booked once, however often it is said, and not at all if it came before the
     * run opened. Deliver what a run has missed oldest first.
     *
     * @param name the venue's name for the change: unique in the account, and the same when it is repeated
     * @param time when the venue booked it
     * @param amount negative if it left the account
     * @param asset such as {@code USD} or {@code BTC}; empty for the account's currency
     * @param symbol the instrument that it is for, or empty
     */
    default void cashChanged(
            CharSequence name, long time, CashChange kind, BigDecimal amount, String asset, String symbol) {}

    /**
     * Each {@code oldShares} have become {@code newShares}, in the position and in the working orders. Say it before any data at the
     * new prices. As with {@link #cashChanged}, it is booked once for each time, and not if it came before the run opened.
     */
    default void split(int stream, long time, long newShares, long oldShares) {}

    /**
     * Answers {@link Platform#requestOpenOrders}.
     *
     * @param orders null if the venue cannot say
     */
    default void openOrders(@Nullable List<OpenOrder> orders) {}

    /** The venue has halted trading in an instrument, until {@link #resumed} or the end of this connection. */
    default void halted(int stream, String reason) {}

    default void resumed(int stream) {}

    /** A finished bar. One that ends no later than the stream's latest is dropped as a repeat. */
    void bar(int stream, long start, long end, double open, double high, double low, double close, double volume);

    /** The top of the book. An empty side has no price. */
    void quote(int stream, long time, double bid, double ask, double bidSize, double askSize);

    /** @param aggressor the side that took, or null if that is unknown */
    void trade(int stream, long time, double price, double size, @Nullable Side aggressor);

    /**
     * Sets the size at each of some levels, as one change of the book. A size of 0 removes its level.
     *
     * @param snapshot whether the book is cleared first
     * @param levels how many entries of the three arrays count, up to 10,000
     */
    void depth(int stream, long time, boolean snapshot, int levels, Side[] sides, double[] prices, double[] sizes);

    /** A value for each of the listing's columns. */
    void row(int stream, long time, double[] values);

    /** The venue has taken an order. Like every report, it may come late, twice or out of order. */
    void accepted(long order);

    /**
     * @param execution the venue's name for this fill: unique within the order, and the same when it is repeated
     * @param fee in the instrument's currency
     */
    void filled(long order, CharSequence execution, long time, double quantity, double price, double fee);

    /**
     * A fill with exact numbers of up to 18 digits, and a fee in any asset. A fee in an instrument's {@linkplain
     * InstrumentTerms#withBaseAsset base asset} comes out of the position in it. Unlike the other form, this allocates.
     *
     * @param fee negative for a rebate
     * @param feeAsset such as {@code USD} or {@code BTC}; empty for the instrument's currency
     */
    default void filled(
            long order,
            CharSequence execution,
            long time,
            BigDecimal quantity,
            BigDecimal price,
            BigDecimal fee,
            String feeAsset) {
        filled(
                order,
                execution,
                time,
                quantity.doubleValue(),
                price.doubleValue(),
                feeAsset.isEmpty() ? fee.doubleValue() : 0);
        if (!feeAsset.isEmpty() && fee.signum() != 0) {
            error("a fee of " + fee.toPlainString() + " " + feeAsset + " on order " + order + " is not booked");
        }
    }

    /**
     * What the venue has filled of an order in all, as one of its reports or its status says. Give it after the fills that
     * it counts, and before the order's end. If it is more than the run has booked, the rest is booked as one fill with no
     * fee, at the price that gives the average. So never deliver a fill that an earlier total has counted. If it is less, the
     * run inquires, and stops the instrument if the totals go on differing.
     *
     * @param averagePrice null if the venue does not say
     */
    default void filledTotal(long order, BigDecimal quantity, @Nullable BigDecimal averagePrice) {}

    /**
     * Gives a fill new terms, or busts it. What is taken back counts as working again, so if the venue will not work it,
     * say {@link #cancelled} first.
     *
     * @param execution the correction's own name, as for a fill
     * @param corrects the name of the fill, or of an earlier correction of it
     * @param quantity 0 for a bust
     * @param fee NaN to keep the fee, which a bust then refunds
     */
    void corrected(
            long order,
            CharSequence execution,
            CharSequence corrects,
            long time,
            double quantity,
            double price,
            double fee);

    /** An order has been cancelled, whether or not that was asked for. */
    void cancelled(long order);

    void expired(long order);

    /** The venue has refused a new order. */
    void rejected(long order, RejectReason reason, String text);

    /**
     * An order's terms as the venue now has them.
     *
     * @param request the replace that this answers, or 0 if the venue made the change unasked
     * @param revision a number above 0 that rises with each change of this order, so that a late report changes nothing
     * @param quantity the whole, with what has filled
     */
    void replaced(long order, int request, int revision, double quantity, double limitPrice, double stopPrice);

    void cancelRejected(long order, int request, RejectReason reason, String text);

    void replaceRejected(long order, int request, RejectReason reason, String text);

    /**
     * Answers {@link Platform#inquire}: the venue has had the order. A platform that can learn the run's highest order at
     * the venue also says this of it unasked, before {@link #connected}. A run whose journal lacks that order then stops.
     *
     * @param request the latest cancel or replace of it that the venue has had, or 0. Later ones may be sent again
     */
    void known(long order, int request);

    /** Answers {@link Platform#inquire}: the venue has never had the order, and it is not on its way. It may be sent again. */
    void unknown(long order);

    /** A request for this order may or may not have taken effect, as after a time-out. The run inquires at once. */
    default void uncertain(long order) {}
}

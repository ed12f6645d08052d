package io.reprise.api;

import io.reprise.core.internal.dispatch.HandlerCall;
import io.reprise.core.internal.dispatch.HandlerDispatcher;
import io.reprise.core.internal.dispatch.StrategyContext;
import io.reprise.core.spi.ledger.Account;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A trading strategy. Extend it, declare series in {@code onPrepare}, and trade in {@code onNext}. An instance runs
 * once. To replay, it must take time from {@link #now()} and chance from {@link #random()}, and read nothing else from
 * outside. Times are nanoseconds since the epoch.
 */
public abstract class Strategy extends Handlers {
    private transient @Nullable StrategyContext context;

    protected Strategy() {}

    // The run

    public final String name() {
        return context().name();
    }

    /** Engine time. It stands still within a handler, and never goes back. */
    public final long now() {
        return context().clock.now();
    }

    /** The end of the latest interval, by the data's time; before the first, when the run opened. */
    public final long timestamp() {
        return context().schedule.timestamp();
    }

    /** The number of the latest interval, from 1, warm-up included. */
    public final long count() {
        return context().schedule.count();
    }

    /** True during the first {@code onNext}. */
    public final boolean first() {
        return context().lifecycle.isFirst();
    }

    /** Whether a live run has finished its backfill. */
    public final boolean isLive() {
        return context().lifecycle.isLive();
    }

    /** Whether the run takes its data from a platform. */
    public final boolean isPlatformDriven() {
        return context().isPlatformDriven();
    }

    /** Finishes the current interval, and then ends the run cleanly. */
    public final void exit() {
        context().lifecycle.exit();
    }

    /** Why the run ended; for {@code onEnd} and after. */
    public final EndType endType() {
        return context().lifecycle.endType();
    }

    /** The version of the engine's rules that the run began with, and keeps through upgrades of Reprise. */
    public final int rulesVersion() {
        return context().rules().version();
    }

    /** Seeded from the journal. */
    public final Random random() {
        return context().random;
    }

    // Arguments. A name with dots reaches into nested JSON, and a value of the wrong type ends the run, by name.

    /** All the arguments, as one object. */
    public final Json args() {
        return context().arguments.all();
    }

    /** An argument of any shape; a JSON null if it was not given. */
    public final Json arg(String name) {
        return context().arguments.get(name);
    }

    public final boolean argExists(String name) {
        return !arg(name).isNull();
    }

    public final int arg(String name, int fallback) {
        return context().arguments.get(name, fallback, Json::asInt);
    }

    public final long arg(String name, long fallback) {
        return context().arguments.get(name, fallback, Json::asLong);
    }

    public final double arg(String name, double fallback) {
        return context().arguments.get(name, fallback, Json::asDouble);
    }

    public final boolean arg(String name, boolean fallback) {
        return context().arguments.get(name, fallback, Json::asBoolean);
    }

    public final String arg(String name, String fallback) {
        return context().arguments.get(name, fallback, Json::asText);
    }

    // Instruments and streams

    /** In the order in which they were supplied, and then connected. */
    public final List<Instrument> instruments() {
        return context().universe.instruments();
    }

    public final Instrument instrument(int position) {
        return context().universe.instrument(position);
    }

    public final Instrument instrument(String symbol) {
        return context().universe.instrument(symbol);
    }

    public final List<DataStream> streams() {
        return context().universe.streams();
    }

    public final DataStream stream(int position) {
        return context().universe.stream(position);
    }

    public final DataStream stream(String name) {
        return context().universe.stream(name);
    }

    /**
     * In {@code onStart}: adds a table of the default database, or a platform's symbol. It is usable from {@code
     * onPrepare}.
     */
    public final Instrument connectInstrument(String name) {
        return connectInstrument("", name);
    }

    /** In {@code onStart}: adds a table of a named database. */
    public final Instrument connectInstrument(String database, String table) {
        return context().universe.connectInstrument(database, table);
    }

    /** As {@link #connectInstrument(String)}, for data that is only read. */
    public final DataStream connectStream(String name) {
        return connectStream("", name);
    }

    public final DataStream connectStream(String database, String table) {
        return context().universe.connectStream(database, table);
    }

    // Scheduling, set in onStart or onPrepare. By default the first instrument, or else stream, sets the intervals;
    // on dates outside its data, the next in order does.

    /** An interval ends with each of these bars: an instrument's own, or resampled ones. */
    public final void scheduleWith(Bars bars) {
        context().schedule.follow(bars);
    }

    public final void scheduleWith(DataStream stream) {
        context().schedule.follow(stream);
    }

    /** An interval ends whenever any instrument has a bar. {@link Instrument#hasNewBar} tells which have. */
    public final void scheduleWithAnyInstrument() {
        context().schedule.followAnyInstrument();
    }

    /** An interval ends at each of these times, which must ascend. Those before the run opens are passed over. */
    public final void scheduleWith(Iterable<Instant> times) {
        context().schedule.follow(times);
    }

    /** An interval ends every {@code period}, with or without data, until the run's end time or its data's end. */
    public final void autoSchedule(Duration period) {
        context().schedule.auto(period, Long.MAX_VALUE);
    }

    /** An interval ends every {@code period}, so many times, and then the run ends. */
    public final void autoSchedule(Duration period, long intervals) {
        context().schedule.auto(period, intervals);
    }

    public final boolean isAutoScheduled() {
        return context().schedule.isAuto();
    }

    public final boolean scheduleWasSet() {
        return context().schedule.wasSet();
    }

    /** The symbol or stream that sets the intervals, or {@code any}, {@code points} or {@code auto}. */
    public final String schedulerName() {
        return context().schedule.name();
    }

    // Series, set in onStart or onPrepare

    /** Declares a series whose value the strategy sets. */
    public final Variable variable(double initial) {
        return context().graph.variable(initial);
    }

    /** Holds back {@code onNext} until {@link #count()} is at least this. */
    public final void requireBarCount(int intervals) {
        context().warmUp.requireBarCount(intervals);
    }

    /**
     * Whether {@code onNext} waits until every declared series has a value, as it does by default. If not, it begins once
     * all the series of any one instrument have; ask {@link Instrument#isReady} before reading another's.
     */
    public final void waitForLateSeries(boolean wait) {
        context().warmUp.waitForLateSeries(wait);
    }

    /** Keeps at least this many values of every series; 256 by default. */
    public final void minSeriesLength(int length) {
        context().lifecycle.minSeriesLength(length);
    }

    /** Lengths grow to what is read during this many calls of {@code onNext}, and are then frozen; 256 by default. */
    public final void seriesAnalyzePeriod(int intervals) {
        context().lifecycle.seriesAnalyzePeriod(intervals);
    }

    /** Whether looking back too far only skips the rest of that {@code onNext}, instead of ending the run. */
    public final void catchSeriesBoundsErrors(boolean skip) {
        context().dispatcher.catchBoundsErrors(skip);
    }

    // Timers. They run on engine time, and a name may be in use only once at a time.

    /** Fires every {@code period}, first one period from now. */
    public final void every(String name, Duration period) {
        context().timers.every(name, period);
    }

    /** Fires once. */
    public final void after(String name, Duration delay) {
        context().timers.after(name, delay);
    }

    /** Fires once: at that time, or at once if it has passed. */
    public final void at(String name, Instant time) {
        context().timers.at(name, time);
    }

    /** Fires once on each date at a local time, also when the clocks skip or repeat it. */
    public final void daily(String name, LocalTime time, ZoneId zone) {
        context().timers.daily(name, time, zone);
    }

    /** Removes a timer, and says whether there was one. */
    public final boolean removeTimer(String name) {
        return context().timers.remove(name);
    }

    // Orders. Instruments send them. Working by id allocates nothing.

    /**
     * A handle on an active order, or on one of the latest finished.
     *
     * @throws IllegalArgumentException if the order is unknown, or no longer held
     */
    public final Order order(long id) {
        return context().universe.order(id);
    }

    /** Whether an order may still trade. False for an id that is not held, such as 0. */
    public final boolean isActive(long orderId) {
        return context().orderManager.isActive(orderId);
    }

    /** Asks to cancel an order. One that has already finished comes back to {@code onOrderCancelRejected}. */
    public final void cancel(long orderId) {
        context().orderManager.cancel(orderId);
    }

    public final void cancelAll() {
        context().orderManager.cancelAll();
    }

    /** Asks for new terms, each of which may be {@link Order#KEEP}. The quantity is the whole, with what has filled. */
    public final void replace(long orderId, double quantity, double limit, double stop) {
        context().orderManager.replace(orderId, quantity, limit, stop);
    }

    public final int activeOrderCount() {
        return context().ledger.orders().activeCount();
    }

    /** The active orders, and the finished ones that the engine still holds. */
    public final int heldOrderCount() {
        return context().ledger.orders().retainedCount();
    }

    // The account, in its own currency

    /** Realised and unrealised profit, with dividends and after fees. */
    public final double netProfit() {
        return context().money(Account::netProfit);
    }

    public final double equity() {
        return context().money(Account::equity);
    }

    public final double cash() {
        return context().money(Account::cash);
    }

    /** The notional of shares that could still be ordered. */
    public final double buyingPower() {
        return context().money(Account::buyingPower);
    }

    /** Whether the loss limit, or a {@code halt} command, allows only orders that reduce a position. */
    public final boolean isHalted() {
        return context().orderManager.isHalted();
    }

    // Notes. They are journaled, and play no part in the digest.

    /** A line for the debugger and the report. */
    public final void log(String text) {
        context().outbox.log(text);
    }

    /** As {@link #log}, and also shown to whoever runs the strategy. */
    public final void logWarning(String text) {
        context().outbox.warn(text);
    }

    /** Notes one value, for the debugger and the report. */
    public final void plot(String name, double value) {
        context().plots.plot(-1, name, value);
    }

    /** In {@code onPrepare}: notes the series' value at each interval, to be drawn with its instrument. */
    public final void plot(String name, Series series) {
        context().plots.follow(name, series);
    }

    /** Private, so that it is no part of the API. {@link HandlerDispatcher} calls it by reflection. */
    @SuppressWarnings("UnusedMethod")
    private Consumer<HandlerCall> bind(StrategyContext run) {
        if (context != null) {
            throw new IllegalStateException("this strategy has already run; make a new one for each run");
        }
        context = run;
        return this::dispatch;
    }

    private StrategyContext context() {
        if (context == null) {
            throw new IllegalStateException(
                    "the run has not begun; move this call from the constructor or a field's initialiser to onStart or onPrepare");
        }
        return context;
    }
}

package io.reprise.simulator.spi;

import io.reprise.api.EndType;
import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.DepthDecoder;
import io.reprise.codecs.IntervalEndedEncoder;
import io.reprise.codecs.PositionAdoptedDecoder;
import io.reprise.codecs.PositionInheritedDecoder;
import io.reprise.codecs.QuoteDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.StopDecoder;
import io.reprise.codecs.TimerFiredEncoder;
import io.reprise.codecs.TradeDecoder;
import io.reprise.codecs.WorkInheritedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.engine.Venue;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.core.spi.time.Times;
import io.reprise.simulator.internal.SimulatedVenue;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The loop that drives the simulated venue in backtests and servers. {@link SimulationSteps} must keep its order. It interleaves what
 * comes from outside with what falls due, on the data's time. At one instant the order is: fills, data, the interval's
 * end, timers, commands.
 */
public final class SimulationLoop implements Venue {
    /**
     * Takes the loop's events: a sequencer, or a stand-in that passes them on. When a call returns, the loop has heard
     * every decision that the event caused, and the clock is up to date.
     */
    public interface Engine {
        void input(Event event, long time);

        /** Ends an interval or, if only a mark is due, marks the account. */
        default void endInterval(long time) {
            input(EventWriter.encode(new IntervalEndedEncoder(), message -> {}), time);
        }

        default void fireTimer(long time) {
            input(EventWriter.encode(new TimerFiredEncoder(), message -> {}), time);
        }

        /** Gives how the run came out, since stopping can fail. */
        default EndType stop(EndType why, long time) {
            input(ControlEvents.stop(why), time);
            return why;
        }

        /** Follows the stop, once the venue's last reports have been delivered. */
        default void close(EndType outcome) {}
    }

    /** The current instant's bars. The strategy sees none of them until the fills of all have been delivered. */
    private final EventQueue heldBars = new EventQueue(4096);

    private final Engine engine;
    private final EngineClock clock;
    private final SimulatedVenue venue;
    private final Config config;
    private final long latency;

    private long instant = Times.EARLIEST;

    private long endTime = Times.EARLIEST;
    private @Nullable EndType outcome;
    private transient BooleanSupplier stop = () -> false;

    public SimulationLoop(Engine engine, EngineClock clock, Config config, CostModels costs) {
        this.engine = engine;
        this.clock = clock;
        this.config = config;
        venue = new SimulatedVenue(config, costs);
        latency = config.simulator().latency();
    }

    /**
     * Defines the stream with the next id.
     *
     * @throws BadInputException if the configuration does not suit it
     */
    public void define(StreamInfo info) {
        venue.define(info);
    }

    /** Takes a {@code PositionAdopted} record, for a stream that has been defined. */
    public void adopt(Event position) {
        final PositionAdoptedDecoder in = position.as(new PositionAdoptedDecoder());
        venue.adopt(in.stream(), config.precision().quantity().of(in.quantity()));
    }

    /** The {@code WorkInherited} record of a working order, for a successor's venue. This one is of no more use. */
    public Event handOver(long order) {
        return venue.handOver(order);
    }

    /** Takes a {@code PositionInherited} or a {@code WorkInherited} record. The ledger has every inherited order by the latter. */
    public void inherit(Event record, OrderStore ledger) {
        if (record.type() == WorkInheritedDecoder.TEMPLATE_ID) {
            venue.inherit(record, ledger, clock.now());
        } else {
            final PositionInheritedDecoder in = record.as(new PositionInheritedDecoder());
            venue.adopt(in.stream(), config.precision().quantity().of(in.quantity()));
        }
    }

    /** How the run came out, or null while it goes on. */
    public @Nullable EndType outcome() {
        return outcome;
    }

    /** Ends the run as stopped, between two instants, once this is true. */
    public void stopWhen(BooleanSupplier requested) {
        stop = requested;
    }

    /** Has the run go on to this time after its data. With {@link Times#EARLIEST}, it ends with its data. */
    public void runUntil(long time) {
        endTime = time;
    }

    @Override
    public void onDecision(Event decision) {
        venue.onDecision(decision);
    }

    /** Shows the venue a record from before the run began, which the engine does not get. */
    public void onHistory(Event data) {
        venue.onMarketData(data);
    }

    /** Takes the next event from outside: market data, a command or a stop. Once the run has ended, it ignores them. */
    public void accept(Event event, long time) {
        if (outcome != null) {
            return;
        }
        if (!event.isMarketData()) {
            onOther(event, time);
        } else if (time <= instant || advanceThrough(time - 1)) {
            instant = time;
            onData(event, time);
        }
    }

    /** For a driver that waits between instants, once it has given all the data of the latest. */
    public void completeInstant() {
        if (outcome == null) {
            advanceThrough(Math.max(instant, clock.now()));
        } else {
            drain(clock.now());
        }
    }

    /** Completes the latest instant, and does all that falls due up to a time. False if that ended the run. */
    public boolean advanceThrough(long time) {
        releaseBars();
        // The usual case: all that is due is the end of the interval that this instant's data has filled.
        if (clock.intervalOrMarkDue() == instant && instant <= time && isNothingElseDue(instant)) {
            engine.endInterval(instant);
        }
        return (clock.intervalOrMarkDue() > time && isNothingElseDue(time) && !stop.getAsBoolean()) || runDue(time);
    }

    /** For when no more data will move time on: the venue answers every request that was sent by a time. */
    public void drain(long time) {
        venue.endData();
        deliverReportsInFlight(time);
    }

    /**
     * Ends the run as an error after {@link #accept} has thrown. The venue may be halfway through a match, so it is
     * asked for nothing more.
     *
     * @return the time that the run had reached
     */
    public long abort() {
        if (outcome == null) {
            engine.stop(EndType.ERROR, clock.now());
        }
        outcome = EndType.ERROR;
        engine.close(outcome);
        return Math.max(instant, clock.now());
    }

    SimulatedVenue venue() {
        return venue;
    }

    /** Ends the run now, whatever is still to come. An instant whose data may be incomplete is not evaluated. */
    private void end(EndType why) {
        releaseBars();
        outcome = engine.stop(why, clock.now());
        deliverReports(clock.now());
        engine.close(outcome);
    }

    private void onData(Event event, long time) {
        if (event.type() == BarDecoder.TEMPLATE_ID) {
            venue.onMarketData(event);
            if (venue.isIdle() && heldBars.isEmpty()) {
                engine.input(event, time);
            } else {
                heldBars.add(event);
            }
            return;
        }
        if (event.type() == SplitDecoder.TEMPLATE_ID && config.rules().has(Rules.Correction.WHOLE_SHARES)) {
            releaseBars();
            venue.beforeSplit(event);
            deliverReports(time);
            venue.onMarketData(event);
        } else if (!heldBars.isEmpty() && isTick(event) && config.rules().has(Rules.Correction.FILLS_BEFORE_DATA)) {
            // The fills of the bars and of this tick all come before any of their data.
            venue.onMarketData(event);
            deliverHeldBars();
            deliverReports(time);
        } else {
            releaseBars();
            venue.onMarketData(event);
            deliverReports(time);
        }
        engine.input(event, time);
        deliverReports(time);
    }

    static boolean isTick(Event data) {
        return data.type() == QuoteDecoder.TEMPLATE_ID
                || data.type() == TradeDecoder.TEMPLATE_ID
                || data.type() == DepthDecoder.TEMPLATE_ID;
    }

    private void onOther(Event event, long time) {
        if (event.type() != StopDecoder.TEMPLATE_ID) {
            if (advanceThrough(Math.max(time, clock.now()))) {
                engine.input(event, time);
            }
            return;
        }
        final EndType why = ControlEvents.endTypeOf(event);
        if (why == EndType.ERROR) {
            end(why);
        } else if (advanceThrough(Math.max(endTime, Math.max(instant, clock.now())))) {
            if (why == EndType.END_OF_DATA) {
                deliverReportsInFlight(clock.now());
            }
            end(endTime != Times.EARLIEST && endTime != Times.NEVER ? EndType.END_TIME : why);
        }
    }

    private boolean isNothingElseDue(long time) {
        return venue.nextDue() > time && clock.timerDue() > time && clock.endRequested() == null;
    }

    /** A run that is to end first finishes its current instant, except for the timers. */
    private boolean runDue(long through) {
        while (true) {
            final long reports = venue.nextDue();
            final long interval = clock.intervalOrMarkDue();
            final long next = Math.min(Math.min(reports, interval), clock.timerDue());
            final EndType requested = clock.endRequested();
            final EndType ending = requested == null && stop.getAsBoolean() ? EndType.STOPPED : requested;
            if (ending != null && (ending == EndType.ERROR || Math.min(reports, interval) > clock.now())) {
                end(ending);
                return false;
            }
            if (next > through || next == Times.NEVER || (through == Times.NEVER && interval == Times.NEVER)) {
                return true;
            }
            if (next == reports || (ending != null && reports <= interval)) {
                deliverReports(Math.max(reports, clock.now()));
            } else if (next == interval || ending != null) {
                engine.endInterval(interval);
            } else {
                engine.fireTimer(next);
            }
        }
    }

    private void releaseBars() {
        if (!heldBars.isEmpty()) {
            deliverHeldBars();
        }
    }

    private void deliverHeldBars() {
        deliverReports(instant);
        do {
            engine.input(heldBars.remove(), instant);
        } while (!heldBars.isEmpty());
    }

    private void deliverReports(long time) {
        while (venue.nextDue() <= time) {
            final Event report = venue.poll(time);
            if (report == null) {
                return;
            }
            engine.input(report, time);
        }
    }

    /** What was on its way when the data ran out still arrives, so that no fill is lost. */
    private void deliverReportsInFlight(long time) {
        final long last = Times.plus(Times.plus(time, latency), latency);
        while (venue.nextDue() <= last && venue.nextDue() != Times.NEVER) {
            deliverReports(venue.nextDue());
        }
    }
}

package io.reprise.simulator.spi;

import io.reprise.api.EndType;
import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.StopDecoder;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.time.Times;
import io.reprise.simulator.internal.SimulatedVenue;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The order of events on the data's time, for a backtest and for the strategy server alike. It interleaves what comes
 * from outside with what falls due within, so that at one instant the order is: fills, data, the interval's end, timers,
 * commands.
 */
public final class SimulationLoop {
    /** What is conducted. By the time that a call returns, the venue has heard every decision that it caused. */
    public interface Engine {
        long now();

        void input(Event event, long time);

        void endInterval(long time);

        void fireTimer(long time);

        /** Gives how the run really ended, since stopping can fail. */
        EndType stop(EndType why);

        void close(EndType ended);
    }

    /** Bars whose instant has more to come. The strategy sees none of them until the fills of all have been handled. */
    private final EventQueue held = new EventQueue(4096);

    private final Engine engine;
    private final EngineClock clock;
    private final SimulatedVenue venue;
    private final long latency;
    private long instant = Times.DAWN;
    private long horizon = Times.DAWN;
    private @Nullable EndType ended;
    private BooleanSupplier stop = () -> false;

    /**
     * @param clock the engine's, which is up to date whenever a call to the engine has returned
     * @param latency the venue's, one way
     */
    public SimulationLoop(Engine engine, EngineClock clock, SimulatedVenue venue, long latency) {
        this.engine = engine;
        this.clock = clock;
        this.venue = venue;
        this.latency = latency;
    }

    /** Why the run ended, or null while it goes on. */
    public @Nullable EndType ended() {
        return ended;
    }

    public void stopWhen(BooleanSupplier wanted) {
        stop = wanted;
    }

    /** Has the run go on to this time after its data; {@link Times#DAWN} if it ends with its data. */
    public void horizon(long time) {
        horizon = time;
    }

    /** Takes the next event from outside. Once the run has ended, it ignores them. */
    public void accept(Event event) {
        if (ended != null) {
            return;
        }
        final long time = event.time();
        if (!event.isMarketData()) {
            onOther(event, time);
        } else if (time <= instant || advance(time - 1)) {
            instant = time;
            onData(event, time);
        }
    }

    /** For a driver that pauses between instants: does what is due by the latest, all of whose data it has given. */
    public void pause() {
        if (ended == null) {
            advance(Math.max(instant, engine.now()));
        } else {
            venue.endData();
            landReportsInFlight(latency);
        }
    }

    /**
     * Ends the run as an error after {@link #accept} has thrown. The venue may be halfway through a match, so it is
     * asked for nothing more.
     *
     * @return the time that the run had reached
     */
    public long abort() {
        if (ended == null) {
            engine.stop(EndType.ERROR);
        }
        ended = EndType.ERROR;
        engine.close(ended);
        return Math.max(instant, engine.now());
    }

    /** Ends the run now, whatever is still to come. An instant whose data may be incomplete is not evaluated. */
    private void end(EndType why) {
        release();
        ended = engine.stop(why);
        deliverReports(engine.now());
        engine.close(ended);
    }

    private void onData(Event event, long time) {
        if (event.type() == BarDecoder.TEMPLATE_ID) {
            venue.onMarketData(event);
            if (venue.isIdle() && held.isEmpty()) {
                engine.input(event, time);
            } else {
                held.add(event);
            }
            return;
        }
        release();
        venue.onMarketData(event);
        deliverReports(time);
        engine.input(event, time);
        deliverReports(time);
    }

    private void onOther(Event event, long time) {
        if (event.type() != StopDecoder.TEMPLATE_ID) {
            if (advance(Math.max(time, engine.now()))) {
                engine.input(event, time);
            }
            return;
        }
        final EndType why = EnumCodes.END.decode(event.as(new StopDecoder()).endType());
        if (why == EndType.ERROR) {
            end(why);
        } else if (advance(Math.max(horizon, Math.max(instant, engine.now())))) {
            landReportsInFlight(why == EndType.END_OF_DATA ? latency : 0);
            end(horizon != Times.DAWN && horizon != Times.NEVER ? EndType.END_TIME : why);
        }
    }

    /** Completes the latest instant, and does all that falls due up to a time. False if that ended the run. */
    private boolean advance(long through) {
        release();
        // Nearly always, all that is due is the end of the interval that this instant's data has filled.
        if (clock.intervalDue() == instant && instant <= through && isClear(instant)) {
            engine.endInterval(instant);
        }
        return (clock.intervalDue() > through && isClear(through) && !stop.getAsBoolean()) || workThrough(through);
    }

    /** Whether no report, timer or end is due by a time. */
    private boolean isClear(long time) {
        return venue.nextDue() > time && clock.timerDue() > time && clock.endWanted() == null;
    }

    private boolean workThrough(long through) {
        while (true) {
            final long reports = venue.nextDue();
            final long interval = clock.intervalDue();
            final long next = Math.min(Math.min(reports, interval), clock.timerDue());
            final EndType asked = clock.endWanted();
            final EndType wanted = asked == null && stop.getAsBoolean() ? EndType.STOPPED : asked;
            if (wanted != null && (wanted == EndType.ERROR || Math.min(reports, interval) > engine.now())) {
                end(wanted);
                return false;
            }
            if (next > through || next == Times.NEVER || (through == Times.NEVER && interval == Times.NEVER)) {
                return true;
            }
            if (next == reports || (wanted != null && reports <= interval)) {
                deliverReports(Math.max(reports, engine.now()));
            } else if (next == interval || wanted != null) {
                engine.endInterval(interval);
            } else {
                engine.fireTimer(next);
            }
        }
    }

    private void release() {
        if (!held.isEmpty()) {
            deliverHeld();
        }
    }

    private void deliverHeld() {
        deliverReports(instant);
        do {
            engine.input(held.remove(), instant);
        } while (!held.isEmpty());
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
    private void landReportsInFlight(long oneWay) {
        final long last = Times.plus(Times.plus(engine.now(), oneWay), oneWay);
        while (venue.nextDue() <= last && venue.nextDue() != Times.NEVER) {
            deliverReports(venue.nextDue());
        }
    }
}

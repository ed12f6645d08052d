package io.reprise.simulator.spi;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.time.Times;
import io.reprise.simulator.internal.SimulatedVenue;

/**
 * Drives a loop's venue one input at a time, in the order that the loop itself keeps. It is for a paper run, whose engine cannot
 * be called from inside the loop: between two steps the caller passes on the input, and gives the loop the decisions that it
 * caused. The ends of intervals and the timers are the caller's.
 */
public final class SimulationSteps {
    /** What is next to be done for the oldest record that has arrived. */
    private enum Stage {
        /** Complete the instants before it. */
        ARRIVED,
        MATCH,
        /** Deliver the reports that precede it, and then the record itself. */
        MATCHED,
        BEFORE_SPLIT,
        SPLIT
    }

    private final EventQueue arrived = new EventQueue(256);

    /** The current instant's bars. The strategy sees none of them until the fills of all have been delivered. */
    private final EventQueue heldBars = new EventQueue(256);

    private final SimulatedVenue venue;
    private final EngineClock clock;
    private Stage stage = Stage.ARRIVED;
    private boolean releasingBars;
    private long instant = Times.EARLIEST;

    /** The time up to which all the data has come. */
    private long complete = Times.EARLIEST;

    /** The time up to which reports may be delivered before more data comes. */
    private long through = Times.EARLIEST;

    /** @param clock the loop's. This keeps it at the data's time */
    public SimulationSteps(SimulationLoop loop, EngineClock clock) {
        venue = loop.venue();
        this.clock = clock;
    }

    /** Takes market data. A bar may be held until later data comes, or until {@link #completeThrough}. */
    public void accept(Event data) {
        arrived.add(data);
    }

    /** Says that all the data up to a time has come. */
    public void completeThrough(long time) {
        complete = Math.max(complete, time);
        deliverThrough(time);
    }

    /** Allows the reports that are due by a time, once no bar is held. */
    public void deliverThrough(long time) {
        through = Math.max(through, time);
    }

    /** Says that no more data will come, so that the venue answers requests which were waiting for a bar. */
    public void endData() {
        venue.endData();
    }

    public boolean holdsBars() {
        return !heldBars.isEmpty();
    }

    /** The earliest time for which {@link #completeThrough} has something to deliver, or {@link Times#NEVER}. */
    public long nextDue() {
        return heldBars.isEmpty() ? venue.nextDue() : instant;
    }

    /** Does the next thing, and says whether there was any. A report that it adds to the inputs is stamped with the data's time. */
    public boolean step(EventQueue inputs) {
        if (releasingBars) {
            releaseBars(inputs);
        } else if (!arrived.isEmpty()) {
            stage = advance(arrived.peek(), inputs);
        } else if (heldBars.isEmpty()) {
            return deliverReport(Math.max(through, clock.now()), inputs);
        } else {
            releasingBars = instant <= complete;
            return releasingBars;
        }
        return true;
    }

    private Stage advance(Event data, EventQueue inputs) {
        return switch (stage) {
            case ARRIVED -> completeBefore(data.sourceTime(), inputs) ? begin(data, inputs) : Stage.ARRIVED;
            case MATCH -> {
                venue.onMarketData(data);
                yield Stage.MATCHED;
            }
            case MATCHED -> deliverReport(clock.now(), inputs) ? Stage.MATCHED : passOn(inputs);
            case BEFORE_SPLIT -> {
                venue.beforeSplit(data);
                yield Stage.SPLIT;
            }
            case SPLIT -> {
                if (deliverReport(clock.now(), inputs)) {
                    yield Stage.SPLIT;
                }
                venue.onMarketData(data);
                yield passOn(inputs);
            }
        };
    }

    /** Does one thing that must precede data at this time, and says whether none was left. */
    private boolean completeBefore(long time, EventQueue inputs) {
        if (time <= instant) {
            return true;
        }
        releasingBars = !heldBars.isEmpty();
        return !releasingBars && !deliverReport(time - 1, inputs);
    }

    private Stage begin(Event data, EventQueue inputs) {
        instant = Math.max(instant, data.sourceTime());
        through = instant;
        clock.now(Math.max(clock.now(), instant));
        if (data.type() == BarDecoder.TEMPLATE_ID) {
            venue.onMarketData(data);
            return passOn(venue.isIdle() && heldBars.isEmpty() ? inputs : heldBars);
        }
        releasingBars = !heldBars.isEmpty();
        if (SimulationLoop.isTick(data)) {
            // The fills of the bars and of this tick all come before any of their data.
            venue.onMarketData(data);
            return Stage.MATCHED;
        }
        return data.type() == SplitDecoder.TEMPLATE_ID ? Stage.BEFORE_SPLIT : Stage.MATCH;
    }

    private Stage passOn(EventQueue receiver) {
        receiver.add(arrived.remove());
        return Stage.ARRIVED;
    }

    private void releaseBars(EventQueue inputs) {
        if (!deliverReport(clock.now(), inputs)) {
            while (!heldBars.isEmpty()) {
                inputs.add(heldBars.remove());
            }
            releasingBars = false;
        }
    }

    /** Has the venue do the next thing that is due by a time, and says whether there was any. */
    private boolean deliverReport(long limit, EventQueue inputs) {
        final long due = venue.nextDue();
        if (due > limit || due == Times.NEVER) {
            return false;
        }
        final long time = Math.max(due, clock.now());
        final Event report = venue.poll(time);
        if (report != null) {
            inputs.add(report.time(time));
        }
        return true;
    }
}

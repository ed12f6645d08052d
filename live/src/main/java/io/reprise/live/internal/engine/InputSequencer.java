package io.reprise.live.internal.engine;

import io.reprise.api.EndType;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.ExecutionEncoder;
import io.reprise.codecs.IntervalEndedDecoder;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.engine.Sequencer;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RecordFlags;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.feed.FlowControl;
import org.jspecify.annotations.Nullable;

/** Sequences a platform's data and reports, with the ends of intervals and the timers that fall between them. */
final class InputSequencer {
    private static final long NO_POSITION = -1;

    private final ExecutionDecoder executionIn = new ExecutionDecoder();
    private final ExecutionEncoder executionOut = new ExecutionEncoder();
    private final RunState run;
    private final LiveEnvironment environment;
    private final SessionSettings settings;
    private final Runnable flush;
    private final Sequencer sequencer;
    private final IntervalTracker intervals;
    private final EngineClock clock;
    private final @Nullable PaperVenue paper;
    private long position = NO_POSITION;
    private int positionVenue;
    private long lastDataSequence;

    /** @param flush sends the requests that have been decided */
    InputSequencer(RunState run, LiveEnvironment environment, SessionSettings settings, Runnable flush) {
        this.flush = flush;
        this.run = run;
        this.environment = environment;
        this.settings = settings;
        sequencer = run.sequencer();
        intervals = run.intervals;
        clock = run.clock();
        paper = run.paper;
    }

    /** Sets the server's number for the next record, which is journaled together with that record. */
    void deliveryPosition(int venue, long next) {
        positionVenue = venue;
        position = next;
    }

    void clearPosition() {
        position = NO_POSITION;
    }

    long lastDataSequence() {
        return lastDataSequence;
    }

    /** In lockstep, once history is over, the server says when each interval ends and each timer fires. */
    boolean isDrivenByServer() {
        return run.isLockstep() && run.processor().isLive();
    }

    /** Says whether the record was taken. A repeated bar is not, and nor is anything after the stop. */
    boolean onData(Event data) {
        if (run.hasStopped() || intervals.isRepeatedBar(data)) {
            return false;
        }
        final long time = timeOf(data);
        if (!isDrivenByServer()) {
            advanceTo(data, time);
            if (paper != null && clock.endRequested() != null) {
                // The run ends before this data, so the simulated venue must not fill on it.
                return false;
            }
        }
        if (paper == null) {
            inputData(data, time, endFlag(data));
        } else {
            inputOnPaper(paper, data, time);
        }
        while (!isDrivenByServer()
                && intervalsFollowData()
                && intervals.isComplete(clock.intervalDue())
                && hasNoFailure()) {
            endInterval(time);
        }
        if (!isDrivenByServer() && intervals.isComplete(clock.markDue()) && hasNoFailure()) {
            mark(time);
        }
        return true;
    }

    void onReport(Event report) {
        if (paper != null) {
            return;
        }
        if (report.type() == ExecutionDecoder.TEMPLATE_ID) {
            final OrderState order = run.processor()
                    .ledger()
                    .orders()
                    .find(report.as(executionIn).order());
            if (order != null) {
                executionOut.wrap(report.buffer(), report.offset() + Event.HEADER_LENGTH);
                executionOut.stream(order.position().stream()).side(EnumCodes.SIDE.encode(order.side()));
            }
        }
        sequencer.input(report, run.isLockstep() ? report.time() : run.now(), takePosition());
    }

    /** In lockstep: the server says that an interval has ended, or that a timer is due. */
    void onServerTick(Event tick) {
        if (!isDrivenByServer() || run.hasStopped()) {
            return;
        }
        final long time = tick.time();
        completePaper(time);
        if (!hasNoFailure()) {
            return;
        }
        if (tick.type() != IntervalEndedDecoder.TEMPLATE_ID) {
            if (clock.timerDue() <= time) {
                checkpoint();
                sequencer.fireTimer(time);
            }
        } else if (clock.markDue() <= time && clock.markDue() < clock.intervalDue()) {
            checkpoint();
            sequencer.mark(time);
        } else if (clock.intervalDue() <= time) {
            sequencer.input(tick, time, takePosition());
        }
    }

    /** Ends the current interval if its data has come, marks any bars that are left, and runs {@code onEnd}. */
    void stop(EndType why) {
        if (run.hasStopped()) {
            return;
        }
        if (why != EndType.ERROR) {
            releasePaperBars();
        }
        if (why != EndType.ERROR && !isDrivenByServer() && intervals.isReached() && hasNoFailure()) {
            endInterval(run.now());
        }
        if (why != EndType.ERROR && !isDrivenByServer() && clock.markDue() != Times.NEVER && hasNoFailure()) {
            mark(run.now());
        }
        if (why == EndType.END_OF_DATA && paper != null) {
            drainPaper();
            completePaper(paper.answeredBy());
        }
        checkpoint();
        sequencer.stop(why);
    }

    /**
     * Does one thing that the wall clock has made due, and says whether there was any.
     *
     * @param receiving whether data is arriving as it happens, so that its absence means something
     */
    boolean poll(long ticks, boolean receiving) {
        if (run.isOnDataTime() || run.hasStopped()) {
            return false;
        }
        if (paper != null && paper.hasHeldBarsFor(settings.grace(), ticks) && receiving) {
            releasePaperBars();
            // The grace period is over for their interval too.
            if (intervalsFollowData() && intervals.isReached() && hasNoFailure()) {
                endInterval(run.now());
            }
            return true;
        }
        final boolean overdue = intervals.isOverdue(ticks, settings.grace());
        final boolean markOverdue = intervals.isMarkOverdue(ticks, settings.grace());
        if (clock.intervalOrMarkDue() == Times.NEVER && clock.timerDue() == Times.NEVER) {
            return false;
        }
        final long now = environment.wall().nanoTime();
        if (run.processor().isScheduledByTime() ? clock.intervalDue() <= now : receiving && overdue) {
            sequencer.endInterval(now);
        } else if (receiving && markOverdue) {
            sequencer.mark(now);
        } else if (clock.timerDue() <= now) {
            sequencer.fireTimer(now);
        } else {
            return false;
        }
        return true;
    }

    /** Sequences what the simulated venue has waiting. */
    void drainPaper() {
        if (paper != null) {
            for (Event next = paper.next(); next != null; next = paper.next()) {
                lastDataSequence = next.isMarketData() ? sequencer.sequence() + 1 : lastDataSequence;
                sequencer.input(next, next.isMarketData() || run.isLockstep() ? timeOf(next) : run.now());
            }
        }
    }

    private void inputData(Event data, long time, int flags) {
        final int delivered = takePosition();
        lastDataSequence = sequencer.sequence() + 1;
        sequencer.input(data, time, flags | delivered);
        // Send the orders of the tick's own handler now, before the interval's end is processed.
        flush.run();
        if ((flags & RecordFlags.ENDS_INTERVAL) != 0) {
            sequencer.endIntervalOfInput();
        }
    }

    /** The simulated venue's reports, even its answers to the tick's own handler, come before the interval's end. */
    private void inputOnPaper(PaperVenue venue, Event data, long time) {
        if (venue.match(data) && run.allowsFlags()) {
            final boolean noReportFollows =
                    venue.hasOnlyData() && !run.processor().mayTradeOn(data);
            inputData(data, time, RecordFlags.MATCHED | (noReportFollows ? endFlag(data) : RecordFlags.NONE));
        } else {
            checkpoint();
            sequencer.note(venue.noteOf(data));
        }
        drainPaper();
    }

    /** Tells the simulated venue that all the data up to a time has come, if it has anything due by then, and says whether it had. */
    private boolean completePaper(long time) {
        if (paper == null || paper.nextDue() > time || paper.nextDue() == Times.NEVER) {
            return false;
        }
        sequencer.note(paper.noteOfCompletion(time));
        drainPaper();
        return true;
    }

    /** Sequences the bars that the simulated venue holds for the rest of their instant, after their fills. */
    void releasePaperBars() {
        if (paper != null && paper.holdsBars()) {
            completePaper(paper.nextDue());
        }
    }

    /** The flag for data that is about to be sequenced, if it is certain that an interval's end would come next. */
    private int endFlag(Event data) {
        final boolean ends = run.allowsFlags()
                && !isDrivenByServer()
                && hasNoFailure()
                && intervals.isCompleteWith(data, run.processor().intervalDueAfter(data));
        return ends ? RecordFlags.ENDS_INTERVAL : RecordFlags.NONE;
    }

    /** Does all that must precede this data, earliest first. At one instant an interval's end comes first, and a timer last. */
    private void advanceTo(Event data, long time) {
        if (paper != null && paper.nextDue() < data.sourceTime()) {
            releasePaperBars();
        }
        while (hasNoFailure()) {
            final long interval = intervalsFollowData() ? ifBefore(data, clock.intervalDue()) : Times.NEVER;
            final long mark = ifBefore(data, clock.markDue());
            final long timer = run.isOnDataTime() ? clock.timerDue() : Times.NEVER;
            final long first = Math.min(Math.min(interval, mark), timer);
            if (first == Times.NEVER) {
                return;
            } else if (first < data.sourceTime() && completePaper(first)) {
                continue;
            } else if (first == interval) {
                endInterval(time);
            } else if (first == mark) {
                mark(time);
            } else if (timer < time) {
                sequencer.fireTimer(timer);
            } else {
                return;
            }
            drainPaper();
        }
    }

    private long ifBefore(Event data, long due) {
        return intervals.endsBefore(due, data) ? due : Times.NEVER;
    }

    private boolean intervalsFollowData() {
        return run.isOnDataTime() || !run.processor().isScheduledByTime();
    }

    private boolean hasNoFailure() {
        return run.processor().failure() == null;
    }

    private void mark(long time) {
        sequencer.mark(run.isOnDataTime() ? Math.min(clock.markDue(), time) : time);
    }

    private void endInterval(long time) {
        sequencer.endInterval(run.isOnDataTime() ? Math.min(clock.intervalDue(), time) : time);
    }

    /**
     * An input's engine time. History stamped in the future gets the wall clock's, so that engine time stays in the
     * present.
     */
    private long timeOf(Event event) {
        if (run.hasTimedData()) {
            return event.time();
        }
        final long now = environment.wall().nanoTime();
        return run.isOnDataTime() ? Math.min(event.sourceTime(), now) : now;
    }

    /** Gives the flag that journals the delivery position with the next input or, if no flag can, journals a checkpoint. */
    private int takePosition() {
        if (run.allowsFlags()
                && position != NO_POSITION
                && positionVenue == 0
                && position == run.deliveryPosition() + 1) {
            position = NO_POSITION;
            return RecordFlags.DELIVERED;
        }
        checkpoint();
        return RecordFlags.NONE;
    }

    private void checkpoint() {
        if (position != NO_POSITION) {
            run.checkpoint(positionVenue, FlowControl.POSITION, position, true);
            position = NO_POSITION;
        }
    }
}

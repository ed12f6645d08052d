package io.reprise.live.internal.engine;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.DividendDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import java.util.ArrayList;
import java.util.List;

/**
 * Says when a live interval may end. A backtest looks ahead in its data for that. A live one ends when every stream that
 * is due a bar has sent it, when a later bar has come, or when the grace period has passed.
 */
public final class IntervalTracker {
    /** Daylight saving makes some days an hour short. */
    private static final long CLOCK_CHANGE = Times.DAY / 24;

    private final List<Stream> streams = new ArrayList<>();
    private final EngineClock clock;
    private long latest = Times.EARLIEST;
    private long latestBar = Times.EARLIEST;
    private long latestTick = Times.EARLIEST;

    /** Nothing reads it, but stored snapshots name it. */
    @SuppressWarnings("UnusedVariable")
    private long shortest = Times.NEVER;

    /** The streams before this one are due no bar for the interval that ends at {@link #scannedDue}. */
    private transient int firstAwaited;

    private transient long scannedDue = Times.NEVER;
    private transient long watchedDue = Times.NEVER;
    private transient long watchedLatest = Times.EARLIEST;
    private transient long watchedSince;
    private transient long watchedMark = Times.NEVER;
    private transient long watchedMarkSince;

    private static final class Stream {
        /** The least time between its bars, or 0 if it has none. */
        private final long barSpacing;

        private long latest = Times.EARLIEST;
        private long latestBar = Times.EARLIEST;

        /** Whether its platform is disconnected, while the run has another. */
        private transient boolean away;

        Stream(StreamInfo info) {
            barSpacing = !info.has(StreamInfo.Content.BARS) ? 0 : info.interval() - (info.isDaily() ? CLOCK_CHANGE : 0);
        }

        boolean isBarDueBy(long due) {
            return barSpacing > 0 && !away && (latestBar == Times.EARLIEST || Times.plus(latestBar, barSpacing) <= due);
        }
    }

    IntervalTracker(EngineClock clock) {
        this.clock = clock;
    }

    void define(StreamInfo info) {
        streams.add(new Stream(info));
        shortest = Math.min(shortest, info.interval());
    }

    void onData(Event data) {
        final Stream stream = streams.get(data.stream());
        final long time = data.sourceTime();
        if (data.type() == BarDecoder.TEMPLATE_ID) {
            stream.latestBar = time;
            latestBar = Math.max(latestBar, time);
        } else if (isAction(data)) {
            return;
        } else {
            latestTick = time;
        }
        stream.latest = Math.max(stream.latest, time);
        latest = Math.max(latest, time);
    }

    /** Says whether intervals wait for a stream's bars. */
    public void expect(int stream, boolean expected) {
        streams.get(stream).away = !expected;
        scannedDue = Times.NEVER;
    }

    /** The time of a stream's latest record. */
    long latestOf(int stream, long ifNone) {
        final long time = streams.get(stream).latest;
        return time == Times.EARLIEST ? ifNone : time;
    }

    boolean isRepeatedBar(Event data) {
        return data.type() == BarDecoder.TEMPLATE_ID && data.sourceTime() <= streams.get(data.stream()).latestBar;
    }

    /** Whether the data has come to the interval's end, though some may be missing. */
    public boolean isReached() {
        return clock.intervalDue() <= latest;
    }

    /** Whether all the data of an instant is in. */
    boolean isComplete(long due) {
        return due <= latest && due != Times.NEVER && !awaitsBar(due);
    }

    /** As {@link #isComplete}, with the record that is about to be sequenced. Taking that twice changes nothing. */
    boolean isCompleteWith(Event data, long due) {
        onData(data);
        return isComplete(due);
    }

    /** Whether what is due at an instant must be done before this record is handled. */
    boolean endsBefore(long due, Event data) {
        return due < data.sourceTime() && (data.type() == BarDecoder.TEMPLATE_ID || isAction(data) || !awaitsBar(due));
    }

    /** Asked at every step. If the data stops short of the interval's end, the grace runs from when it would have come. */
    boolean isOverdue(long ticks, long grace) {
        final long due = clock.intervalDue();
        if (due != watchedDue || (latest != watchedLatest && watchedLatest < due)) {
            watchedSince = ticks;
        }
        watchedDue = due;
        watchedLatest = latest;
        return due != Times.NEVER
                && latest != Times.EARLIEST
                && ticks - watchedSince >= Times.plus(Math.max(0, due - latest), grace);
    }

    /** Asked at every step: whether a mark has waited the grace period for the other bars of its instant. */
    boolean isMarkOverdue(long ticks, long grace) {
        if (clock.markDue() != watchedMark) {
            watchedMark = clock.markDue();
            watchedMarkSince = ticks;
        }
        return watchedMark != Times.NEVER && ticks - watchedMarkSince >= grace;
    }

    /** An interval that a tick ends does not wait for bars. */
    private boolean awaitsBar(long due) {
        if (due == latestTick && latestBar < due) {
            return false;
        }
        if (due != scannedDue) {
            scannedDue = due;
            firstAwaited = 0;
        }
        while (firstAwaited < streams.size() && !streams.get(firstAwaited).isBarDueBy(due)) {
            firstAwaited++;
        }
        return firstAwaited < streams.size();
    }

    private static boolean isAction(Event data) {
        return data.type() == SplitDecoder.TEMPLATE_ID || data.type() == DividendDecoder.TEMPLATE_ID;
    }
}

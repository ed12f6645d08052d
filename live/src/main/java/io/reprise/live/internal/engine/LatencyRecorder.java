package io.reprise.live.internal.engine;

import io.reprise.codecs.LatencyEncoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.time.Times;
import org.HdrHistogram.Histogram;

/** How long the engine thread takes over each market event, and which took longest. No decision depends on it. */
public final class LatencyRecorder {
    public static final int SLOWEST = 10;

    private static final long LONGEST = 3_600 * Times.SECOND;

    private final Histogram histogram = new Histogram(LONGEST, 2);

    /** Slowest first. */
    private final long[] nanos = new long[SLOWEST];

    private final long[] sequences = new long[SLOWEST];
    private final EventWriter writer = new EventWriter();
    private final LatencyEncoder note = new LatencyEncoder();

    public long count() {
        return histogram.getTotalCount();
    }

    /** To two digits, and never more than the longest that was seen. */
    public long at(double percentile) {
        return Math.min(histogram.getValueAtPercentile(percentile), max());
    }

    public long max() {
        return nanos[0];
    }

    /** The sequence number of the slowest event at 0, and so on; 0 if there have been too few. */
    public long slowSequence(int rank) {
        return sequences[rank];
    }

    public long slowNanos(int rank) {
        return nanos[rank];
    }

    void record(long sequence, long taken) {
        final long value = Math.max(1, Math.min(taken, LONGEST));
        histogram.recordValue(value);
        int at = SLOWEST;
        for (; at > 0 && value > nanos[at - 1]; at--) {
            if (at < SLOWEST) {
                nanos[at] = nanos[at - 1];
                sequences[at] = sequences[at - 1];
            }
        }
        if (at < SLOWEST) {
            nanos[at] = value;
            sequences[at] = sequence;
        }
    }

    Event note() {
        final int listed = (int) Math.min(SLOWEST, count());
        writer.begin(note, SLOWEST * LatencyEncoder.SlowestEncoder.sbeBlockLength())
                .events(count());
        final LatencyEncoder.SlowestEncoder slowest = note.p50(at(50))
                .p90(at(90))
                .p99(at(99))
                .p999(at(99.9))
                .max(max())
                .slowestCount(listed);
        for (int i = 0; i < listed; i++) {
            slowest.next().sequence(sequences[i]).nanos(nanos[i]);
        }
        return writer.finish(note, 0);
    }
}

package io.reprise.live.internal.follower;

import io.reprise.core.spi.time.Times;
import org.agrona.concurrent.NanoClock;

/** Says when the next snapshot is due. */
final class SnapshotSchedule {
    /** Engine time races through history, so a duration brings a snapshot at most this often by the real clock. */
    private static final long LEAST_BETWEEN_TIMED = Times.SECOND;

    private final SnapshotSettings settings;
    private final NanoClock ticks;
    private long lastSequence;
    private long lastTime;
    private long lastTicks;

    SnapshotSchedule(SnapshotSettings settings, NanoClock ticks, long sequence, long time) {
        this.settings = settings;
        this.ticks = ticks;
        restart(sequence, time);
    }

    /** If one is due at this record and engine time, the next is counted from here. */
    boolean claim(long sequence, long time) {
        final boolean due = sequence - lastSequence >= settings.everyRecords()
                || (time - lastTime >= settings.everyDuration() && ticks.nanoTime() - lastTicks >= LEAST_BETWEEN_TIMED);
        if (due) {
            restart(sequence, time);
        }
        return due;
    }

    private void restart(long sequence, long time) {
        lastSequence = sequence;
        lastTime = time;
        lastTicks = ticks.nanoTime();
    }
}

package io.reprise.bench.latency;

import java.util.concurrent.locks.LockSupport;

/**
 * When each event is meant to be sent. It never slips, so a stall is charged to every event that it delays. The first
 * events are warm-up, and do not count.
 */
final class SendSchedule {
    final long period;
    final long warmUp;
    /** With the warm-up. */
    final long count;

    /** From this event on, the sender spins rather than sleeps. */
    private final long spinFrom;

    /** Set before the first event is published, which is what makes it visible to whoever receives one. */
    private long start;

    /** @param period nanoseconds between events */
    SendSchedule(long period, long warmUp, long counted) {
        this(period, warmUp, counted, warmUp - warmUp / 8);
    }

    private SendSchedule(long period, long warmUp, long counted, long spinFrom) {
        this.spinFrom = spinFrom;
        this.period = period;
        this.warmUp = warmUp;
        count = warmUp + counted;
    }

    /** The same, for a sender that always sleeps, and so is less punctual but leaves its core to others. */
    SendSchedule sleeping() {
        return new SendSchedule(period, warmUp, count - warmUp, count);
    }

    void startAt(long nanoTime) {
        start = nanoTime;
    }

    long intended(long index) {
        return start + index * period;
    }

    /** Spins until an event is due. For most of the warm-up it sleeps instead, which leaves the core to the compiler. */
    void await(long index) {
        if (index == warmUp / 2) {
            // The burst that follows takes every pool and queue to the size that a stall would.
            LockSupport.parkNanos(warmUp * period / 32);
        }
        final long due = intended(index);
        while (System.nanoTime() - due < 0) {
            if (index < spinFrom) {
                LockSupport.parkNanos(period);
            } else {
                Thread.onSpinWait();
            }
        }
    }
}

package io.reprise.live.internal.venue;

import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.feed.Inbox;
import org.agrona.collections.LongArrayQueue;

/**
 * Says when a platform's data is old because it has waited for the engine: in the ring, or outside a process that was
 * stalled. Records carry no time of arrival. It notes instead, now and then, how many had arrived by what time.
 */
final class Backlog {
    /** An idle engine sleeps, and a host may not wake it at once, so a shorter pause shows no backlog. */
    private static final long LEAST_LIMIT = Times.SECOND / 10;

    private static final int NOTES_IN_A_LIMIT = 8;
    private static final long LONGEST_HOLD = 5 * Times.SECOND;

    /** Pairs of a count of records and the time by which they had arrived, oldest first. */
    private final LongArrayQueue notes = new LongArrayQueue(Long.MIN_VALUE);

    private final Inbox inbox;
    private final long limit;

    /** The record that is next, or is being handled, arrived after this. */
    private long arrivedAfter;

    private long lookedAt;
    private long notedAt;
    private long holdUntil;
    private boolean holding;

    /** @param limit how long data may wait, or {@link Times#NEVER} */
    Backlog(Inbox inbox, long limit, long ticks) {
        this.inbox = inbox;
        this.limit = Math.max(limit, LEAST_LIMIT);
        arrivedAfter = ticks;
        lookedAt = ticks;
        notedAt = ticks;
    }

    long limit() {
        return limit;
    }

    /** Called before each market event and after each step. Says whether data that came now would be old. */
    boolean look(long ticks, boolean inboxWasEmpty) {
        final long stalled = ticks - lookedAt;
        lookedAt = ticks;
        if (inboxWasEmpty) {
            arrivedAfter = ticks;
            notedAt = ticks;
            if (!notes.isEmpty()) {
                notes.clear();
            }
        } else if (ticks - arrivedAfter > limit / NOTES_IN_A_LIMIT) {
            followNotes(ticks);
        }
        final long waited = Math.max(stalled, ticks - arrivedAfter);
        if (waited > limit) {
            // What waited in a socket reaches the ring only now. This allows for reading it ten times faster than it
            // came.
            final long until = ticks + Math.min(waited / 10, LONGEST_HOLD);
            holdUntil = holding && holdUntil - until > 0 ? holdUntil : until;
            holding = true;
        } else if (holding && ticks - holdUntil >= 0 && waited <= limit / 2) {
            holding = false;
        }
        return holding;
    }

    private void followNotes(long ticks) {
        while (!notes.isEmpty() && notes.peekLong() <= inbox.handled()) {
            notes.pollLong();
            arrivedAfter = notes.pollLong();
        }
        if (ticks - notedAt > limit / NOTES_IN_A_LIMIT) {
            notedAt = ticks;
            notes.addLong(inbox.received());
            notes.addLong(ticks);
        }
    }
}

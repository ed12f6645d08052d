package io.reprise.data.internal;

import io.reprise.codecs.StreamStatusChangedEncoder;
import io.reprise.codecs.StreamStatusCode;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import io.reprise.data.spi.StreamSpans;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The changes of streams' statuses that are yet to be sent. A change waits for its time, and also for a record of its
 * date, since a date in one zone begins while the one before goes on in another. Each time that is given to it is a
 * {@link StreamSpans#dateTime}.
 */
final class StatusQueue {
    private static final Comparator<Change> BY_TIME =
            Comparator.comparingLong(Change::time).thenComparing(Change::status).thenComparingInt(Change::stream);

    private final PriorityQueue<Change> awaitingTime = new PriorityQueue<>(BY_TIME);
    private final PriorityQueue<Change> awaitingDate = new PriorityQueue<>(Comparator.comparingLong(Change::date));
    private final PriorityQueue<Change> ready = new PriorityQueue<>(BY_TIME);
    private final List<TradingDays> days;
    private final StreamStatusCode[] sent;
    private long due = Times.NEVER;

    private record Change(int stream, StreamStatusCode status, long time, long date) {}

    /** @param days of each stream */
    StatusQueue(List<TradingDays> days) {
        this.days = days;
        sent = new StreamStatusCode[days.size()];
    }

    static Event encode(int stream, StreamStatusCode status) {
        return EventWriter.encode(
                new StreamStatusChangedEncoder(), out -> out.stream(stream).status(status));
    }

    long dateOf(int stream, long time) {
        return days.get(stream).dateOf(time);
    }

    /** Makes a stream active as the date of its first record begins, and at the latest before that record's instant. */
    void begin(int stream, long first) {
        final long date = dateOf(stream, first);
        add(new Change(stream, StreamStatusCode.ACTIVE, days.get(stream).begin(date), date));
        add(new Change(stream, StreamStatusCode.ACTIVE, first, Long.MIN_VALUE));
    }

    /** Ends a stream once the date of its last record is over, and that record's instant too. */
    void end(int stream, long last) {
        final long next = dateOf(stream, last) + 1;
        // A bar's instant is a nanosecond after the time that dates it.
        add(new Change(stream, StreamStatusCode.ENDED, Math.max(days.get(stream).begin(next), last + 2), next));
    }

    /** No record before this time releases a change. */
    long due() {
        return due;
    }

    /** Readies the changes that go before an instant, given its first record. */
    void release(Event record) {
        while (!awaitingTime.isEmpty() && awaitingTime.element().time <= record.time()) {
            awaitingDate.add(awaitingTime.remove());
        }
        final long date = dateOf(record.stream(), StreamSpans.dateTime(record));
        while (!awaitingDate.isEmpty() && awaitingDate.element().date <= date) {
            ready.add(awaitingDate.remove());
        }
        due = !awaitingDate.isEmpty()
                ? Times.EARLIEST
                : awaitingTime.isEmpty() ? Times.NEVER : awaitingTime.element().time;
    }

    /** The next change that is ready, stamped between two instants; or null. */
    @Nullable
    Event poll(long previousInstant, long nextInstant) {
        for (Change change = ready.poll(); change != null; change = ready.poll()) {
            if (sent[change.stream] != change.status && sent[change.stream] != StreamStatusCode.ENDED) {
                sent[change.stream] = change.status;
                return encode(change.stream, change.status)
                        .time(Math.min(Math.max(change.time, previousInstant + 1), nextInstant - 1));
            }
        }
        return null;
    }

    private void add(Change change) {
        awaitingTime.add(change);
        due = Math.min(due, change.time);
    }
}

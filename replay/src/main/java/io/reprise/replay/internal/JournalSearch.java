package io.reprise.replay.internal;

import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OrderDeniedDecoder;
import io.reprise.core.JournalException;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.JournalReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Looks things up by reading a journal afresh, so that a replay has nothing to remember as it goes. Each search begins at
 * the segment that has its place, and finds nothing in what has been pruned.
 */
public final class JournalSearch {
    private JournalSearch() {}

    /**
     * The sequence numbers at which a position falls.
     *
     * @param record the last within it, or the last that has been pruned if that is later
     * @param input the last input within it, or 0
     * @param isLast whether no record follows
     */
    public record Place(long record, long input, boolean isLast) {}

    /** @param position has only one of its two bounds */
    public static Place locate(Path run, JournalPosition position) {
        final boolean byTime = position.time() != Times.NEVER;
        try (JournalReader journal = byTime ? openAt(run, 0, position.time() + 1) : openAt(run, position.sequence())) {
            long record = journal.sequence();
            long input = 0;
            Event event = journal.next();
            for (; event != null && position.includes(event); event = journal.next()) {
                record = event.sequence();
                input = event.isInput() ? record : input;
            }
            if (input == 0) {
                input = before(run, record + 1, 1, Event::isInput).stream()
                        .mapToLong(Event::sequence)
                        .findAny()
                        .orElse(0);
            }
            return new Place(record, input, event == null);
        }
    }

    /** The input that caused the first order after a record, or the greatest long if there is no more. */
    public static long inputOfOrderAfter(Path run, long sequence) {
        try (JournalReader journal = openAt(run, sequence + 1)) {
            long input = 0;
            for (Event event = journal.next(); event != null; event = journal.next()) {
                input = event.isInput() ? event.sequence() : input;
                if (input > sequence && isOrder(event)) {
                    return input;
                }
            }
            return Long.MAX_VALUE;
        }
    }

    /** The first order after a record, or that record itself if the journal ends first. */
    public static Event orderAfter(Path run, Event record) {
        try (JournalReader journal = openAt(run, record.sequence() + 1)) {
            for (Event event = journal.next(); event != null; event = journal.next()) {
                if (event.sequence() > record.sequence() && isOrder(event)) {
                    return event.copy();
                }
            }
            return record;
        }
    }

    /** Up to {@code count} of the latest wanted records before one, oldest first. It goes back a segment at a time. */
    public static List<Event> before(Path run, long sequence, int count, Predicate<Event> wanted) {
        final List<Event> found = new ArrayList<>();
        for (long last = sequence - 1; last > 0 && found.size() < count; ) {
            try (JournalReader journal = openAt(run, last)) {
                final long start = journal.sequence();
                found.addAll(0, lastThrough(journal, last, count - found.size(), wanted));
                last = start < last ? start : 0;
            }
        }
        return found;
    }

    /** Whether a record creates an order: one that was sent, or one that was denied. */
    public static boolean isOrder(Event event) {
        return event.type() == NewOrderDecoder.TEMPLATE_ID || event.type() == OrderDeniedDecoder.TEMPLATE_ID;
    }

    private static List<Event> lastThrough(JournalReader journal, long last, int count, Predicate<Event> wanted) {
        final RecordCopy[] ring = Stream.generate(RecordCopy::new).limit(count).toArray(RecordCopy[]::new);
        long found = 0;
        while (journal.sequence() < last) {
            final Event event = journal.next();
            if (event == null) {
                break;
            } else if (wanted.test(event)) {
                ring[(int) (found++ % count)].copyFrom(event);
            }
        }
        return LongStream.range(Math.max(0, found - count), found)
                .mapToObj(i -> ring[(int) (i % count)].event())
                .toList();
    }

    private static JournalReader openAt(Path run, long sequence) {
        return openAt(run, sequence, Times.EARLIEST);
    }

    /** At the start of the segment that has the record or the time, or else of the first that is kept. */
    private static JournalReader openAt(Path run, long sequence, long time) {
        final JournalReader journal = JournalReader.open(run);
        try {
            final JournalMark pruned = journal.prunedThrough();
            journal.skipSegmentsBefore(pruned == null ? sequence : Math.max(sequence, pruned.sequence() + 1), time);
        } catch (JournalException e) {
            // The damage may lie beyond the place. If it is in the way, reading from the start comes to it.
        }
        return journal;
    }

    /** One record, in a buffer that is reused. */
    private static final class RecordCopy {
        private final EventQueue bytes = new EventQueue(256);
        private long sequence;

        void copyFrom(Event event) {
            bytes.clear();
            bytes.add(event);
            sequence = event.sequence();
        }

        Event event() {
            return bytes.peek().sequence(sequence);
        }
    }
}

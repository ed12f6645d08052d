package io.reprise.replay.internal;

import io.reprise.api.Json;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OrderDeniedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.EventJson;
import io.reprise.journal.spi.JournalReader;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Looks things up by reading a journal afresh, so that a replay has nothing to remember as it goes. */
public final class JournalSearch {
    private JournalSearch() {}

    /**
     * The sequence number of the last input at or before a position.
     *
     * @throws BadInputException if there is none
     */
    public static long lastInputUpTo(Path run, JournalPosition position, Consumer<String> warnings) {
        try (JournalReader journal = JournalReader.open(run)) {
            Event event = journal.first();
            if (!position.includes(event)) {
                throw new BadInputException("--until is before the run, which opens with record 1 at "
                        + Times.format(event.time()) + "; give a later moment");
            }
            long input = 0;
            for (; event != null && position.includes(event); event = journal.next()) {
                input = event.isInput() ? event.sequence() : input;
            }
            if (position.time() == Times.NEVER && journal.sequence() < position.sequence()) {
                warnings.accept("--until is past the journal's last record, which is " + journal.sequence());
            }
            return input;
        }
    }

    /** The input that caused the first order after a record, or the greatest long if there is no more. */
    public static long inputOfOrderAfter(Path run, long sequence) {
        try (JournalReader journal = JournalReader.open(run)) {
            long input = 0;
            for (Event event = journal.first(); event != null; event = journal.next()) {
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
        try (JournalReader journal = JournalReader.open(run)) {
            for (Event event = journal.first(); event != null; event = journal.next()) {
                if (event.sequence() > record.sequence() && isOrder(event)) {
                    return event.copy();
                }
            }
            return record;
        }
    }

    /** Up to {@code count} of the latest wanted records before one, oldest first. */
    public static List<Json> before(Path run, long sequence, int count, Predicate<Event> wanted) {
        final EventJson json = new EventJson();
        final RecordCopy[] ring = Stream.generate(RecordCopy::new).limit(count).toArray(RecordCopy[]::new);
        long found = 0;
        try (JournalReader journal = JournalReader.open(run)) {
            for (Event event = journal.first(); event != null && event.sequence() < sequence; event = journal.next()) {
                json.observe(event);
                if (wanted.test(event)) {
                    ring[(int) (found++ % count)].copyFrom(event);
                }
            }
        }
        return LongStream.range(Math.max(0, found - count), found)
                .mapToObj(i -> json.toJson(ring[(int) (i % count)].event()))
                .toList();
    }

    /** Whether a record creates an order: one that was sent, or one that was denied. */
    public static boolean isOrder(Event event) {
        return event.type() == NewOrderDecoder.TEMPLATE_ID || event.type() == OrderDeniedDecoder.TEMPLATE_ID;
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

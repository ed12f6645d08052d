package io.reprise.cli;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.time.Times;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.ToLongFunction;

/** A position in a journal as the user types it: digits alone are a sequence number, and all else is a time. */
record SequenceOrTime(String text) {
    SequenceOrTime {
        text = text.strip();
    }

    /** As the start of a range, where a date alone is the start of that day. */
    void from(LongConsumer sequence, Consumer<Instant> time) {
        use(sequence, time, Times::parseFrom);
    }

    /** As the end of a range, where a date alone is the end of that day. */
    void to(LongConsumer sequence, Consumer<Instant> time) {
        use(sequence, time, Times::parseTo);
    }

    private void use(LongConsumer sequence, Consumer<Instant> time, ToLongFunction<String> parser) {
        if (text.matches("\\d{1,18}")) {
            sequence.accept(Long.parseLong(text));
            return;
        }
        try {
            time.accept(Times.instant(parser.applyAsLong(text)));
        } catch (BadInputException e) {
            throw new BadInputException(e.getMessage() + ", or give a sequence number", e);
        }
    }
}

package io.reprise.bench;

import io.reprise.codecs.QuoteEncoder;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Quotes a millisecond apart, a cent wide, whose bid follows a {@link Walk}. */
public record SyntheticQuotes(long count) implements Source {
    private static final long START = 1_700_000_000 * Times.SECOND;

    /** A price in cents that wanders by one at a time between 90.00 and 110.00, the same way each time. */
    public static final class Walk {
        private final SplittableRandom random = new SplittableRandom(1);
        private long cents = 10_000;

        public long next() {
            cents = Math.max(9_000, Math.min(11_000, cents + random.nextInt(3) - 1));
            return cents;
        }
    }

    @Override
    public List<StreamInfo> streams() {
        return List.of(new StreamInfo(
                "SYNTH", true, Set.of(StreamInfo.Content.QUOTES), 0, ZoneOffset.UTC, List.of(), "synthetic quotes"));
    }

    @Override
    public Cursor open(long from) {
        return new Cursor() {
            private final EventWriter writer = new EventWriter();
            private final QuoteEncoder quote = new QuoteEncoder();
            private final Walk walk = new Walk();
            private long made;

            @Override
            public @Nullable Event next() {
                if (made == count) {
                    return null;
                }
                final long time = START + made++ * 1_000_000;
                final long cents = walk.next();
                writer.begin(quote).sourceTime(time);
                Decimals.put(quote.bid(), cents, -2);
                Decimals.put(quote.ask(), cents + 1, -2);
                Decimals.put(quote.bidSize(), 100, 0);
                Decimals.put(quote.askSize(), 100, 0);
                return writer.finish(quote, time);
            }
        };
    }
}

package io.reprise.data.internal;

import io.reprise.codecs.BarEncoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A random walk with trends, drawn back towards 100. All is in whole cents, so that every JVM agrees. */
public final class SyntheticMarket implements Source {
    private static final int MAX_BARS = 100_000_000;
    private static final int MAX_DAILY_BARS = 20_000;
    private static final long MINUTE = 60 * Times.SECOND;
    private static final long FIRST_MONDAY = LocalDate.of(2005, 1, 3).toEpochDay() * Times.DAY;
    private static final long CENTRE = 10_000;
    private static final long FLOOR = 1_000;

    private final long seed;
    private final int bars;
    private final boolean daily;

    public SyntheticMarket(long seed, int bars) {
        if (bars < 1 || bars > MAX_BARS) {
            throw new BadInputException("the synthetic market has 1 to " + MAX_BARS + " bars, not " + bars);
        }
        this.seed = seed;
        this.bars = bars;
        daily = bars <= MAX_DAILY_BARS;
    }

    @Override
    public List<StreamInfo> streams() {
        return List.of(new StreamInfo(
                "SYNTH",
                true,
                Set.of(StreamInfo.Content.BARS),
                daily ? Times.DAY : MINUTE,
                ZoneOffset.UTC,
                List.of(),
                "synthetic market, seed " + seed));
    }

    @Override
    public Cursor open(long from) {
        return FilterCursor.seek(new Walk(), from);
    }

    private final class Walk implements Cursor {
        private final EventWriter writer = new EventWriter();
        private final BarEncoder bar = new BarEncoder();
        private final int step = daily ? 128 : 16;
        private long state = seed;
        private long close = CENTRE;
        private long trend;
        private int made;

        @Override
        public @Nullable Event next() {
            if (made == bars) {
                return null;
            }
            final long bits = random();
            if ((bits & 63) == 0) {
                trend = signed(random(), step / 4);
            }
            final long open = Math.max(FLOOR, close + signed(bits >>> 6, step / 4));
            final long pull = (CENTRE - open) / (daily ? 256 : 1024);
            close = Math.max(FLOOR, open + trend + pull + signed(bits >>> 14, step) + signed(bits >>> 22, step));

            final long start = FIRST_MONDAY + (daily ? (made / 5 * 7L + made % 5) * Times.DAY : made * MINUTE);
            final long end = start + (daily ? Times.DAY - Times.SECOND : MINUTE);
            made++;
            writer.begin(bar).end(end).start(start);
            Decimals.put(bar.open(), open, -2);
            Decimals.put(bar.high(), Math.max(open, close) + (bits >>> 30 & step / 2 - 1), -2);
            Decimals.put(bar.low(), Math.min(open, close) - (bits >>> 38 & step / 2 - 1), -2);
            Decimals.put(bar.close(), close, -2);
            Decimals.put(bar.volume(), (1_024 + (bits >>> 52)) * (daily ? 500 : 2), 0);
            return writer.finish(bar, end);
        }

        @Override
        public double progress() {
            return (double) made / bars;
        }

        /** The difference of two nibbles, scaled to lie within the bound: its mean is exactly 0. */
        private static long signed(long bits, int bound) {
            return ((bits & 15) - (bits >>> 4 & 15)) * bound / 15;
        }

        /** SplitMix64. */
        private long random() {
            state += 0x9E37_79B9_7F4A_7C15L;
            long mixed = (state ^ state >>> 30) * 0xBF58_476D_1CE4_E5B9L;
            mixed = (mixed ^ mixed >>> 27) * 0x94D0_49BB_1331_11EBL;
            return mixed ^ mixed >>> 31;
        }
    }
}

package io.reprise.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.codecs.BarDecoder;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.data.MarketData;
import io.reprise.data.spi.Dataset;
import io.reprise.data.spi.Sources;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The comparison is fair only if Reprise sends every order. Integer arithmetic gives their number, with no rounding. */
class CrossoverOrdersTest {
    private static final int BARS = 100_000;

    @Test
    void shouldSendAnOrderForEachExactCrossingAndNoneForATie(@TempDir Path folder) {
        Source market = Sources.loaded(Dataset.of(MarketData.synthetic(0, BARS)).source(note -> {}));
        long[] cents = closesInCents(market);
        int orders = 0;
        int ties = 0;
        int lastSide = 0;
        for (int end = 30; end <= BARS; end++) {
            int side = Long.signum(3 * Arrays.stream(cents, end - 10, end).sum()
                    - Arrays.stream(cents, end - 30, end).sum());
            if (side == 0) {
                ties++;
                continue;
            }
            if (side == -lastSide && (side > 0 || orders > 0)) {
                orders++;
            }
            lastSide = side;
        }

        new Crossover(market).backtest(folder.resolve("run"));

        assertThat(ties).isPositive();
        assertThat(Crossover.replay(folder.resolve("run"))).isEqualTo(orders);
    }

    private static long[] closesInCents(Source market) {
        long[] cents = new long[BARS];
        int count = 0;
        try (Cursor bars = market.open(Times.EARLIEST)) {
            for (Event bar = bars.next(); bar != null; bar = bars.next()) {
                cents[count++] = Decimals.toDecimal(bar.as(new BarDecoder()).close())
                        .movePointRight(2)
                        .longValueExact();
            }
        }
        return cents;
    }
}

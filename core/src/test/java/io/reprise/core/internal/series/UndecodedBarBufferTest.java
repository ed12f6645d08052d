package io.reprise.core.internal.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.SeriesBoundsException;
import io.reprise.codecs.BarEncoder;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.math.Decimals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Columns that are first asked for late must be just as they would have been, had they been asked for at once. */
class UndecodedBarBufferTest {
    private final SeriesFixture fixture = new SeriesFixture();
    private final SeriesFixture.TestFeed x = fixture.bars("X", SeriesFixture.MINUTE);
    private final EventWriter writer = new EventWriter();
    private int bars;

    @ParameterizedTest
    @CsvSource({
        // Bars before the first question; the least length; the analysis period; how many values are then kept.
        "0, 4, 10, 4",
        "1, 4, 10, 4",
        "16, 4, 100, 16",
        "17, 4, 100, 32",
        "100, 4, 100, 4",
        "101, 4, 100, 4",
        "1000, 256, 256, 256",
        "4096, 4, 9000, 4096",
        "5001, 4, 9000, 4096",
        "9001, 5000, 10, 8192"
    })
    void shouldHaveTheHistoryOfAColumnThatIsAskedForLate(int before, int least, int analysis, int kept) {
        fixture.graph.minLength(least);
        fixture.graph.analyzePeriod(analysis);
        fixture.graph.compile();
        run(before);
        assertHistory(kept);
    }

    @Test
    void shouldGoOnFromThereAndGrowAsUsual() {
        fixture.graph.analyzePeriod(10_000);
        fixture.graph.compile();
        run(20);
        x.volume();
        run(200);
        assertHistory(256);
    }

    @Test
    void shouldKeepNoMoreForALongerLookAtTheClose() {
        fixture.graph.minLength(4);
        fixture.graph.analyzePeriod(10);
        x.close().lag(100);
        fixture.graph.compile();
        run(1000);
        assertHistory(4);
    }

    @Test
    void shouldFindAColumnByName() {
        fixture.graph.compile();
        run(3);
        assertThat(x.stream.column("High").get(2)).isEqualTo(1.75);
    }

    @Test
    void shouldLoseNoBarToAnIndicatorThatAsksAsTheNextOneArrives() {
        x.close().indicator("peek", 1, close -> x.high().now());
        fixture.graph.compile();
        x.bar(SeriesFixture.MINUTE, 10);
        x.bar(2 * SeriesFixture.MINUTE, 20);
        assertThat(new double[] {x.high().get(1), x.high().now()}).containsExactly(11, 21);
    }

    private void assertHistory(int kept) {
        for (int ago = 0; ago < Math.min(bars, kept); ago++) {
            final int bar = bars - ago;
            assertThat(new double[] {
                        x.open().get(ago),
                        x.high().get(ago),
                        x.low().get(ago),
                        x.volume().get(ago)
                    })
                    .containsExactly(bar + 0.5, bar + 0.75, -bar, bar % 2 == 0 ? 0 : bar * 1000);
        }
        assertThatThrownBy(() -> x.low().get(Math.min(bars, kept)))
                .isInstanceOf(SeriesBoundsException.class)
                .hasMessageContaining(bars <= kept ? "has had " + bars + " values" : "last " + kept + " values");
    }

    private void run(int count) {
        final BarEncoder bar = new BarEncoder();
        for (int i = 0; i < count; i++) {
            final long end = ++bars * SeriesFixture.MINUTE;
            writer.begin(bar).start(end - SeriesFixture.MINUTE).end(end);
            Decimals.put(bar.open(), 10L * bars + 5, -1);
            Decimals.put(bar.high(), 100L * bars + 75, -2);
            Decimals.put(bar.low(), -bars, 0);
            Decimals.put(bar.close(), bars, 0);
            Decimals.put(bar.volume(), bars % 2 == 0 ? Decimals.NONE : bars, 3);
            x.stream.bars().push(writer.finish(bar, end));
            fixture.graph.evaluateInterval(end);
            fixture.graph.analyzed();
        }
    }
}

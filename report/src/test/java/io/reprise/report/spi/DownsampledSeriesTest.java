package io.reprise.report.spi;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DownsampledSeriesTest {
    @Test
    void shouldKeepEveryRowUntilItIsFull() {
        final DownsampledSeries series = new DownsampledSeries(1, 100);
        IntStream.range(0, 100).forEach(i -> series.add(i, 7));
        assertThat(series.finish().size()).isEqualTo(100);
        assertThat(series.isThinned()).isFalse();
    }

    /** Whatever is dropped must lie between two kept values that are close to it in time. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void shouldKeepRealRowsThatBoundThoseAroundThem(long seed) {
        final Random random = new Random(seed);
        final double[][] rows = new double[20_000][];
        final DownsampledSeries series = new DownsampledSeries(2, 512);
        for (int i = 0; i < rows.length; i++) {
            rows[i] = new double[] {random.nextGaussian(), (i == 0 ? 0 : rows[i - 1][1]) + random.nextGaussian()};
            series.add(i, rows[i][0]);
            series.set(1, rows[i][1]);
        }
        final int size = series.finish().size();
        assertThat(size).isLessThanOrEqualTo(258);
        assertThat(IntStream.range(0, size).mapToLong(series::time).toArray())
                .isSorted()
                .doesNotHaveDuplicates()
                .contains(0, rows.length - 1);
        for (int column = 0; column < 2; column++) {
            final int c = column;
            IntStream.range(0, size)
                    .forEach(k -> assertThat(series.value(k, c)).isEqualTo(rows[(int) series.time(k)][c]));
            for (int i = 0; i < rows.length; i++) {
                final int at = i;
                final var near = IntStream.range(0, size)
                        .filter(k -> Math.abs(series.time(k) - at) < 512)
                        .mapToDouble(k -> series.value(k, c))
                        .summaryStatistics();
                assertThat(rows[i][c]).isBetween(near.getMin(), near.getMax());
            }
        }
    }

    @Test
    void shouldThinRowsAtOneInstantAndRowsCenturiesApart() {
        final DownsampledSeries series = new DownsampledSeries(1, 128);
        IntStream.range(0, 1000)
                .forEach(i -> series.add(i < 500 ? -9_000_000_000_000_000_000L : 9_000_000_000_000_000_000L, i));
        assertThat(IntStream.range(0, series.finish().size()).mapToDouble(row -> series.value(row, 0)))
                .containsExactly(0.0, 499.0, 500.0, 999.0);
    }
}

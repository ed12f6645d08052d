package io.reprise.data;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.time.Times;
import io.reprise.data.spi.Dataset;
import io.reprise.data.spi.Sources;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class InstantOrderTest {
    private static final String MIDNIGHT = "2024-01-03T00:00:00";

    @Test
    void shouldGiveBarsThenActionsThenTicksInAnyOrderOfTheSources() {
        final List<Source> sources = new ArrayList<>(List.of(
                source(MarketData.trades("X")
                        .add(MIDNIGHT, 1, 1)
                        .add(MIDNIGHT, 2, 1)
                        .add("2024-01-03T00:00:01", 3, 1)),
                source(bar("X").split("2024-01-03", 2, 1)),
                source(bar("Y")),
                source(MarketData.rows("R", "a").add(MIDNIGHT, 1))));
        final Random random = new Random(3);
        for (int trial = 0; trial < 30; trial++) {
            Collections.shuffle(sources, random);
            final List<String> lines = RecordLines.of(Sources.merge(sources, Config.defaults()), Times.EARLIEST);
            // One source of them all, as a run's journal is, whose records are in the order of the list.
            final Source one = Sources.loaded(Sources.merge(sources));

            assertThat(lines.subList(3, lines.size()))
                    .containsExactly(
                            "X 2024-01-03T00:00:00Z split 2:1",
                            "X 2024-01-03T00:00:00Z trade 1 1",
                            "X 2024-01-03T00:00:00Z trade 2 1",
                            "X 2024-01-03T00:00:01Z trade 3 1");
            assertThat(RecordLines.of(Sources.merge(List.of(one), Config.defaults()), Times.EARLIEST))
                    .startsWith(lines.subList(0, 3).toArray(String[]::new))
                    .containsExactlyInAnyOrderElementsOf(lines)
                    .containsSubsequence(lines.subList(4, lines.size()));
        }
    }

    /** A table's records and a sweep's stored identity depend on that order. */
    @Test
    void shouldKeepTheOrderOfTheListOutsideARun() {
        final Source merged =
                Sources.merge(List.of(source(MarketData.trades("X").add(MIDNIGHT, 1, 1)), source(bar("X"))));

        assertThat(RecordLines.of(merged, Times.EARLIEST).get(0)).contains("trade");
    }

    private static DataBuilder.Bars bar(String symbol) {
        return MarketData.bars(symbol, Duration.ofHours(1)).add(MIDNIGHT, 1, 1, 1, 1, 1);
    }

    private static Source source(DataBuilder<?> data) {
        return Dataset.of(data.build()).source(note -> {});
    }
}

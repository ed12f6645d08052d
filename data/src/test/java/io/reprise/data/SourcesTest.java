package io.reprise.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.codecs.BarDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.data.spi.Dataset;
import io.reprise.data.spi.Sources;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SourcesTest {
    private static final Duration DAY = Duration.ofDays(1);

    @Property(tries = 60, seed = "5")
    void shouldMergeAsAStableSortWould(@ForAll long seed, @ForAll @IntRange(min = 2, max = 20) int count) {
        final Random random = new Random(seed);
        final List<Source> sources = new ArrayList<>();
        final List<String> expected = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            final DataBuilder.Trades trades = MarketData.trades("S" + i);
            random.ints(random.nextInt(8), 10, 20)
                    .sorted()
                    .forEach(second -> trades.add("2024-01-02T10:00:" + second, expected.size() + second, 1));
            sources.add(source(trades));
            expected.addAll(RecordLines.of(trades.build()));
        }
        expected.sort(Comparator.comparing(line -> line.substring(line.indexOf(' '), line.indexOf('Z'))));

        assertThat(RecordLines.of(Sources.merge(sources, Config.defaults()), Times.EARLIEST))
                .isEqualTo(expected);
    }

    @Test
    void shouldMakeOneStreamOfASymbolsQuotesAndTrades() {
        final Source merged = Sources.merge(
                List.of(
                        source(MarketData.quotes("X").add("2024-01-02T10:00:01", 9, 11, 1, Double.NaN)),
                        source(MarketData.rows("R", "a", "b").add("2024-01-02T10:00:00", 1, 0.1)),
                        source(MarketData.depth("X")
                                .bid("2024-01-02T10:00:02", 9, 5)
                                .ask("2024-01-02T10:00:02", 11, 0)),
                        source(MarketData.trades("X").add("2024-01-02T10:00:00", 10, 2))),
                Config.defaults());

        assertThat(merged.streams()).extracting(StreamInfo::symbol).containsExactly("X", "R");
        assertThat(merged.streams().get(0).contents()).hasSize(3);
        assertThat(RecordLines.of(merged, Times.EARLIEST))
                .containsExactly(
                        "R 2024-01-02T10:00:00Z row 1 0.1",
                        "X 2024-01-02T10:00:00Z trade 10 2",
                        "X 2024-01-02T10:00:01Z quote 9 11 1 -",
                        "X 2024-01-02T10:00:02Z depth BUY 9 5 SELL 11 0");
    }

    @Test
    void shouldRefuseTwoSourcesOfBarsForOneSymbol() {
        assertThatThrownBy(() -> Sources.merge(List.of(days("X", 2), days("X", 3)), Config.defaults()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("symbol X and hold bars");
    }

    @Test
    void shouldMoveDailyBarsToTheSessionAndSeekByTheMovedTime() {
        final Config config = config("{'Y': {'zone': 'America/Chicago', 'session': '17:00-16:00'},"
                + " 'X': {'zone': 'Pacific/Honolulu', 'session': '09:00-15:00'}}");
        final Source both = Sources.loaded(Sources.merge(List.of(days("X", 2, 3), days("Y", 2, 3))));

        assertThat(RecordLines.of(Sources.merge(List.of(both), config), Times.parse("2024-01-03T00:30:00")))
                .containsExactly(
                        "X 2024-01-02T19:00:00Z 2024-01-03T01:00:00Z 1 1 1 1 1",
                        "Y 2024-01-02T23:00:00Z 2024-01-03T22:00:00Z 1 1 1 1 1",
                        "X 2024-01-03T19:00:00Z 2024-01-04T01:00:00Z 1 1 1 1 1");
    }

    @Test
    void shouldPutActionsAfterTheBarAndBeforeTheTicksOfTheirInstant() {
        final Config config = config("{'X': {'splits': [{'exDate': '2024-01-03', 'ratio': '3:2'}], 'dividends': ["
                + "{'exDate': '2024-01-01', 'amount': 1}, {'exDate': '2024-01-03', 'amount': 0.5},"
                + "{'exDate': '2024-01-04', 'amount': 1}]}}");
        final Source merged = Sources.merge(
                List.of(
                        source(MarketData.trades("X").add("2024-01-03T00:00:00", 10, 2)),
                        source(MarketData.bars("X", Duration.ofHours(1)).add("2024-01-03T00:00:00", 1, 1, 1, 1, 1))),
                config);

        assertThat(RecordLines.of(merged, Times.EARLIEST))
                .containsExactly(
                        "X 2024-01-02T23:00:00Z 2024-01-03T00:00:00Z 1 1 1 1 1",
                        "X 2024-01-03T00:00:00Z split 3:2",
                        "X 2024-01-03T00:00:00Z dividend 0.5",
                        "X 2024-01-03T00:00:00Z trade 10 2");
        assertThat(RecordLines.of(Sources.merge(List.of(Sources.loaded(merged)), config), Times.EARLIEST))
                .isEqualTo(RecordLines.of(merged, Times.EARLIEST));
    }

    @Test
    void shouldNotSplitBeforeTheLastDailyBarOfTheOldShares() {
        final Config config = config("{'X': {'zone': 'Asia/Tokyo', 'splits': [{'exDate': '2024-01-04', 'ratio': 2}]}}");

        assertThat(RecordLines.of(Sources.merge(List.of(days("X", 2, 3, 4)), config), Times.EARLIEST)
                        .get(2))
                .isEqualTo("X 2024-01-04T00:00:00Z split 2:1");
    }

    @Test
    void shouldLeaveOutAnActionFromBeforeTheTimeThatItOpensAt() {
        final Config config = config("{'X': {'splits': [{'exDate': '2024-01-03', 'ratio': 2}]}}");

        assertThat(RecordLines.of(Sources.merge(List.of(days("X", 2, 3, 4)), config), Times.parseFrom("2024-01-04")))
                .containsExactly("X 2024-01-04T00:00:00Z 2024-01-04T23:59:59Z 1 1 1 1 1");
    }

    @Test
    void shouldKeepLoadedRecordsFromACallersChanges() {
        final Source market = Dataset.of(MarketData.synthetic(7, 1_000)).source(note -> {});
        final Source loaded = Sources.loaded(market);
        try (Cursor cursor = loaded.open(Times.EARLIEST)) {
            for (Event event = cursor.next(); event != null; event = cursor.next()) {
                event.time(0).stream(9);
            }
        }
        final long from = Times.parse("2007-03-01");

        assertThat(RecordLines.of(loaded, Times.EARLIEST))
                .hasSize(1_000)
                .isEqualTo(RecordLines.of(market, Times.EARLIEST));
        assertThat(RecordLines.of(loaded, from)).isEqualTo(RecordLines.of(market, from));
    }

    @ParameterizedTest
    @ValueSource(ints = {20_000, 1_000_000})
    void shouldKeepSyntheticBarsSane(int bars) {
        final BarDecoder bar = new BarDecoder();
        long previous = Times.EARLIEST;
        int sane = 0;
        try (Cursor cursor =
                Dataset.of(MarketData.synthetic(bars, bars)).source(note -> {}).open(Times.EARLIEST)) {
            for (Event event = cursor.next(); event != null; event = cursor.next()) {
                final long low = event.as(bar).low().mantissa();
                final long high = bar.high().mantissa();
                final long open = bar.open().mantissa();
                final long close = bar.close().mantissa();
                final boolean inRange = low <= Math.min(open, close) && Math.max(open, close) <= high;
                sane += bar.start() >= previous && inRange && low > 500 && high < 30_000 ? 1 : 0;
                previous = bar.end();
            }
        }
        assertThat(sane).isEqualTo(bars);
    }

    private static Source days(String symbol, int... days) {
        final DataBuilder.Bars bars = MarketData.bars(symbol, DAY);
        Arrays.stream(days).forEach(day -> bars.add("2024-01-0" + day, 1, 1, 1, 1, 1));
        return source(bars);
    }

    private static Source source(DataBuilder<?> builder) {
        return Dataset.of(builder.build()).source(note -> {});
    }

    private static Config config(String instruments) {
        return Config.parse(Json.parse(("{'instruments': " + instruments + "}").replace('\'', '"')));
    }
}

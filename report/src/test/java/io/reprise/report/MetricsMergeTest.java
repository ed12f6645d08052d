package io.reprise.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reprise.core.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MetricsMergeTest {
    private static final String CONFIG = "{\"account\": {\"cash\": 1000}, \"report\": {\"periodsPerYear\": 252}}";

    @TempDir
    Path folder;

    @Test
    void shouldMeasureTheCombinedCurve() {
        final Metrics merged = Metrics.merge(List.of(
                JournalScript.curve(CONFIG, 1000, 900, 1100, 1000, 1040).metrics(),
                JournalScript.curve(CONFIG, 1000, 1120, 899.8, 1039.796, 999.796)
                        .metrics()));
        assertThat(merged.get(Metric.STARTING_EQUITY)).hasValue(2000);
        assertThat(merged.get(Metric.NET_PROFIT)).hasValue(39.796);
        assertThat(merged.get(Metric.MAX_DRAWDOWN)).hasValue(20.2);
        assertThat(merged.get(Metric.SHARPE).orElseThrow())
                .as("1%, -1%, 2%, 0%")
                .isCloseTo(6.148, within(0.0005));
        assertThat(merged.instruments().get("X").get(Metric.NET_PROFIT)).hasValue(39.796);
        assertThat(merged.instruments().get("X").get(Metric.SHARPE)).isEmpty();
    }

    @Test
    void shouldFindADrawdownWithinADay() {
        final JournalScript first = JournalScript.daily(1000)
                .trade(1, 100)
                .at("2024-01-01T10:00")
                .bar(0, 60)
                .end();
        final JournalScript second = JournalScript.daily(1000)
                .trade(1, 100)
                .at("2024-01-01T11:00")
                .bar(0, 70)
                .end();
        assertThat(Metrics.merge(List.of(
                                first.day(100).metrics(), second.day(100).metrics()))
                        .get(Metric.MAX_DRAWDOWN))
                .hasValue(70);
    }

    @Test
    void shouldJoinRunsOfOtherDatesAndPrecision() {
        final JournalScript early =
                JournalScript.daily(1000).trade(1, 100).day(110).trade(-1, 120).day(1);
        final JournalScript late =
                new JournalScript("{\"account\": {\"cash\": 500}, \"precision\": {\"money\": 2}}").instrument("Y");
        late.at("2024-02-01").trade(-1, 50).trade(1, 55).end();
        final Metrics merged = Metrics.merge(List.of(late.metrics(), early.metrics()));
        assertThat(merged.dailyEquity()).hasToString("{2024-01-01=1510, 2024-01-02=1520, 2024-02-01=1515}");
        assertThat(merged.get(Metric.PROFIT_FACTOR)).hasValue(4);
        assertThat(merged.get(Metric.TOTAL_RETURN)).hasValue(0.01);
        assertThat(merged.get(Metric.LOSERS, Direction.SHORT)).hasValue(1);
        assertThat(merged.instruments().keySet()).containsExactly("Y", "X");
    }

    @Test
    void shouldChangeNothingInMergingOne() {
        assertThat(Metrics.merge(List.of(sample())).toJson()).isEqualTo(sample().toJson());
    }

    @Test
    void shouldBeInTheAccountsCurrencyWhateverTheInstruments() {
        assertThat(sample().currency()).isEqualTo("USD");
        assertThat(new JournalScript(
                                "{\"account\": {\"currency\": \"EUR\"}, \"instruments\": {\"X\": {\"currency\": \"JPY\"}}}")
                        .instrument("X")
                        .metrics()
                        .currency())
                .isEqualTo("EUR");
    }

    @Test
    void shouldKeepTheCurrencyThroughSavingAndMerging() {
        final Metrics euros = new JournalScript("{\"account\": {\"currency\": \"EUR\"}}").metrics();
        euros.save(folder.resolve("euros.jsonl"));
        final Metrics loaded = Metrics.load(folder.resolve("euros.jsonl"));
        assertThat(loaded.currency()).isEqualTo("EUR");
        assertThat(Metrics.merge(List.of(loaded, euros)).currency()).isEqualTo("EUR");
    }

    @Test
    void shouldRefuseAccountsInOtherCurrencies() {
        final Metrics euros = new JournalScript("{\"account\": {\"currency\": \"EUR\"}}").metrics();
        assertThatThrownBy(() -> Metrics.merge(List.of(sample(), euros)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("USD", "EUR");
        assertThatThrownBy(() -> Metrics.merge(List.of())).isInstanceOf(BadInputException.class);
    }

    @Test
    void shouldMergeWhatWasSavedAsItWouldTheOriginal() {
        final Metrics other = JournalScript.curve(CONFIG, 1000, 900, 1100).metrics();
        sample().save(folder.resolve("new/saved.jsonl"));
        final Metrics loaded = Metrics.load(folder.resolve("new/saved.jsonl"));
        assertThat(loaded.toJson()).isEqualTo(sample().toJson());
        assertThat(Metrics.merge(List.of(loaded, other)).toJson())
                .isEqualTo(Metrics.merge(List.of(sample(), other)).toJson());
    }

    @Test
    void shouldReadTheFirstFormat() throws IOException {
        final Metrics loaded = Metrics.load(Files.writeString(folder.resolve("m"), fixture()));
        assertThat(loaded.get(Metric.NET_PROFIT)).hasValue(-5);
        assertThat(loaded.instruments().get("X").get(Metric.TRADES)).hasValue(1);
        assertThat(Metrics.merge(List.of(loaded, loaded)).get(Metric.MAX_DRAWDOWN))
                .hasValue(30);
    }

    @Test
    void shouldRefuseANewerOrDamagedFileByLine() throws IOException {
        final String good = fixture();
        refuses(good.replace("\"version\":1", "\"version\":2"), "m:1: the metrics have format version 2");
        refuses(good.substring(0, good.lastIndexOf('[')), "m:6: the file ends too soon");
        refuses(good.replace("\"2024-01-02\",", "\"2023-01-02\","), "m:4: the dates are out of order");
        refuses(good + good, "m:7: more follows");
        refuses("{\"run\": \"a\"}", "m:1: this is not a file of saved metrics");
    }

    private void refuses(String text, String message) throws IOException {
        final Path file = Files.writeString(folder.resolve("m"), text);
        assertThatThrownBy(() -> Metrics.load(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    private static String fixture() throws IOException {
        try (InputStream in = MetricsMergeTest.class.getResourceAsStream("metrics-v1.jsonl")) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    private static Metrics sample() {
        return JournalScript.daily(1000)
                .day(100)
                .trade(2, 100)
                .day(110)
                .trade(-4, 105)
                .day(120)
                .trade(2, 125)
                .day(125)
                .metrics();
    }
}

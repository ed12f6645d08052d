package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.Product;
import io.reprise.data.Database;
import io.reprise.data.MarketData;
import io.reprise.examples.SmaCross;
import io.reprise.replay.StrategyCode;
import io.reprise.report.Metric;
import io.reprise.report.RunWarning;
import io.reprise.report.Summary;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepTest {
    private static final MarketData MARKET = MarketData.synthetic(3, 600);

    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    /** Trades by chance, and fails as it is told to. */
    public static final class Erratic extends Strategy {
        @Override
        protected void onNext() {
            switch (arg("fault", "none")) {
                case "own" -> throw new IllegalStateException("=bad, " + new Object() + "\nworse");
                case "jdk" -> Integer.parseInt("x");
                case "jvm" ->
                    log(System.getProperty("there is no such property").strip());
                case "memory" -> throw new OutOfMemoryError();
                default -> instrument(0).targetPosition(random().nextInt(arg("size", 5)) - 1);
            }
        }
    }

    /** Buys on the first bar, and sells on the fourth. */
    public static final class OneTrade extends Strategy {
        private int bars;

        @Override
        protected void onNext() {
            instrument(0).targetPosition(++bars < 4 ? arg("size", 0) : 0);
        }
    }

    public static final class Connecting extends Strategy {
        @Override
        protected void onStart() {
            connectInstrument(arg("table", ""));
        }

        @Override
        protected void onNext() {
            instrument(0).targetPosition(random().nextInt(9));
        }
    }

    @Test
    void shouldGiveEachRowWhatItsBacktestGives() throws IOException {
        final Json config = Json.parse("""
                {"instruments": {"SYNTH": {"feePerUnit": 0.01, "zone": "America/Chicago", "session": "08:30-15:00",
                 "dividends": [{"exDate": "2005-01-04", "amount": 1}, {"exDate": "2005-09-01", "amount": 0.5}]}},
                 "simulator": {"latency": "5ms"}}""");
        final Supplier<Backtest> setUp = () -> backtest(Erratic.class)
                .data(MarketData.synthetic(4, 500).as("B"))
                .config(config)
                .seed(7)
                .command(Instant.parse("2005-10-03T00:00:00Z"), Json.parse("{\"do\": \"halt\"}"))
                .period(Instant.parse("2005-06-01T00:00:00Z"), Instant.parse("2006-01-01T00:00:00Z"));
        Sweep.of(setUp.get()).grid("size", "3..9:3").run(folder.resolve("sweep"));

        assertThat(rows("sweep"))
                .hasSize(3)
                .allSatisfy(row -> assertSame(row, setUp.get().arg("size", Integer.valueOf(row.get("size")))));
    }

    @Test
    void shouldGiveARowWhatItsBacktestGivesAfterAWarmUpAndWithForgottenOrders() throws IOException {
        final Supplier<Backtest> setUp = () -> backtest(Erratic.class)
                .set("engine.finishedOrders", 16)
                .tradeFrom(Instant.parse("2005-06-01T00:00:00Z"));

        Sweep.of(setUp.get()).grid("size", "5").run(folder.resolve("sweep"));

        assertSame(rows("sweep").get(0), setUp.get().arg("size", 5));
    }

    @Test
    void shouldNotFailARunForABarThatOnlyTheMetricsCannotValue() throws IOException {
        final MarketData spike = MarketData.bars("X", Duration.ofDays(1))
                .add("2024-01-01", 10, 10, 10, 10, 1e9)
                .add("2024-01-02", 10, 10, 10, 10, 1e9)
                .add("2024-01-03", 10, 1e10, 10, 10, 1e9)
                .add("2024-01-04", 10, 10, 10, 10, 1e9)
                .add("2024-01-05", 11, 11, 11, 11, 1e9)
                .build();
        final Supplier<Backtest> setUp =
                () -> Backtest.of(StrategyCode.of(OneTrade.class)).data(spike);

        Sweep.of(setUp.get()).grid("size", "10000").run(folder.resolve("sweep"));

        assertSame(rows("sweep").get(0), setUp.get().arg("size", 10_000));
        assertThat(setUp.get()
                        .arg("size", 10_000)
                        .out(folder.resolve("run"))
                        .run()
                        .folder()
                        .resolve("report.html"))
                .content()
                .contains("could not be booked");
    }

    @Test
    void shouldLoadTheTablesThatRunsConnect() throws IOException {
        Database.importInto(folder.resolve("db"), MARKET.as("A"), note -> {});
        Database.importInto(folder.resolve("db"), MarketData.synthetic(9, 300).as("B"), note -> {});
        final Supplier<Backtest> setUp = () -> Backtest.of(StrategyCode.of(Connecting.class))
                .attach(Database.open(folder.resolve("db")))
                .onWarning(warnings::add);
        Sweep.of(setUp.get()).grid("table", "A,B,C").run(folder.resolve("sweep"));

        final List<Map<String, String>> rows = rows("sweep");
        assertSame(rows.get(0), setUp.get().arg("table", "A"));
        assertSame(rows.get(1), setUp.get().arg("table", "B"));
        assertThat(Files.readAllLines(folder.resolve("sweep/results.csv")).get(3))
                .contains("has no table C");
    }

    @Test
    void shouldWriteTheSameBytesOnAnyNumberOfThreads() {
        crossover().threads(1).run(folder.resolve("one"));
        crossover().threads(5).run(folder.resolve("five"));

        assertThat(folder.resolve("five/results.csv")).hasSameBinaryContentAs(folder.resolve("one/results.csv"));
    }

    @Test
    void shouldMakeRowsOfFailuresInWordsThatNoJvmChose() throws IOException {
        final SweepResult result = Sweep.of(backtest(Erratic.class))
                .grid("fault", "own,jdk,jvm,=none")
                .run(folder);

        assertThat(result.failures()).isEqualTo(3);
        final List<String> lines = Files.readAllLines(folder.resolve("results.csv"));
        assertThat(lines.get(1))
                .endsWith("2005-01-03T23:59:59Z: java.lang.IllegalStateException: =bad, java.lang.Object worse\",,");
        assertThat(lines.get(2)).endsWith(": java.lang.NumberFormatException,,");
        assertThat(lines.get(3)).endsWith(": java.lang.NullPointerException,,");
        assertThat(lines.get(4)).startsWith("'=none,");
    }

    @Test
    void shouldNotRecordRunningOutOfMemoryAsAResult() {
        assertThatThrownBy(() -> Sweep.of(backtest(Erratic.class))
                        .grid("fault", "none,memory")
                        .run(folder))
                .hasMessageContaining("{\"fault\":\"memory\"} ran out of memory");
        assertThat(folder.resolve("results.csv")).doesNotExist();
    }

    @Test
    void shouldSayWhichAxisIsNeverRead() {
        Sweep.of(backtest(SmaCross.class))
                .grid("fast", "5,6")
                .grid("slwo", "30,40")
                .run(folder);

        assertThat(warnings).singleElement().asString().contains("never read the argument slwo");
    }

    @Test
    void shouldKeepTheWarningThatFollowsThoseOfUnreadArguments() {
        Sweep.of(backtest(SmaCross.class).arg("slwo", 1).arg("fsat", 1))
                .grid("slow", "30,5000")
                .run(folder);

        assertThat(warnings).anyMatch(line -> line.startsWith("1 run had a warning; with slow=5000, onNext never ran"));
    }

    @Test
    void shouldRankADrawdownFromTheLeast() throws IOException {
        final SweepResult result = crossover().rank(Metric.MAX_DRAWDOWN).run(folder.resolve("sweep"));

        assertThat(result.best().stream()
                        .map(row -> row.get(Metric.MAX_DRAWDOWN).orElseThrow())
                        .toList())
                .isEqualTo(rows("sweep").stream()
                        .map(row -> Double.valueOf(row.get("maxDrawdown")))
                        .sorted()
                        .limit(20)
                        .toList());
    }

    @Test
    void shouldGoOnFromWhereItStoppedEvenWithATornRow() throws IOException {
        crossover().run(folder.resolve("whole"));
        final Sweep stopped = crossover();
        stopped.onProgress(share -> {
            if (share >= 0.5) {
                stopped.stop();
            }
        });
        assertThat(stopped.run(folder.resolve("parts")).isFinished()).isFalse();
        try (RandomAccessFile rows =
                new RandomAccessFile(folder.resolve("parts/checkpoint/rows").toFile(), "rw")) {
            rows.setLength(rows.length() - 1);
        }

        final List<Double> progress = new ArrayList<>();
        crossover().onProgress(progress::add).run(folder.resolve("parts"));

        assertThat(progress).hasSize(21).startsWith(0.5);
        assertThat(folder.resolve("parts/results.csv")).hasSameBinaryContentAs(folder.resolve("whole/results.csv"));
    }

    @Test
    void shouldRunTheRowsOfAnotherVersionAgainAndSaySo() throws IOException {
        crossover().run(folder);
        final String results = Files.readString(folder.resolve("results.csv"));
        final Path identity = folder.resolve("checkpoint/sweep.json");
        Files.writeString(identity, Files.readString(identity).replace(Product.version(), "0.0.1"));
        final List<Double> progress = new ArrayList<>();

        crossover().onProgress(progress::add).run(folder);

        assertThat(progress).hasSize(40);
        assertThat(warnings).anyMatch(line -> line.endsWith("another version of Reprise, so all are run again"));
        assertThat(folder.resolve("results.csv")).hasContent(results);
        assertThat(identity).content().doesNotContain("0.0.1");
    }

    @Test
    void shouldNotKeepTheWarningsOfAnEntryThatHasSinceOptedOutOfADefault() {
        assertThat(withEntry("{}").run(folder).best().get(0).warningKinds()).contains("defaultsUnused");

        assertThatThrownBy(() -> withEntry("{\"feeRate\": 0}").run(folder))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("differs in its instruments' keys");
    }

    @Test
    void shouldTakeUpASweepThatDidNotStoreItsInstrumentsKeys() throws IOException {
        withEntry("{}").run(folder);
        final Path identity = folder.resolve("checkpoint/sweep.json");
        Files.writeString(identity, Files.readString(identity).replace("instruments' keys", "unread"));

        assertThat(withEntry("{\"feeRate\": 0}").run(folder).best().get(0).warningKinds())
                .doesNotContain("defaultsUnused");
    }

    private Sweep withEntry(String entry) {
        final Json config = Json.parse("{\"instruments\": {\"*\": {\"feeRate\": 0.01}, \"A\": " + entry + "}}");
        return Sweep.of(Backtest.of(StrategyCode.of(SmaCross.class))
                        .data(MARKET.as("A"))
                        .config(config)
                        .onWarning(warnings::add))
                .grid("fast", "5,6");
    }

    @Test
    void shouldRefuseToGoOnWithAnotherSweep() throws IOException {
        Sweep.of(backtest(SmaCross.class)).grid("fast", "5,6").run(folder);
        final String results = Files.readString(folder.resolve("results.csv"));

        Map.of(
                        "strategy", backtest(Erratic.class),
                        "data", backtest(SmaCross.class).data(MARKET.as("B")),
                        "arguments", backtest(SmaCross.class).arg("slow", 40),
                        "configuration", backtest(SmaCross.class).set("account.cash", 5000),
                        "seed", backtest(SmaCross.class).seed(1),
                        "period", backtest(SmaCross.class).to(Instant.parse("2030-01-01T00:00:00Z")))
                .forEach((what, other) -> assertThatThrownBy(
                                () -> Sweep.of(other).grid("fast", "5,6").run(folder))
                        .hasMessageContaining("differs in its " + what + ";"));
        final Sweep wider = Sweep.of(backtest(SmaCross.class)).grid("fast", "5..7");
        assertThatThrownBy(() -> wider.run(folder)).hasMessageContaining("differs in its grid;");
        assertThat(folder.resolve("results.csv")).hasContent(results);
        assertThat(wider.replaceOutput(true).run(folder).runs()).isEqualTo(3);
    }

    @Test
    void shouldTakeTheCorrectedSweepWhereEveryRunWasRefused() throws IOException {
        assertThatThrownBy(() ->
                        Sweep.of(backtest(SmaCross.class)).grid("fast", "5-7").run(folder.resolve("a")))
                .hasMessageContaining("every run was refused");

        Sweep.of(backtest(SmaCross.class))
                .grid("fast", "5..7")
                .grid("slow", "6")
                .where("fast!=slow")
                .run(folder.resolve("a"));

        assertThat(rows("a")).extracting(row -> row.get("fast")).containsExactly("5", "7");
    }

    @Test
    void shouldLeaveAFolderOfOtherFilesAlone() throws IOException {
        Files.writeString(folder.resolve("results.csv"), "mine");

        assertThatThrownBy(() -> crossover().replaceOutput(true).run(folder)).hasMessageContaining("neither empty nor");
        assertThat(folder.resolve("results.csv")).hasContent("mine");
    }

    @Test
    void shouldRefuseAFolderThatASweepHolds() {
        crossover()
                .onProgress(share ->
                        assertThatThrownBy(() -> crossover().run(folder)).hasMessageContaining("is held"))
                .run(folder);
    }

    @Test
    void shouldKeepUsersTextAsTextOnThePage() throws IOException {
        Sweep.of(backtest(Erratic.class))
                .grid("fault", List.of("</script><b>", "none"))
                .run(folder);

        assertThat(Files.readString(folder.resolve("report.html")))
                .contains("&lt;/script&gt;&lt;b&gt;")
                .doesNotContain("</script><b>");
    }

    @Test
    void shouldGiveEachRowTheKindsOfItsWarnings() throws IOException {
        // 10,000 of cash buys 99 at 100, but the next open is 110; and it does not buy 101.
        final MarketData gap = BacktestFixture.daily("X", 100, 110, 110, 120, 120);
        final SweepResult result = Sweep.of(Backtest.of(StrategyCode.of(OneTrade.class))
                        .data(gap)
                        .set("account.cash", 10_000)
                        .onWarning(warnings::add))
                .grid("size", "1,99,101")
                .run(folder.resolve("sweep"));

        assertThat(rows("sweep"))
                .extracting(row -> row.get("warningKinds"))
                .containsExactly("", "overdrawn", "rejected");
        assertThat(result.best().get(0).warningKinds()).containsExactly("overdrawn");
        assertThat(result.toJson().get("best").elements().get(0).get("warningKinds"))
                .isEqualTo(Json.of(List.of("overdrawn")));
        assertThat(result.toJson().get("runsByWarningKind"))
                .isEqualTo(Json.parse("{\"overdrawn\": 1, \"rejected\": 1}"));
        assertThat(warnings)
                .anyMatch(line -> line.contains("2 runs is in doubt (overdrawn in 1, rejected in 1)"))
                .anyMatch(line -> line.startsWith("the best run has warnings (overdrawn)"));
        assertThat(folder.resolve("sweep/report.html")).content().contains(">Warnings<", ">overdrawn<", ">rejected<");
    }

    @Test
    void shouldRunRowsOfOtherRulesAgain() throws IOException {
        crossover().run(folder);
        final Path identity = folder.resolve("checkpoint/sweep.json");
        Files.writeString(identity, Files.readString(identity).replaceFirst("(of the rules\" : )\\d+", "$11"));
        final List<Double> progress = new ArrayList<>();

        crossover().onProgress(progress::add).run(folder);

        assertThat(progress).hasSize(40);
        assertThat(warnings).anyMatch(line -> line.endsWith("so all are run again"));
    }

    @Test
    void shouldShowThePeriodsOfAYearAsAWholeNumber() {
        Sweep.of(backtest(SmaCross.class).set("report.periodsPerYear", 252))
                .grid("fast", "5")
                .rank(Metric.PERIODS_PER_YEAR)
                .run(folder);

        assertThat(folder.resolve("report.html"))
                .content()
                .contains(">252</td>")
                .doesNotContain(">252.00");
    }

    private Sweep crossover() {
        return Sweep.of(backtest(SmaCross.class)).grid("fast", "2..11").grid("slow", List.of(20, 30, 40, 50));
    }

    private Backtest backtest(Class<? extends Strategy> type) {
        return Backtest.of(StrategyCode.of(type)).data(MARKET).onWarning(warnings::add);
    }

    private void assertSame(Map<String, String> row, Backtest backtest) {
        final Summary single =
                backtest.outUnder(folder.resolve("runs")).reports(false).run().summary();
        assertThat(single.fills()).isPositive().hasToString(row.get("fills"));
        assertThat(row.get("digest")).isEqualTo(single.digest());
        assertThat(row.get("warningKinds"))
                .isEqualTo(single.warnings().stream()
                        .map(RunWarning::kind)
                        .distinct()
                        .sorted()
                        .collect(Collectors.joining(" ")));
        for (Metric metric : Metric.values()) {
            final String cell = row.get(metric.key());
            assertThat(cell.isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(Double.parseDouble(cell)))
                    .as(metric.key())
                    .isEqualTo(single.metrics().get(metric));
        }
    }

    private List<Map<String, String>> rows(String sweep) throws IOException {
        final List<String> lines = Files.readAllLines(folder.resolve(sweep).resolve("results.csv"));
        final String[] names = lines.get(0).split(",", -1);
        return lines.stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .map(cells -> IntStream.range(0, names.length)
                        .boxed()
                        .collect(Collectors.toMap(i -> names[i], i -> cells[i])))
                .toList();
    }
}

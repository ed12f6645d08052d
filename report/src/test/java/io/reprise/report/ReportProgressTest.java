package io.reprise.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.codecs.ModeCode;
import io.reprise.core.JournalException;
import io.reprise.core.spi.event.JournalCursor;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.report.spi.CombinedReport;
import io.reprise.report.spi.ReportProgress;
import io.reprise.report.spi.RunReport;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A report from saved progress, held to one whole pass over the same records. */
class ReportProgressTest {
    @TempDir
    Path temp;

    private JournalScript script;
    private int length;
    private long prunedThrough;
    private int reports;

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("reprise.seeds", 6));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void shouldGiveTheBytesOfAWholePassWhereverItAdvanced(long seed) throws IOException {
        final Random random = new Random(~seed);
        final Map<String, String> whole = use(new SeededRun(seed, seed % 6 == 5 ? 30 : 1 + (int) seed % 3, 300, true));
        growInSteps(random, () -> {});
        assertThat(report()).isEqualTo(whole);
        assertThat(whole.get("trades.csv").lines()).hasSizeGreaterThan(1);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void shouldStayWholeWhereverItWasPruned(long seed) throws IOException {
        final Random random = new Random(~seed);
        final SeededRun seeded = new SeededRun(seed, 1 + (int) seed % 4, 300, seed % 3 != 0);
        final Map<String, String> whole = use(seeded);
        final List<Long> bases = new ArrayList<>();
        growInSteps(random, () -> {
            if (random.nextBoolean()) {
                prune(1 + random.nextInt(length));
                bases.add(base());
            }
        });
        final Map<String, String> pruned = report();
        if (bases.stream().noneMatch(seeded::correctsAcross)) {
            assertThat(pruned).isEqualTo(whole);
        }
        assertThat(pruned).containsEntry("fills.csv", whole.get("fills.csv"));
        for (String key : List.of("netProfit", "fees", "positions", "fills", "orders", "digest")) {
            assertThat(Json.parse(pruned.get("summary.json")).get(key))
                    .as(key)
                    .isEqualTo(Json.parse(whole.get("summary.json")).get(key));
        }
    }

    @Test
    void shouldBookTheCorrectionOfAPrunedFillWhenItCame() throws IOException {
        use(live().trade(0, 10, 100, 1, "in")
                .day(100)
                .trade(0, -10, 110, 1, "out")
                .trade(0, 5, 110, 1, "bust")
                .day(110));
        advanceAndPrune(length);
        length = script.nextDay()
                .correct(1, 2, 1, 10, 102)
                .correct(3, 2, 1, 0, 0)
                .day(120)
                .length();

        final Map<String, String> files = report();

        final Json summary = Json.parse(files.get("summary.json"));
        assertThat(summary.get("netProfit").asDecimal()).isEqualByComparingTo("78");
        assertThat(summary.get("fills").asInt()).isEqualTo(2);
        assertThat(summary.get("metrics").get("all").get("turnover").asDecimal())
                .isEqualByComparingTo("0.212");
        assertThat(files.get("fills.csv")).isEqualTo("""
                seq,time,order,symbol,side,quantity,price,fee,tag
                5,2024-01-01T00:00:00Z,1,X,buy,10,102,1,in
                9,2024-01-01T23:59:59Z,2,X,sell,10,110,1,out
                """);
        assertThat(files.get("orders.csv")).contains(",10,102,in,filled,", ",0,,bust,working,");
        assertThat(files.get("equity.csv").lines().skip(1).map(row -> row.split(",", -1)[1]))
                .containsExactly("9999", "10097", "10078");
        assertThat(files.get("report.html")).contains("A fill of order 1 was corrected at 2024-01-03T23:59:59Z");
    }

    @Test
    void shouldLoseNothingToOneDamagedOrMissingFile() throws IOException {
        final Map<String, String> whole = use(new SeededRun(1, 1, 60, false));
        advanceAndPrune(length / 2);
        final List<Path> files = progressFiles();
        assertThat(files).hasSize(12);
        for (Path file : files) {
            spoil(file);
            assertThat(report()).as("with %s damaged", file).isEqualTo(whole);
            assertThat(prune(length)).isEqualTo(length / 2);
            Files.delete(file);
            assertThat(prune(length)).isEqualTo(length / 2);
        }
        Files.delete(run().resolve("report-progress/a/fills.csv"));
        assertThat(advance(length)).isEqualTo(length);
        Files.delete(run().resolve("report-progress/b/fills.csv"));
        assertThat(report()).isEqualTo(whole);
    }

    @Test
    void shouldPassOverDamagedProgressAndMakeItAgain() throws IOException {
        final Map<String, String> whole = use(new SeededRun(2, 2, 60, false));
        advance(length / 2);
        spoil(run().resolve("report-progress/a/equity.csv"));
        spoil(run().resolve("report-progress/b/equity.csv"));
        assertThat(report()).isEqualTo(whole);
        assertThat(prune(length)).isZero();
        advanceAndPrune(length);
        assertThat(report()).isEqualTo(whole);
    }

    @Test
    void shouldRefuseAPrunedJournalWithNoUsableProgressAndOverwriteNothing() throws IOException {
        use(new SeededRun(3, 1, 60, false));
        advanceAndPrune(length / 2);
        RunReport.write(this::journal, run(), run(), true);
        for (Path file : progressFiles()) {
            spoil(file);
        }
        final Map<String, String> before = contents(run());

        assertThatThrownBy(() -> RunReport.write(this::journal, run(), run(), true))
                .isInstanceOf(JournalException.class)
                .hasMessageContainingAll("is pruned", "report-progress")
                .hasMessageNotContaining("\n");
        assertThatThrownBy(() -> advance(length)).isInstanceOf(JournalException.class);
        assertThat(prune(length)).isZero();
        assertThat(contents(run())).isEqualTo(before);
    }

    @Test
    void shouldPassOverProgressThatIsAheadOrOfAnotherHistory() throws IOException {
        final JournalScript torn = live().trade(1, 100).day(100);
        final JournalScript regrown = live().trade(1, 100).day(100);
        final int shared = torn.length();
        IntStream.range(0, 5).forEach(day -> torn.trade(1, 90).day(90));
        IntStream.range(0, 9).forEach(day -> regrown.day(120).trade(-1, 120));
        final Map<String, String> whole = use(regrown);
        length = shared;
        final Map<String, String> cut = report();

        script = torn;
        advanceAndPrune(shared);
        for (length = shared + 5; length <= torn.length(); length += 5) {
            advance(length);
        }
        length = shared;
        assertThat(report()).isEqualTo(cut);
        script = regrown;
        length = regrown.length();
        assertThat(report()).isEqualTo(whole);
        advanceAndPrune(length);
        assertThat(report()).isEqualTo(whole);
    }

    @Test
    void shouldKeepEarlierProgressWhenAnAdvanceFails() throws IOException {
        final Map<String, String> whole = use(new SeededRun(4, 2, 60, false));
        advanceAndPrune(length / 3);
        final Path obstacle = run().resolve("report-progress/a/%018d.state/taken".formatted(length));
        Files.createDirectories(obstacle);

        assertThatThrownBy(() -> advance(length)).hasMessageStartingWith("cannot write");
        Files.delete(obstacle);
        for (Path file : progressFiles()) {
            if (file.toString().endsWith(".csv")) {
                Files.writeString(file, "half a r", StandardOpenOption.APPEND);
            }
        }
        assertThat(report()).isEqualTo(whole);
        advanceAndPrune(length);
        assertThat(report()).isEqualTo(whole);
    }

    @Test
    void shouldOnlyReadProgressAndServeABareReportToo() throws IOException {
        final Map<String, String> whole = use(new SeededRun(5, 2, 60, false));
        advanceAndPrune(length / 2);
        final Map<String, String> before = contents(run());
        RunReport.write(this::journal, run(), temp.resolve("bare"), false);
        whole.keySet().retainAll(List.of("summary.json", "fills.csv", "orders.csv"));
        assertThat(contents(temp.resolve("bare"))).isEqualTo(whole);
        assertThat(contents(run())).isEqualTo(before);
    }

    @Test
    void shouldReportWhileProgressAdvances() throws IOException {
        final Map<String, String> whole = use(new SeededRun(6, 2, 200, true));
        final CompletableFuture<Void> follower = CompletableFuture.runAsync(
                () -> IntStream.rangeClosed(1, 15).forEach(step -> advance((long) length * step / 15)));
        try {
            for (int i = 0; i < 8; i++) {
                assertThat(report()).isEqualTo(whole);
            }
        } finally {
            follower.join();
        }
    }

    @Test
    void shouldCombineAPrunedRunAsItDidTheWholeOne() throws IOException {
        use(new SeededRun(7, 3, 200, false));
        final JournalScript other = new SeededRun(8, 2, 100, false).script;
        final List<Path> runs = List.of(Path.of("other"), run());
        final Function<Path, JournalCursor> journals = path -> path.equals(run()) ? journal() : other.records();
        CombinedReport.write(runs, journals, temp.resolve("whole"));
        advanceAndPrune(length / 2);
        CombinedReport.write(runs, journals, temp.resolve("pruned"));
        assertThat(contents(temp.resolve("pruned"))).isEqualTo(contents(temp.resolve("whole")));
    }

    @Test
    void shouldNotGrowWithMarketDataAndKeepTheExtremes() throws IOException {
        final JournalScript ticks = new JournalScript("{\"account\": {\"cash\": 10000}}", ModeCode.PAPER)
                .stream("X", StreamInfo.Content.TRADES, true, ZoneOffset.UTC)
                        .prepare()
                        .trade(1, 100);
        final Random random = new Random(1);
        for (int i = 0; i < 400_000; i++) {
            ticks.after(1_000_000);
            if (i % 20 == 0) {
                ticks.tick(i == 333_340 ? 900 : i == 333_360 ? 1 : 100 + random.nextInt(10));
            }
            ticks.end();
        }
        final Map<String, String> whole = use(ticks);
        advanceAndPrune(length * 5 / 8);
        final long rows = Files.size(run().resolve("report-progress/a/equity.csv"));
        advanceAndPrune(length - 10);

        assertThat(run().resolve("report-progress/a/equity.csv")).hasSize(rows);
        assertThat(progressFiles()).hasSize(12);
        assertThat(report().equals(whole)).isTrue();
        final List<String> equity = whole.get("equity.csv").lines().skip(1).toList();
        assertThat(equity.size()).isBetween(200_001, 250_000);
        assertThat(equity.get(199_999)).startsWith("2024-01-01T00:03:20Z,");
        assertThat(equity.get(equity.size() - 1)).startsWith("2024-01-01T00:06:40Z,");
        assertThat(equity.stream().map(row -> row.split(",", -1)[1]).distinct()).contains("10800", "9901");
    }

    @Test
    void shouldListTheSameOfTooManyTradesWithEqualResults() throws IOException {
        final JournalScript busy = live();
        final Random random = new Random(1);
        for (int i = 0; i < 4500; i++) {
            busy.after(1).trade(1, 100).trade(-1, 98 + random.nextInt(5));
        }
        final Map<String, String> whole = use(busy);
        advanceAndPrune(length * 3 / 4);
        assertThat(report().equals(whole)).isTrue();
    }

    @Test
    void shouldKeepNoProgressOfABacktest() throws IOException {
        use(JournalScript.daily(1000).prepare().trade(1, 100).day(100));
        assertThat(advance(length)).isZero();
        assertThat(run()).doesNotExist();
    }

    private static JournalScript live() {
        return new JournalScript("{\"account\": {\"cash\": 10000}}", ModeCode.LIVE)
                .instrument("X")
                .prepare();
    }

    private Path run() {
        return temp.resolve("run");
    }

    private JournalCursor journal() {
        return script.records(prunedThrough, length);
    }

    private Map<String, String> use(SeededRun seeded) throws IOException {
        return use(seeded.script);
    }

    /** Returns the files of a whole pass. */
    private Map<String, String> use(JournalScript records) throws IOException {
        script = records;
        length = records.length();
        return report();
    }

    /** The journal grows to its full length, and the progress follows it to some record, or beyond its end. */
    private void growInSteps(Random random, Runnable afterEach) {
        final int full = length;
        for (int end : random.ints(5, 40, full + 1).sorted().toArray()) {
            length = end;
            advance(end - 20 + random.nextInt(30));
            afterEach.run();
        }
        length = full;
    }

    private long advance(long through) {
        return ReportProgress.advance(this::journal, run(), through);
    }

    private long prune(long wanted) {
        final long safe = ReportProgress.safeToPruneThrough(this::journal, run(), wanted);
        prunedThrough = Math.max(prunedThrough, safe);
        return safe;
    }

    private void advanceAndPrune(long through) {
        assertThat(advance(through)).isEqualTo(through);
        assertThat(prune(through)).isEqualTo(through);
    }

    private long base() {
        return progressFiles().stream()
                .map(file -> file.getFileName().toString())
                .filter(name -> name.endsWith(".base"))
                .mapToLong(name -> Long.parseLong(name.replace(".base", "")))
                .max()
                .orElse(0);
    }

    private Map<String, String> report() throws IOException {
        final Path out = temp.resolve("report-" + ++reports);
        RunReport.write(this::journal, run(), out, true);
        return contents(out);
    }

    private List<Path> progressFiles() {
        return files(run().resolve("report-progress")).stream()
                .filter(file -> !file.endsWith("lock"))
                .toList();
    }

    private static void spoil(Path file) throws IOException {
        final byte[] bytes = Files.readAllBytes(file);
        bytes[bytes.length / 2] ^= 0x10;
        Files.write(file, bytes);
    }

    /** Each file's bytes, one to a character. */
    static Map<String, String> contents(Path folder) throws IOException {
        final Map<String, String> contents = new TreeMap<>();
        for (Path file : files(folder)) {
            contents.put(folder.relativize(file).toString(), Files.readString(file, StandardCharsets.ISO_8859_1));
        }
        return contents;
    }

    private static List<Path> files(Path folder) {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile).sorted().toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

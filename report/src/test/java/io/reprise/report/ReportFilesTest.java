package io.reprise.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import io.reprise.codecs.EndCode;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.ReasonCode;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.time.Times;
import io.reprise.report.spi.CombinedReport;
import io.reprise.report.spi.RunReport;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportFilesTest {
    private static final String NASTY = "=1+1,\"</script><u>mine";

    @TempDir
    Path run;

    @Test
    void shouldWriteEachFile() throws IOException {
        final JournalScript script = JournalScript.daily(10_000)
                .nextDay()
                .trade(0, 10, 100, 1, "in")
                .bar(0, 100, 104, 98, 102)
                .end();
        script.split(2, 1)
                .day(50)
                .trade(0, -20, 55.5, 0.25, "out")
                .day(55)
                .log("two\nlines")
                .order(0, 1, "rests");
        script.order(0, 1, "")
                .closeOrder(4, OutcomeCode.REJECTED, ReasonCode.VENUE, "no, thanks")
                .close(EndCode.END_OF_DATA);
        final Summary summary = script.write(run);
        assertThat(run.resolve("fills.csv")).hasContent("""
                seq,time,order,symbol,side,quantity,price,fee,tag
                4,2024-01-01T23:59:59Z,1,X,buy,10,100,1,in
                11,2024-01-02T23:59:59Z,2,X,sell,20,55.5,0.25,out""");
        assertThat(run.resolve("orders.csv")).hasContent("""
                order,time,symbol,side,type,tif,quantity,limit,stop,filled,averagePrice,tag,status,reason,detail
                1,2024-01-01T23:59:59Z,X,buy,market,gtc,10,,,10,100,in,filled,,
                2,2024-01-02T23:59:59Z,X,sell,market,gtc,20,,,20,55.5,out,filled,,
                3,2024-01-03T23:59:59Z,X,buy,market,gtc,1,,,0,,rests,working,,
                4,2024-01-03T23:59:59Z,X,buy,market,gtc,1,,,0,,,rejected,venue,"no, thanks"
                """);
        assertThat(Files.readAllLines(run.resolve("trades.csv")))
                .last()
                .isEqualTo(
                        "1,X,long,2024-01-01T23:59:59Z,2024-01-02T23:59:59Z,20,50,55.5,1.25,108.75,21,109,1,2,in,out");
        assertThat(run.resolve("equity.csv")).hasContent("""
                time,equity,drawdown,buyAndHold
                2024-01-01T23:59:59Z,10019,0,10000
                2024-01-02T23:59:59Z,9999,0.00199621,9803.92
                2024-01-03T23:59:59Z,10108.75,0,10784.31""");
        assertThat(run.resolve("log.csv")).hasContent("seq,time,kind,text\n14,2024-01-03T23:59:59Z,log,\"two\nlines\"");
        assertThat(Json.parse(Files.readString(run.resolve("summary.json")))).isEqualTo(summary.toJson());
        assertThat(summary.toJson().toString())
                .contains(
                        "\"endType\":\"END_OF_DATA\"",
                        "\"bars\":3,\"events\":18,\"orders\":4,\"rejectedOrders\":1,\"fills\":2");
    }

    @Test
    void shouldGiveTheSameSummaryWithPagesWithoutThemAndInMemory() throws IOException {
        final JournalScript script =
                JournalScript.daily(1000).trade(1, 100).day(90).trade(-2, 95).day(120);
        final Summary bare = script.write(run, false);
        assertThat(files()).containsExactly("fills.csv", "orders.csv", "summary.json");
        assertThat(script.write(run).toJson()).isEqualTo(bare.toJson());
        assertThat(script.summary().metrics().toJson()).isEqualTo(bare.metrics().toJson());
        assertThat(script.summary().digest())
                .isEqualTo(bare.digest())
                .isNotEqualTo(JournalScript.daily(1000).summary().digest());
    }

    @Test
    void shouldListEveryOrderThoughTheLedgerForgetsThem() throws IOException {
        final JournalScript script = new JournalScript("{\"engine\": {\"finishedOrders\": 16}}")
                .instrument("X")
                .order(0, 1, "first");
        IntStream.range(0, 100).forEach(i -> script.trade(1, 1));
        script.write(run);
        assertThat(Files.readAllLines(run.resolve("orders.csv")).stream()
                        .skip(1)
                        .map(row -> Long.valueOf(row.substring(0, row.indexOf(',')))))
                .containsExactlyInAnyOrderElementsOf(
                        LongStream.rangeClosed(1, 101).boxed().toList());
    }

    @Test
    void shouldLeaveEarlierFilesWhenAPassIsCutShort() throws IOException {
        JournalScript.daily(1000).trade(1, 100).day(90).write(run);
        final List<String> names = files();
        final String fills = Files.readString(run.resolve("fills.csv"));
        final JournalScript longer = new JournalScript("{}").instrument("Y");
        IntStream.range(0, 5000).forEach(i -> longer.trade(1, 1));
        final Supplier<Cursor> damaged = () -> {
            final Cursor records = longer.records();
            return () ->
                    Optional.ofNullable(records.next()).orElseThrow(() -> new JournalException("damaged", 0, null));
        };

        assertThatThrownBy(() -> RunReport.write(() -> ScriptedJournal.of(damaged.get()), run, run, true))
                .isInstanceOf(JournalException.class);
        assertThat(files()).isEqualTo(names);
        assertThat(run.resolve("fills.csv")).hasContent(fills);
    }

    @Test
    void shouldClearWhatAKilledReportLeft() throws IOException {
        Files.writeString(
                Files.createDirectory(run.resolve(".report-999999999-1")).resolve("1"), "half");
        JournalScript.daily(1000).write(run, false);
        assertThat(files()).containsExactly("fills.csv", "orders.csv", "summary.json");
    }

    @Test
    void shouldSayInOneLineWhyItCannotWrite() throws IOException {
        Files.createDirectory(run.resolve("report.html"));
        assertThatThrownBy(() -> JournalScript.daily(1000).write(run))
                .isInstanceOf(BadInputException.class)
                .hasMessage("cannot write " + run + ": a folder is in the way of report.html");
        assertThat(files()).isEmpty();
        final Path file = Files.createFile(run.resolve("file"));
        assertThatThrownBy(() -> JournalScript.daily(1000).write(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("cannot write " + file);
    }

    @Test
    void shouldKeepUsersTextAsText() throws IOException {
        final JournalScript script = new JournalScript("{}")
                .instrument(NASTY)
                .definePlot(0, 0, NASTY)
                .log(NASTY)
                .warning(NASTY);
        script.trade(0, 1, 10, 0, NASTY)
                .day(10)
                .plot(0, 1)
                .trade(0, -1, 11, 0, NASTY)
                .day(11)
                .fail(NASTY)
                .write(run);
        for (String name : files()) {
            final String content = Files.readString(run.resolve(name));
            if (name.endsWith(".html")) {
                assertThat(content).doesNotContain("<u>").contains("&lt;u&gt;mine");
            } else if (name.endsWith(".csv") && !name.equals("equity.csv")) {
                assertThat(content).contains("\"'=1+1,\"\"</script>").doesNotContain("\"=1", ",=1");
            }
        }
    }

    @Test
    void shouldGiveEachSymbolASafeFolderOfItsOwn() throws IOException {
        final JournalScript script = new JournalScript("{}");
        List.of("BTC/USD", "btc:usd", "..", "NUL", "日本", "x".repeat(300)).forEach(script::instrument);
        script.day(1).write(run);
        assertThat(files().stream()
                        .filter(name -> name.startsWith("instruments/"))
                        .map(name -> name.split("/", -1)[1]))
                .containsExactlyInAnyOrder("BTC_USD", "btc_usd-2", "__", "_NUL", "__-2", "x".repeat(60));
    }

    @Test
    void shouldSayWhatTheResultRestsOn() throws IOException {
        final JournalScript script = new JournalScript("""
                {"instruments": {"X": {"feePerUnit": 0.01, "feeRate": 0.001, "tick": 0.01}},
                 "simulator": {"limitFill": "through", "slippageTicks": 2, "volumeShare": 0.1}, "risk": {"maxPosition": 7}}""");
        script.instrument("X").trade(1, 100).ambiguous().day(100).warning("The argument fsat was never read.");
        script.order(0, 1, "")
                .closeOrder(2, OutcomeCode.REJECTED, ReasonCode.BUYING_POWER, "")
                .write(run);
        assertThat(PageReader.text(run.resolve("report.html")))
                .contains("This run has not finished", "X: daily bars from X.csv", "0.01 a unit, 0.1% of the notional")
                .contains("passes through", "2 ticks", "10% of a bar's volume", "maxPosition 7", "1 ambiguous bar")
                .contains("buying power (1)", "fsat was never read");
    }

    @Test
    void shouldReportAFailedRunAsFarAsItWent() throws IOException {
        final JournalScript script = new JournalScript("{\"precision\": {\"price\": 2}}")
                .instrument("X")
                .trade(1, 100)
                .day(110);
        final Summary summary = script.bar(0, 0.001234)
                .fail("java.lang.IllegalStateException: boom\n\tat X")
                .write(run);
        assertThat(summary.endType()).isEqualTo(EndType.ERROR);
        assertThat(summary.netProfit()).isEqualByComparingTo("10");
        assertThat(PageReader.text(run.resolve("report.html")))
                .contains("ended in an error", "boom", "raise precision.price");
    }

    @Test
    void shouldShowMonthlyReturnsAndTheSpreadOfTrades() throws IOException {
        final JournalScript script = JournalScript.daily(1000)
                .trade(1, 100)
                .at("2024-01-31")
                .bar(0, 200)
                .end();
        script.at("2024-03-01")
                .trade(-1, 145)
                .end()
                .at("2025-01-01")
                .trade(1, 100)
                .trade(-1, 79.1)
                .end()
                .write(run);
        assertThat(PageReader.text(run.resolve("report.html"))).contains("2024 10.0 −5.0 4.5 2025 −2.0 −2.0");
        assertThat(run.resolve("report.html"))
                .content(UTF_8)
                .contains("1 trade from 44 to 46", "1 trade from −22 to −20");
    }

    @Test
    void shouldCombineRunsOnEveryPoint() throws IOException {
        final JournalScript rising = JournalScript.daily(1000).trade(1, 100);
        final JournalScript falling = JournalScript.daily(3000).trade(-1, 100);
        final Random random = new Random(1);
        for (int i = 0; i < 70_000; i++) {
            final int price = 100 + random.nextInt(50);
            rising.after(Times.SECOND).bar(0, i == 40_000 ? price - 3 : price).end();
            falling.after(Times.SECOND).bar(0, price).end();
        }
        final Map<Path, JournalScript> scripts =
                Map.of(Path.of("a"), rising.trade(-1, 150), Path.of("b"), falling.trade(1, 150));
        final Metrics metrics = CombinedReport.write(
                List.of(Path.of("a"), Path.of("b")), path -> scripts.get(path).records(), run);
        assertThat(metrics.get(Metric.MAX_DRAWDOWN))
                .as("a hedge that slipped once")
                .hasValue(3);
        assertThat(files()).containsExactly("equity.csv", "report.html", "summary.json", "trades.csv");
        assertThat(Files.readAllLines(run.resolve("equity.csv"))).hasSize(70_002);
        assertThat(run.resolve("trades.csv")).content().contains("\na,1,X,long", "\nb,1,X,short");
    }

    @Test
    void shouldGiveNoExitTagToATradeThatAReverseSplitCloses() throws IOException {
        JournalScript.daily(1000)
                .instrument("Y")
                .trade(0, 1, 100, 0, "in")
                .day(100)
                .trade(1, 1, 10, 0, "another's")
                .split(1, 10)
                .write(run);
        assertThat(Files.readAllLines(run.resolve("trades.csv")))
                .last()
                .asString()
                .endsWith(",1,1,in,");
    }

    @Test
    void shouldLeaveBuyAndHoldOutOfACombinedCurveWhereItsMetricIsUndefined() throws IOException {
        final JournalScript noCash = JournalScript.daily(0).day(100).day(110);
        final Metrics metrics =
                CombinedReport.write(List.of(Path.of("a"), Path.of("b")), path -> noCash.records(), run);
        assertThat(metrics.get(Metric.BUY_AND_HOLD_RETURN)).isEmpty();
        assertThat(Files.readAllLines(run.resolve("equity.csv"))).last().isEqualTo("2024-01-02T23:59:59Z,0,0,");
    }

    private List<String> files() throws IOException {
        try (Stream<Path> all = Files.walk(run)) {
            return all.filter(Files::isRegularFile)
                    .map(file -> run.relativize(file).toString().replace(File.separatorChar, '/'))
                    .sorted()
                    .toList();
        }
    }
}

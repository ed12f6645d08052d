package io.reprise.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.codecs.CostModelsUsedEncoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.ReasonCode;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.report.spi.CombinedReport;
import io.reprise.report.spi.RunReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the pages say of costs, splits, money and warnings. */
class PageContentTest {
    private static final String COSTS = """
            {"instruments": {"X": {"feePerUnit": 0.03, "feeRate": 0.001, "minFee": 1, "tick": 0.01}},
             "simulator": {"slippageTicks": 2}}""";

    @TempDir
    Path run;

    @Test
    void shouldStateJavaModelsInPlaceOfTheCostsThatTheyReplace() throws IOException {
        assertThat(withModels(COSTS, "my.<Fees>", "my.Impact"))
                .contains(
                        "fees by a Java model",
                        "FeeModel, my.&lt;Fees&gt;. At least 1.00 an order.",
                        "SlippageModel, my.Impact")
                .doesNotContain("0.03 a unit", "of the notional", "2 ticks");
        assertThat(withModels(COSTS, "", "my.Impact")).contains("0.03 a unit").doesNotContain("FeeModel", "2 ticks");
        assertThat(withModels(COSTS, "my.Fees", "")).contains("2 ticks").doesNotContain("SlippageModel");
        assertThat(withModels("{}", "my.Fees", "my.Impact")).doesNotContain("no fees", "None are", "o slippage");
    }

    @Test
    void shouldNotDenyTheCostsOfAJournalThatCannotNameItsModels() throws IOException {
        final String page = write(paying("{}"), records -> {
            final RunHeader now = RunHeader.decode(records.get(0));
            records.set(
                    0,
                    new RunHeader(
                                    now.mode(),
                                    now.strategy(),
                                    now.strategyClass(),
                                    now.codeHash(),
                                    now.arguments(),
                                    now.config().withRules(Rules.FIRST),
                                    0,
                                    0,
                                    "0.1.0",
                                    "2025a")
                            .encode(records.get(0).time())
                            .copy());
        });
        assertThat(page)
                .contains("Rules Version 1.", "By a fee model", "does not say whether a Java model")
                .doesNotContain("no fees", "None are");
        assertThat(write(paying("{}"), records -> {}))
                .contains("Rules Version 3.")
                .doesNotContain("does not say");
    }

    @Test
    void shouldRestateTheChartThroughSplitsAndKeepRealPricesInTheFiles() throws IOException {
        JournalScript.daily(10_000)
                .nextDay()
                .trade(10, 120)
                .bar(0, 120)
                .end()
                .nextDay()
                .split(4, 1)
                .bar(0, 30)
                .end()
                .nextDay()
                .split(1, 2)
                .trade(-20, 66)
                .bar(0, 66)
                .end()
                .write(run);
        final Path page = run.resolve("instruments/X/report.html");

        assertThat(PageReader.numbers(page, "candles", "close")).containsExactly(60, 60, 66);
        assertThat(PageReader.numbers(page, "candles", "price")).containsExactly(60);
        assertThat(PageReader.numbers(page, "candles", "quantity")).containsExactly(20);
        assertThat(PageReader.text(page)).contains("4:1 on 2024-01-02, 1:2 on 2024-01-03", "in the latest shares");
        assertThat(PageReader.numbers(run.resolve("report.html"), "equity", "held"))
                .containsExactly(0, 0, 0, 1000);
        assertThat(run.resolve("fills.csv")).content().contains("buy,10,120,", "sell,20,66,");
    }

    @Test
    void shouldShowMoneyInTheCurrencysDecimals() throws IOException {
        assertThat(profitOf("JPY", 1000, 123.4))
                .contains("Net profit 123 JPY", "1,000 JPY in cash")
                .doesNotContain("123.4");
        assertThat(profitOf("KWD", 1e6, 200_000.5)).contains("Net profit 200,000.500 KWD", "1,000,000.000 KWD in cash");
        assertThat(profitOf("USDT", 10_000, 0.0004)).contains("Net profit 0.00040 USDT", "Largest win 0.00040");
        assertThat(profitOf("JPY", 1000, 3)).contains("in steps of 1 JPY");
    }

    @Test
    void shouldLeaveOutBuyAndHoldForAFutureAloneAndCombined() throws IOException {
        final JournalScript future = new JournalScript("{\"instruments\": {\"X\": {\"margin\": 10}}}")
                .instrument("X")
                .day(100)
                .day(110);
        final JournalScript share =
                new JournalScript("{}").instrument("X").day(100).day(110);
        future.write(run);
        for (String page : List.of("report.html", "instruments/X/report.html")) {
            assertThat(PageReader.text(run.resolve(page))).doesNotContainIgnoringCase("and hold");
        }
        assertThat(run.resolve("report.html")).content(UTF_8).doesNotContain("\"held\":");
        assertThat(Files.readAllLines(run.resolve("equity.csv")))
                .last()
                .asString()
                .endsWith(",");

        final Path both = run.resolve("both");
        CombinedReport.write(
                List.of(Path.of("share"), Path.of("future")),
                path -> (path.endsWith("share") ? share : future).records(),
                both);
        assertThat(PageReader.text(both.resolve("report.html")))
                .as("only the share's own row has it")
                .containsOnlyOnce("nd hold")
                .containsOnlyOnce("10.0%");
        assertThat(both.resolve("report.html")).content(UTF_8).doesNotContain("\"held\":");
        assertThat(Files.readAllLines(both.resolve("equity.csv")))
                .last()
                .asString()
                .endsWith(",");
    }

    @Test
    void shouldShowEachWarningOnceAboveTheFiguresAndOnItsInstrumentsPage() throws IOException {
        final JournalScript script = new JournalScript("{}");
        IntStream.range(0, 7).forEach(i -> script.instrument("S" + i));
        IntStream.range(0, 6)
                .forEach(i -> script.order(i, 1, "").closeOrder(i + 1, OutcomeCode.REJECTED, ReasonCode.VENUE, ""));
        final List<String> texts = script.day(1).write(run).warnings().stream()
                .map(RunWarning::text)
                .toList();
        final String page = PageReader.text(run.resolve("report.html"));

        assertThat(texts)
                .hasSize(6)
                .allSatisfy(text -> assertThat(page).containsOnlyOnce(text).containsSubsequence(text, "Net profit"));
        assertThat(page).contains("6 warnings", "2 more").doesNotContain("6 rejected orders");
        assertThat(PageReader.text(run.resolve("instruments/S5/report.html"))).contains("1 warning", texts.get(5));
        assertThat(PageReader.text(run.resolve("instruments/S6/report.html"))).doesNotContain("warning");
        CombinedReport.write(List.of(Path.of("a"), Path.of("b")), path -> script.records(), run.resolve("both"));
        assertThat(PageReader.text(run.resolve("both/report.html"))).contains("12 warnings", "b: " + texts.get(5));
    }

    private String profitOf(String currency, double cash, double profit) throws IOException {
        final String config = "{\"account\": {\"currency\": \"" + currency + "\", \"cash\": " + cash + "}}";
        return write(
                new JournalScript(config)
                        .instrument("X")
                        .trade(1, 1)
                        .day(1)
                        .trade(-1, 1 + profit)
                        .day(1),
                records -> {});
    }

    private static JournalScript paying(String config) {
        return new JournalScript(config)
                .instrument("X")
                .trade(0, 1, 100, 2.5, "")
                .day(100);
    }

    private String withModels(String config, String fees, String slippage) throws IOException {
        final EventWriter writer = new EventWriter();
        final CostModelsUsedEncoder note =
                writer.begin(new CostModelsUsedEncoder()).feeModel(fees).slippageModel(slippage);
        return write(
                paying(config),
                records -> records.add(1, writer.finish(note, records.get(0).time())));
    }

    /** The text of the run's page, once its records have been edited. */
    private String write(JournalScript script, Consumer<List<Event>> edit) throws IOException {
        final List<Event> records = new ArrayList<>();
        try (Cursor cursor = script.records()) {
            for (Event event = cursor.next(); event != null; event = cursor.next()) {
                records.add(event);
            }
        }
        edit.accept(records);
        RunReport.write(() -> new ScriptedJournal(records, 0, 0), run, run, true);
        return PageReader.text(run.resolve("report.html"));
    }
}

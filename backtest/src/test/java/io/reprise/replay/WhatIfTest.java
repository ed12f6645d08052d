package io.reprise.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.backtest.Backtest;
import io.reprise.core.JournalException;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.data.MarketData;
import io.reprise.journal.spi.JournalFormat;
import io.reprise.report.Summary;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WhatIfTest {
    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    @Test
    void shouldDecideOnAJournalsDataAsOnTheOriginal() {
        final MarketData data = MarketData.synthetic(3, 400);
        backtest("first").data(data).arg("fast", 3).run();

        final Summary direct = backtest("direct").data(data).run().summary();
        final Summary second =
                backtest("second").data(folder.resolve("first")).run().summary();

        assertThat(direct.fills()).isPositive();
        assertThat(second.digest()).isEqualTo(direct.digest());
        assertThat(second.netProfit()).isEqualTo(direct.netProfit());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ", \"zone\": \"America/New_York\", \"session\": \"09:30-16:00\""})
    void shouldApplyASplitAndADividendOnce(String session) {
        final String actions = """
                {"instruments": {"X": {"splits": [{"exDate": "2024-01-03", "ratio": 2}],
                                       "dividends": [{"exDate": "2024-01-04", "amount": 1}]%s}}}""";
        backtest("first")
                .data(Runs.days("X", 10, 10, 5, 5, 5))
                .config(Json.parse(actions.formatted("")))
                .run();

        backtest("second")
                .data(folder.resolve("first"))
                .config(Json.parse(actions.formatted(session)))
                .run();

        assertThat(Runs.records(folder.resolve("second"), "Split")).hasSize(1);
        assertThat(Runs.records(folder.resolve("second"), "Dividend")).hasSize(1);
    }

    @Test
    void shouldOrderALiveRunsDataByItsSourceAndSayThatItIsUnfinished() {
        try (LiveJournal live = new LiveJournal(folder.resolve("live"), "{}", StreamInfo.Content.TRADES, "A", "B")) {
            live.at(100)
                    .trade(0, 1, 1)
                    .trade(0, 5, 3)
                    .trade(1, 2, 2)
                    .trade(0, 4, 4)
                    .trade(1, 9, 5);
        }

        backtest("again").data(folder.resolve("live")).run();

        assertThat(Runs.records(folder.resolve("again"), "Trade"))
                .map(trade -> trade.get("time").asText().substring(17)
                        + trade.get("symbol").asText()
                        + trade.get("price"))
                .containsExactly("01ZA1", "02ZB2", "05ZA3", "05ZA4", "09ZB5");
        assertThat(warnings)
                .anyMatch(line -> line.contains("no end record"))
                .anyMatch(line -> line.contains("1 records"));
    }

    @Test
    void shouldRefuseADamagedJournalBeforeItBegins() throws IOException {
        backtest("first").data(Runs.days("NEEDLE", 1, 2, 3)).run();
        final Path file = JournalFormat.file(folder.resolve("first"));
        try (RandomAccessFile journal = new RandomAccessFile(file.toFile(), "rw")) {
            final byte[] head = new byte[1 << 20];
            journal.read(head);
            journal.seek(new String(head, java.nio.charset.StandardCharsets.ISO_8859_1).indexOf("NEEDLE"));
            journal.write('M');
        }

        assertThatThrownBy(backtest("second").data(folder.resolve("first"))::run)
                .isInstanceOf(JournalException.class);
        assertThat(folder.resolve("second")).doesNotExist();
    }

    @Test
    void shouldFindNothingToWarnOfInTheBuiltInStrategies() {
        assertThat(StrategyCode.builtIns())
                .isNotEmpty()
                .allSatisfy(name -> assertThat(StrategyCode.find(name).determinismWarnings())
                        .isEmpty());
    }

    private Backtest backtest(String name) {
        return Runs.backtest(StrategyCode.find("sma-cross"), folder.resolve(name))
                .onNote(warnings::add)
                .onWarning(warnings::add);
    }
}

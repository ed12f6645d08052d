package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.codecs.ModeCode;
import io.reprise.codecs.TradeEncoder;
import io.reprise.core.JournalException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.data.DataBuilder;
import io.reprise.data.MarketData;
import io.reprise.journal.Journal;
import io.reprise.journal.spi.JournalFormat;
import io.reprise.journal.spi.JournalWriter;
import io.reprise.replay.StrategyCode;
import io.reprise.report.Summary;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Backtests whose data is another run's journal. */
class WhatIfTest {
    private static final long OPENING = Times.parseFrom("2024-01-02T14:30:00Z");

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
                .data(days("X", 10, 10, 5, 5, 5))
                .config(Json.parse(actions.formatted("")))
                .run();

        backtest("second")
                .data(folder.resolve("first"))
                .config(Json.parse(actions.formatted(session)))
                .run();

        assertThat(records(folder.resolve("second"), "Split")).hasSize(1);
        assertThat(records(folder.resolve("second"), "Dividend")).hasSize(1);
    }

    @Test
    void shouldOrderALiveRunsDataByItsSourceAndSayThatItIsUnfinished() {
        final List<Event> events = List.of(
                new RunHeader(ModeCode.LIVE, "gone", "Gone", "", Json.parse("{}"), Config.defaults(), 0, 0, "", "")
                        .encode(OPENING),
                stream(0, "A"),
                stream(1, "B"),
                trade(0, 1, 1),
                trade(0, 5, 3),
                trade(1, 2, 2),
                trade(0, 4, 4),
                trade(1, 9, 5));
        try (JournalWriter live = JournalWriter.create(folder.resolve("live"), JournalWriter.EACH_RECORD)) {
            for (int i = 0; i < events.size(); i++) {
                live.append(events.get(i).sequence(i + 1));
            }
        }

        backtest("again").data(folder.resolve("live")).run();

        assertThat(records(folder.resolve("again"), "Trade"))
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
        backtest("first").data(days("NEEDLE", 1, 2, 3)).run();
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

    private Backtest backtest(String name) {
        return Backtest.of(StrategyCode.find("sma-cross"))
                .out(folder.resolve(name))
                .reports(false)
                .onNote(warnings::add)
                .onWarning(warnings::add);
    }

    private static Event stream(int id, String symbol) {
        return new StreamInfo(symbol, true, Set.of(StreamInfo.Content.TRADES), 0, ZoneOffset.UTC, List.of(), "test")
                .encode(id, OPENING);
    }

    /** A trade that reached the engine 100 seconds after the opening, whenever its source made it. */
    private static Event trade(int stream, long sourceSeconds, long price) {
        final EventWriter writer = new EventWriter();
        final TradeEncoder trade =
                writer.begin(new TradeEncoder()).stream(stream).sourceTime(OPENING + sourceSeconds * Times.SECOND);
        Decimals.put(trade.price(), BigDecimal.valueOf(price));
        Decimals.put(trade.size(), BigDecimal.TEN);
        return writer.finish(trade, OPENING + 100 * Times.SECOND);
    }

    /** A bar a day from 2024-01-01, each flat at its price. */
    private static MarketData days(String symbol, double... prices) {
        final DataBuilder.Bars bars = MarketData.bars(symbol, Duration.ofDays(1));
        for (int i = 0; i < prices.length; i++) {
            bars.add("2024-01-0" + (i + 1), prices[i], prices[i], prices[i], prices[i], 1000);
        }
        return bars.build();
    }

    private static List<Json> records(Path run, String type) {
        final List<Json> records = new ArrayList<>();
        Journal.of(run).type(type).read(records::add);
        return records;
    }
}

package io.reprise.backtest;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.data.DataBuilder;
import io.reprise.data.MarketData;
import io.reprise.replay.StrategyCode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;

/** What the tests of whole runs share: a folder, small markets, and a strategy that says what it sees. */
abstract class BacktestFixture {
    final List<String> seen = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    final List<String> notes = new ArrayList<>();

    @TempDir
    Path base;

    abstract class Probe extends Strategy {
        void say(Object... words) {
            seen.add(Arrays.stream(words)
                    .map(word -> word instanceof Double number && Double.isFinite(number)
                            ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                            : String.valueOf(word))
                    .collect(Collectors.joining(" ")));
        }

        String time() {
            return Instant.ofEpochSecond(0, now()).toString();
        }

        /** The month and day. */
        String day() {
            return time().substring(5, 10);
        }
    }

    Backtest backtest(Strategy strategy, MarketData... data) {
        return backtest(StrategyCode.of(strategy), data);
    }

    Backtest backtest(StrategyCode code, MarketData... data) {
        Backtest backtest = Backtest.of(code)
                .outUnder(base)
                .reports(false)
                .onWarning(warnings::add)
                .onNote(notes::add);
        Arrays.stream(data).forEach(backtest::data);
        return backtest;
    }

    /** The manual strategy, with a command on each line: a day of January 2024, and JSON with single quotes. */
    Backtest manual(String script, MarketData... data) {
        Backtest backtest = backtest(StrategyCode.find("manual"), data);
        script.lines()
                .forEach(line ->
                        backtest.command(endOf(Integer.parseInt(line.split(" ", 2)[0])), json(line.split(" ", 2)[1])));
        return backtest;
    }

    /** A bar of one price for each day from 2024-01-01. NaN leaves the day out. */
    static MarketData daily(String symbol, double... closes) {
        DataBuilder.Bars bars = MarketData.bars(symbol, Duration.ofDays(1));
        for (int i = 0; i < closes.length; i++) {
            if (!Double.isNaN(closes[i])) {
                bars.add(
                        LocalDate.of(2024, 1, 1).plusDays(i).toString(),
                        closes[i],
                        closes[i],
                        closes[i],
                        closes[i],
                        1000);
            }
        }
        return bars.build();
    }

    static MarketData flat(String symbol, int days) {
        double[] closes = new double[days];
        Arrays.fill(closes, 100);
        return daily(symbol, closes);
    }

    static Instant endOf(int dayOfJanuary) {
        return Instant.parse("2023-12-31T23:59:59Z").plus(Duration.ofDays(dayOfJanuary));
    }

    static Json json(String text) {
        return Json.parse(text.replace('\'', '"'));
    }

    /** The named columns of each row of one of the run's CSV files, up to any quoted cell. */
    static List<String> rows(BacktestResult result, String file, String... columns) {
        try {
            List<String> lines = Files.readAllLines(result.folder().resolve(file));
            List<String> header = List.of(lines.get(0).split(",", -1));
            return lines.stream()
                    .skip(1)
                    .map(line -> line.split(",", -1))
                    .map(cells -> Arrays.stream(columns)
                            .map(column -> cells[header.indexOf(column)])
                            .collect(Collectors.joining(" "))
                            .strip())
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Path shared(String path) {
        Path file = Path.of(System.getProperty("reprise.shared")).resolve(path);
        assumeTrue(Files.exists(file), "the shared market data is not beside this checkout");
        return file;
    }
}

package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Instrument;
import io.reprise.api.Strategy;
import io.reprise.codecs.StreamStatusChangedDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import io.reprise.data.Database;
import io.reprise.data.MarketData;
import io.reprise.data.ReadOptions;
import io.reprise.journal.spi.JournalReader;
import io.reprise.replay.Replay;
import io.reprise.replay.StrategyCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Which instrument leads when they start and end apart. Days are those of January 2024. */
class StreamStatusTest extends BacktestFixture {
    private static final double NONE = Double.NaN;

    /** Sends an order in each interval that tells which instruments have ended, so that the digest shows both. */
    public static final class Witness extends Strategy {
        @Override
        protected void onNext() {
            instrument(0)
                    .buy(1.0
                            + arg("size", 0)
                            + instruments().stream()
                                    .filter(Instrument::hasEnded)
                                    .count());
        }
    }

    private class Intervals extends Probe {
        @Override
        protected void onNext() {
            say(day(), instruments().stream().filter(Instrument::hasEnded).toList());
        }
    }

    @Test
    void shouldHaveTheNextLeadBeforeAndAfterTheFirstsDates() {
        BacktestResult result = backtest(new Intervals(), daily("A", NONE, 1, NONE, 1), flat("B", 6))
                .run();

        assertThat(seen).containsExactly("01-01 []", "01-02 []", "01-04 []", "01-05 [A]", "01-06 [A]");
        assertThat(statuses(result))
                .containsExactly(
                        "0 NOT_BEGUN 2024-01-01T00:00:00Z",
                        "0 ACTIVE 2024-01-02T00:00:00Z",
                        "0 ENDED 2024-01-05T00:00:00Z");
    }

    @Test
    void shouldReplay() {
        BacktestResult result = backtest(new Witness(), daily("A", NONE, 1, NONE, 1), flat("B", 6))
                .run();

        assertThat(Replay.of(result.folder()).run().isIdentical()).isTrue();
    }

    @Test
    void shouldSendNothingIfAllHaveTheSameFirstAndLastDates() throws IOException {
        MarketData tokyo = zoned("T", "Asia/Tokyo", 2, 3, 4);
        MarketData newYork = zoned("N", "America/New_York", 2, 4);

        assertThat(statuses(backtest(new Intervals(), tokyo, newYork).run())).isEmpty();
        assertThat(statuses(backtest(new Intervals(), newYork, tokyo).run())).isEmpty();
        assertThat(statuses(backtest(new Intervals(), tokyo).run())).isEmpty();
    }

    @Test
    void shouldHaveOneIntervalForEachDateAcrossZones() throws IOException {
        backtest(new Intervals(), zoned("T", "Asia/Tokyo", 3, 4), zoned("N", "America/New_York", 2, 3, 4, 5))
                .run();

        // New York's 2nd and 5th end on the next day in UTC.
        assertThat(seen).containsExactly("01-03 []", "01-03 []", "01-04 []", "01-06 [T]");
    }

    @Test
    void shouldCountABarThatEndsAtMidnightToTheDayBefore() {
        BacktestResult result = backtest(
                        new Intervals(), hourly("A", "01T23", "02T00"), hourly("B", "01T22", "02T00", "02T01"))
                .run();

        assertThat(seen).containsExactly("01-01 []", "01-02 []", "01-02 [A]");
        assertThat(statuses(result)).containsExactly("0 ENDED 2024-01-02T00:00:00.000000001Z");
    }

    @Test
    void shouldEndASymbolWithTheLastOfItsQuotesAndTradesAndBeginBeforeATickAtMidnight() {
        MarketData quotes =
                MarketData.quotes("X").add("2024-01-02T00:00:00", 9, 11, 1, 1).build();
        MarketData trades =
                MarketData.trades("X").add("2024-01-03T10:00:00", 10, 1).build();

        assertThat(statuses(
                        backtest(new Intervals(), quotes, flat("B", 4), trades).run()))
                .containsExactly(
                        "0 NOT_BEGUN 2024-01-01T00:00:00Z",
                        "0 ACTIVE 2024-01-01T23:59:59.999999999Z",
                        "0 ENDED 2024-01-04T00:00:00Z");
    }

    @Test
    void shouldFollowConnectedTables() {
        Path folder = base.resolve("db");
        Database.importInto(folder, daily("A", NONE, 1), notes::add);
        Database.importInto(folder, flat("B", 3), notes::add);
        Strategy connecting = new Intervals() {
            @Override
            protected void onStart() {
                connectInstrument("A");
                connectInstrument("B");
            }
        };
        backtest(connecting).attach(Database.open(folder)).run();

        assertThat(seen).containsExactly("01-01 []", "01-02 []", "01-03 [A]");
    }

    @Test
    void shouldAgreeWithANaiveModelFromFilesARecordedRunAndASweep() throws IOException {
        Random random = new Random(17);
        for (int trial = 0; trial < 12; trial++) {
            int[][] days = new int[4][];

            MarketData[] data = new MarketData[days.length];
            for (int i = 0; i < days.length; i++) {
                days[i] = random.ints(2 + random.nextInt(5), 1, 13)
                        .distinct()
                        .sorted()
                        .toArray();
                double[] closes = new double[12];
                Arrays.fill(closes, NONE);
                Arrays.stream(days[i]).forEach(day -> closes[day - 1] = 1);
                data[i] = daily("S" + i, closes);
            }
            int from = trial % 2 == 0 ? 1 : days[3][0];
            int to = trial % 4 < 2 ? 13 : Math.max(days[3][0], 8);
            Path recorded = backtest(new Intervals(), data).run().folder();

            for (boolean again : new boolean[] {false, true}) {
                seen.clear();
                Backtest backtest = again ? backtest(new Intervals()).data(recorded) : backtest(new Intervals(), data);
                backtest.period(january(from), january(to)).run();
                assertThat(seen).as("trial %d", trial).isEqualTo(intervals(days, from, to));
            }
            Backtest witness = backtest(StrategyCode.of(Witness.class), data).period(january(from), january(to));
            Backtest ofRun =
                    backtest(StrategyCode.of(Witness.class)).data(recorded).period(january(from), january(to));
            String digest = witness.run().summary().digest();
            for (Backtest template : List.of(witness, ofRun)) {
                SweepResult sweep = Sweep.of(template)
                        .grid("size", List.of(0))
                        .threads(1)
                        .replaceOutput(true)
                        .run(base.resolve("sweep"));
                assertThat(sweep.best().get(0).digest()).as("trial %d", trial).isEqualTo(digest);
            }
        }
    }

    @Test
    void shouldFollowTheSymbolsOfOneFile() throws IOException {
        Path file = Files.writeString(base.resolve("all.csv"), """
                date,symbol,open,high,low,close
                2024-01-01,A,1,1,1,1
                2024-01-02,A,1,1,1,1
                2024-01-02,B,1,1,1,1
                2024-01-03,B,1,1,1,1
                """);
        backtest(new Intervals()).data(file).run();

        assertThat(seen).containsExactly("01-01 []", "01-02 []", "01-03 [A]");
    }

    /** A day has an interval if the first instrument whose dates in the period surround it has a bar on it. */
    private static List<String> intervals(int[][] all, int from, int to) {
        List<int[]> days = Arrays.stream(all)
                .map(own -> Arrays.stream(own)
                        .filter(day -> from <= day && day <= to)
                        .toArray())
                .toList();
        List<String> lines = new ArrayList<>();
        IntStream.rangeClosed(from, to).forEach(day -> {
            List<String> ended = IntStream.range(0, days.size())
                    .filter(i -> days.get(i).length > 0 && days.get(i)[days.get(i).length - 1] < day)
                    .mapToObj(i -> "S" + i)
                    .toList();
            days.stream()
                    .filter(own -> own.length > 0 && own[0] <= day && day <= own[own.length - 1])
                    .findFirst()
                    .filter(lead -> Arrays.binarySearch(lead, day) >= 0)
                    .ifPresent(lead -> lines.add(january(day).toString().substring(5) + " " + ended));
        });
        return lines;
    }

    private static LocalDate january(int day) {
        return LocalDate.of(2024, 1, day);
    }

    private static MarketData hourly(String symbol, String... ends) {
        var bars = MarketData.bars(symbol, Duration.ofHours(1));
        Arrays.stream(ends).forEach(end -> bars.add("2024-01-" + end + ":00:00", 1, 1, 1, 1, 1));
        return bars.build();
    }

    private MarketData zoned(String symbol, String zone, int... days) throws IOException {
        StringBuilder text = new StringBuilder("date,open,high,low,close\n");
        Arrays.stream(days).forEach(day -> text.append(january(day)).append(",1,1,1,1\n"));
        return MarketData.file(
                Files.writeString(base.resolve(symbol + ".csv"), text),
                ReadOptions.defaults().withZone(ZoneId.of(zone)));
    }

    private static List<String> statuses(BacktestResult result) {
        List<String> found = new ArrayList<>();
        try (JournalReader journal = JournalReader.open(result.folder())) {
            for (Event event = journal.first(); event != null; event = journal.next()) {
                if (event.type() == StreamStatusChangedDecoder.TEMPLATE_ID) {
                    StreamStatusChangedDecoder change = event.as(new StreamStatusChangedDecoder());
                    found.add(change.stream() + " " + change.status() + " " + Times.format(event.time()));
                }
            }
        }
        return found;
    }
}

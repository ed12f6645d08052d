package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Book;
import io.reprise.api.Fill;
import io.reprise.api.Json;
import io.reprise.api.Quote;
import io.reprise.api.Strategy;
import io.reprise.api.Trade;
import io.reprise.codecs.FlagsAllowedDecoder;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.EventJson;
import io.reprise.live.Listing;
import io.reprise.report.spi.RunReport;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A run whose inputs have flags is held to one that journals a record for each thing, as format 1 does. */
class RecordFlagsTest {
    private static final Listing TICKS =
            Listing.ticks("T", Listing.Content.QUOTES, Listing.Content.TRADES, Listing.Content.DEPTH);
    private static final Listing OTHER_TICKS =
            Listing.ticks("U", Listing.Content.QUOTES, Listing.Content.TRADES, Listing.Content.DEPTH);
    private static final Listing BARS = Listing.bars("B", Duration.ofSeconds(1));
    private static final Listing OTHER_BARS = Listing.bars("C", Duration.ofSeconds(1));
    private static final List<List<Listing>> MARKETS = List.of(
            List.of(TICKS),
            List.of(TICKS, OTHER_TICKS),
            List.of(BARS, OTHER_BARS),
            List.of(TICKS, BARS, OTHER_BARS),
            List.of(BARS, TICKS));

    /** Logs what it sees, and with {@code trades} it orders at random. */
    public static class OnIntervals extends Strategy {
        @Override
        protected void onPrepare() {
            switch (arg("schedule", 0)) {
                case 1 -> scheduleWithAnyInstrument();
                case 2 -> scheduleWith(instrument(0).resample(Duration.ofSeconds(3)));
                case 3 -> autoSchedule(Duration.ofSeconds(2));
                default -> {}
            }
        }

        @Override
        protected void onNext() {
            act("next " + timestamp());
        }

        @Override
        protected void onTransaction(Fill fill) {
            log("fill " + fill.orderId() + " " + fill.price());
        }

        final void act(String seen) {
            log(seen + " " + count() + " " + instrument(0).position());
            if (arg("failAt", -1) == count()) {
                throw new IllegalStateException("as planned");
            }
            if (arg("buys", false)) {
                instrument(0).buy(1);
            } else if (arg("trades", false)) {
                switch (random().nextInt(12)) {
                    case 0 -> instrument(0).buy(1);
                    case 1 -> instrument(0).toSell(1).limit(104).send();
                    case 2 -> instrument(0).toSell(1).stop(96).send();
                    default -> {}
                }
            }
        }
    }

    public static final class OnTicks extends OnIntervals {
        @Override
        protected void onQuote(Quote quote) {
            act("quote");
        }

        @Override
        protected void onTrade(Trade trade) {
            act("trade");
        }

        @Override
        protected void onBook(Book book) {
            act("book");
        }
    }

    @Test
    void shouldJournalEachTickAsOneRecord() {
        SteppedRun run = new SteppedRun(OnTicks.class, Map.of(), "{}", List.of(TICKS), false);
        int opened = run.records.size();

        run.quote(0, 1, 100);
        run.trade(0, 2, 100);
        run.depth(0, 3, 100);

        assertThat(shapes(run, opened))
                .containsExactly(
                        "Quote endsInterval delivered", "Trade endsInterval delivered", "Depth endsInterval delivered");
    }

    @Test
    void shouldEndAnIntervalWithTheLastBarOfItsInstant() {
        SteppedRun run = new SteppedRun(OnIntervals.class, Map.of(), "{}", List.of(BARS, OTHER_BARS), false);
        int opened = run.records.size();

        run.bar(0, Times.SECOND, 100);
        run.bar(1, Times.SECOND, 100);

        assertThat(shapes(run, opened)).containsExactly("Bar delivered", "Bar endsInterval delivered");
    }

    @Test
    void shouldJournalACheckpointOnlyWhereThePositionJumps() {
        SteppedRun run = new SteppedRun(OnTicks.class, Map.of(), "{}", List.of(TICKS), false);
        int opened = run.records.size();

        run.quote(0, 1, 100);
        run.position += 5;
        run.quote(0, 2, 100);
        run.quote(0, 3, 100);

        assertThat(shapes(run, opened))
                .containsExactly(
                        "Quote endsInterval delivered",
                        "Checkpoint",
                        "Quote endsInterval",
                        "Quote endsInterval delivered");
        run.restart();
        assertThat(run.position).isEqualTo(8);
    }

    @Test
    void shouldJournalAPaperQuoteAsOneRecordUnlessItsHandlerMayTrade() {
        SteppedRun plain = new SteppedRun(OnIntervals.class, Map.of(), "{}", List.of(TICKS), true);
        SteppedRun handled = new SteppedRun(OnTicks.class, Map.of(), "{}", List.of(TICKS), true);
        int opened = plain.records.size();

        plain.quote(0, 1, 100);
        handled.quote(0, 1, 100);

        assertThat(shapes(plain, opened)).containsExactly("Quote endsInterval delivered matched");
        assertThat(shapes(handled, opened)).containsExactly("Quote delivered matched", "IntervalEnded");
    }

    @Test
    void shouldSendATicksOwnOrderBeforeItsIntervalEnds() {
        SteppedRun run = new SteppedRun(OnTicks.class, Map.of("buys", true), "{}", List.of(TICKS), false);

        run.quote(0, 1, 100);

        assertThat(run.ordersJournaledAtEachSend).containsExactly(1L, 2L);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void shouldFinishBothHalvesOfAQuoteAfterACrash(int recordsAfterQuote) {
        SteppedRun run = new SteppedRun(OnTicks.class, Map.of("buys", true), "{}", List.of(TICKS), false);
        int opened = run.records.size();
        run.quote(0, 1, 100);

        run.records.subList(opened + 1 + recordsAfterQuote, run.records.size()).clear();
        run.restart();

        assertThat(run.position).isOne();
        assertThat(run.processor().intervalCount()).isOne();
        assertThat(run.records.stream().filter(record -> record.type() == NewOrderDecoder.TEMPLATE_ID))
                .hasSize(2);
    }

    @Test
    void shouldNotRecoverPastAFlagThatItDoesNotKnow() {
        SteppedRun run = new SteppedRun(OnIntervals.class, Map.of(), "{}", List.of(TICKS), false);
        int opened = run.records.size();
        run.quote(0, 1, 100);
        List<Event> recorded = List.copyOf(run.records);

        recorded.get(opened).flags(0x40);

        assertThatThrownBy(run::restart)
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("record " + (opened + 1) + " (Quote)", "use a newer release");
        assertThat(run.records).isEqualTo(recorded);
    }

    @Test
    void shouldSeeDecideAndReportAsARunWithNoFlagsDoes(@TempDir Path folder) {
        long flagged = 0;
        for (int seed = 0; seed < 120; seed++) {
            SteppedRun with = played(seed, true);
            SteppedRun without = played(seed, false);

            assertThat(without.records).allMatch(record -> record.flags() == 0);
            assertThat(story(with)).as("seed %d", seed).isEqualTo(story(without));
            assertThat(with.processor().intervalCount())
                    .isEqualTo(without.processor().intervalCount());
            if (seed % 4 == 0 && with.processor().failure() == null) {
                assertThat(metrics(with, folder)).as("seed %d", seed).isEqualTo(metrics(without, folder));
            }
            flagged +=
                    with.records.stream().filter(record -> record.flags() != 0).count();
        }
        assertThat(flagged).isGreaterThan(5_000);
    }

    /** Ticks that may be late or share a time, bars that may be missing or repeated, and a restart now and then. */
    private static SteppedRun played(int seed, boolean flags) {
        Random random = new Random(new Random(seed).nextLong());
        List<Listing> market = MARKETS.get(random.nextInt(MARKETS.size()));
        SteppedRun run = new SteppedRun(
                random.nextBoolean() ? OnTicks.class : OnIntervals.class,
                Map.of("trades", true, "schedule", random.nextInt(6), "failAt", random.nextInt(400)),
                random.nextBoolean() ? "{}" : "{\"risk\": {\"maxLoss\": 15}}",
                market,
                random.nextBoolean());
        if (!flags) {
            run.records.removeIf(record -> record.type() == FlagsAllowedDecoder.TEMPLATE_ID);
            IntStream.range(0, run.records.size())
                    .forEach(i -> run.records.get(i).sequence(i + 1));
        }
        run.restart();
        long second = 1;
        for (int i = 0; i < 100 && !run.processor().hasStopped(); i++) {
            second += random.nextInt(market.size() + 1) == 0 ? 1 : 0;
            int stream = random.nextInt(market.size());
            long time = second * Times.SECOND + (random.nextInt(4) - 1) * Times.SECOND / 4;
            int price = 94 + random.nextInt(13);
            switch (market.get(stream).interval().isZero() ? random.nextInt(3) : -1) {
                case 0 -> run.quote(stream, time, price);
                case 1 -> run.trade(stream, time, price);
                case 2 -> run.depth(stream, time, price);
                default -> run.bar(stream, second * Times.SECOND, price);
            }
            if (random.nextInt(40) == 0 && !run.processor().hasStopped()) {
                run.restart();
            }
        }
        return run;
    }

    /** Each record, with its time and its fields, but for those that a flag may stand for. */
    private static List<String> story(SteppedRun run) {
        List<String> leftOut = List.of("FlagsAllowed", "Checkpoint", "Matched", "IntervalEnded", "Latency");
        EventJson json = new EventJson();
        return run.records.stream()
                .map(record -> json.toJson(record.copy().flags(0).sequence(0)))
                .filter(record -> !leftOut.contains(record.get("type").asText()))
                .filter(record -> !record.get("type").asText().equals("FailureTrace"))
                .map(Json::toString)
                .toList();
    }

    private static String metrics(SteppedRun run, Path folder) {
        return RunReport.write(run::recorded, folder, folder, false)
                .toJson()
                .toString()
                .replaceAll("\"events\": ?\\d+", "");
    }

    /** The type and the flags of each record from this index on, other than the log's lines. */
    private static List<String> shapes(SteppedRun run, int from) {
        List<String> shapes = new ArrayList<>();
        for (Event record : run.records.subList(from, run.records.size())) {
            Json json = new EventJson().toJson(record);
            StringBuilder shape = new StringBuilder(json.get("type").asText());
            List.of("endsInterval", "delivered", "matched").stream()
                    .filter(json::has)
                    .forEach(flag -> shape.append(' ').append(flag));
            shapes.add(shape.toString());
        }
        shapes.removeIf("Log"::equals);
        return shapes;
    }
}

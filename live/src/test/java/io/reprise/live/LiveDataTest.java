package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.core.BadInputException;
import io.reprise.data.DataBuilder;
import io.reprise.data.MarketData;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** History, the ends of intervals, and data that stops. */
class LiveDataTest extends SocketFixture {
    private static final String FIRST = "2024-01-02T10:00:01Z";
    private static final String SECOND = "2024-01-02T10:00:02Z";
    private static final String NEXT_DAY = "2024-01-03T10:00:00Z";

    @Test
    void shouldShowHistoryWithNoOrderLeavingAndThenGoLiveWithNoGapOrRepeat() {
        serve(options -> options.data(minutes(12)).rate(50));

        RunningLive run = start(live -> live.backfill(Duration.ofMinutes(5)).arg("buysEachBar", true));
        run.end();

        List<String> expected = new ArrayList<>();
        for (int minute = 1; minute <= 12; minute++) {
            expected.add("bar " + minute(minute) + (minute <= 5 ? " history" : " live"));
        }
        expected.add(5, "onLive true true 0.0");
        assertThat(run.log().stream().filter(line -> line.matches("(bar|onLive) .*")))
                .isEqualTo(expected);
        assertThat(run.log().stream().filter(line -> line.contains("NOT_TRADING")))
                .hasSize(5);
        assertThat(run.tap().orders).isEqualTo(7);
    }

    @Test
    void shouldGiveALateComerTheServersPastAsHistory() {
        serve(options -> options.data(minutes(5_000)).rate(50));
        start(folder.resolve("earlier"), tap(), live -> live)
                .awaitLog("bar " + minute(8))
                .stop();

        RunningLive run = start(live -> live.backfill(Duration.ofMinutes(4)));
        run.await(() -> run.tap().subscribed && run.log().stream().anyMatch(line -> line.endsWith(" live")));
        run.stop();

        List<Instant> ends = run.log().stream()
                .filter(line -> line.startsWith("bar "))
                .map(line -> Instant.parse(line.split(" ", -1)[1]))
                .toList();
        assertThat(run.log().stream().filter(line -> line.endsWith(" history"))).hasSizeGreaterThanOrEqualTo(4);
        assertThat(ends)
                .isEqualTo(Stream.iterate(ends.get(0), end -> end.plusSeconds(60))
                        .limit(ends.size())
                        .toList());
    }

    @Test
    void shouldCloseAnIntervalAfterTheGraceIfAStreamIsSilent() {
        serveWithOneStreamSilent();

        RunningLive run = start(live -> live.grace(Duration.ofMillis(50))).awaitLog("bar " + SECOND);

        assertThat(intervalEnds(run)).isEqualTo(2);
        run.stop();
    }

    @Test
    void shouldKeepAnIntervalOpenDuringTheGrace() {
        serveWithOneStreamSilent();

        RunningLive run = start(live -> live.grace(Duration.ofHours(1))).awaitLog("bar " + FIRST);
        run.await(() -> run.values("Bar", "end").contains(SECOND)).command("nothing");

        assertThat(intervalEnds(run)).isOne();
        run.stop();
    }

    @Test
    void shouldTellOfStaleDataAndRejectOrdersMeanwhile() {
        serveWithOneStreamSilent();

        RunningLive run = start(live -> live.staleAfter(Duration.ofMillis(50)).grace(Duration.ZERO))
                .awaitLog("bar " + SECOND);
        run.await(() -> run.values("PhaseChanged", "phase").stream()
                        .reduce("", (older, newer) -> newer)
                        .equals("STALE"))
                .awaitState("stale data")
                .command("buy")
                .stop();

        assertThat(run.log()).contains("error staleData").anyMatch(line -> line.startsWith("rejected 1 NOT_TRADING"));
        assertThat(run.tap().orders).isZero();
    }

    @Test
    void shouldTradeOnTheDataThatEndsASilence() {
        serve();

        RunningLive run = start(live -> live.staleAfter(Duration.ofMillis(1)).arg("buysEachBar", true))
                .awaitLog("error staleData");
        int before = run.tap().orders;
        run.await(() -> run.tap().orders > before).stop();

        assertThat(run.log()).noneMatch(line -> line.endsWith("no fresh data"));
    }

    @Test
    void shouldSubscribeToWhatIsNamedAndWhatTheStrategyConnects() {
        serve(options -> endless()
                .apply(options)
                .data(minutes(9).as("Y"))
                .data(minutes(9).as("Z")));

        RunningLive run = start(live -> live.symbol("X").arg("connect", "Z")).trading();
        run.stop();

        assertThat(run.values("StreamDefined", "symbol")).containsExactly("X", "Z");
        assertThat(run.log()).contains("connected Z");
    }

    @Test
    void shouldLetAStrategyConnectWhatItHasAlready() {
        serve();

        RunningLive run = start(live -> live.arg("connect", "X")).trading();
        run.stop();

        assertThat(run.values("StreamDefined", "symbol")).containsExactly("X");
    }

    @Test
    void shouldRefuseASymbolThatIsNotOfferedAndLeaveNoFolder() {
        serve();

        assertThatThrownBy(start(live -> live.symbol("Q"))::end)
                .isInstanceOf(BadInputException.class)
                .hasMessage("the platform does not offer Q; it has [X]");
        assertThat(run()).doesNotExist();
    }

    private static long intervalEnds(RunningLive run) {
        return run.records().stream()
                .filter(record -> record.has("endsInterval")
                        || record.get("type").asText().equals("IntervalEnded"))
                .count();
    }

    private void serveWithOneStreamSilent() {
        serve(options ->
                options.speed(10).data(seconds("X", FIRST, SECOND, NEXT_DAY)).data(seconds("Y", FIRST, NEXT_DAY)));
    }

    private static MarketData seconds(String symbol, String... ends) {
        DataBuilder.Bars bars = MarketData.bars(symbol, Duration.ofSeconds(1));
        Stream.of(ends).forEach(end -> bars.add(end, 10, 10, 10, 10, 100));
        return bars.build();
    }

    private static MarketData minutes(int count) {
        DataBuilder.Bars bars = MarketData.bars("X", Duration.ofMinutes(1));
        IntStream.rangeClosed(1, count).forEach(minute -> bars.add(minute(minute), 10, 10, 10, 10, 100));
        return bars.build();
    }

    private static String minute(int number) {
        return Instant.parse("2024-01-02T10:00:00Z").plusSeconds(60L * number).toString();
    }
}

package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.core.spi.time.Times;
import io.reprise.replay.StrategyCode;
import io.reprise.report.Summary;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The account is judged at every bar. X leads the schedule, and the strategy holds 10 of Y, bought at 100. */
class LiveMarkingTest extends SocketFixture {
    private static final long MINUTE = 60 * Times.SECOND;
    private static final long START = Times.parse("2024-01-02T10:00:00Z");
    private static final Listing X = Listing.bars("X", Duration.ofMinutes(1));
    private static final Listing Y = Listing.bars("Y", Duration.ofMinutes(1));
    private static final Listing Z = Listing.bars("Z", Duration.ofMinutes(1));
    private static final Duration FOR_EVER = Duration.ofHours(1);

    private RunningLive live;
    private Feed feed;
    private int bars;

    public static final class Holder extends Strategy {
        @Override
        protected void onCommand(Json command) {
            if (command.get("do").asText().equals("buy")) {
                instrument(1).buy(10);
            }
        }
    }

    @Test
    void shouldHaltOnceTheGraceHasPassedWithNoBarOfTheLead() {
        hold(List.of(X, Y), Duration.ofMillis(50));

        bar(1, 2, 80);

        live.awaitStatus(status -> status.get("halted").asBoolean());
        live.stop();
    }

    @Test
    void shouldWaitForTheOtherBarsOfTheInstantButNotForTheLeadsTicks() {
        hold(List.of(Listing.ticks("X", Listing.Content.TRADES), Y, Z), FOR_EVER);

        bar(1, 2, 80);
        bar(2, 2, 100);
        assertThat(latest(4)).containsExactly("Bar", "Bar", "MarkedToMarket", "HaltChanged");
        live.stop();
    }

    @Test
    void shouldEndATicksIntervalAtOnceWhileAMarkWaits() {
        hold(List.of(Listing.ticks("X", Listing.Content.TRADES), Y, Z), FOR_EVER);

        bar(1, 2, 99);
        feed.trade(0, START + 2 * MINUTE + 1, 100, 1, null);

        assertThat(latest(2)).containsExactly("Bar", "Trade");
        assertThat(live.records()).anyMatch(record -> record.has("aggressor") && record.has("endsInterval"));
        live.stop();
    }

    @Test
    void shouldJudgeABarBeforeALaterOneHidesItsLoss() {
        hold(List.of(X, Y), FOR_EVER);

        bar(1, 2, 80);
        bar(1, 3, 100);

        assertThat(latest(4)).containsExactly("Bar", "MarkedToMarket", "HaltChanged", "Bar");
        live.stop();
    }

    @Test
    void shouldJudgeTheLastBarWhenTheRunStops() {
        hold(List.of(X, Y), FOR_EVER);

        bar(1, 2, 80);
        live.stop();

        assertThat(latestJournaled(3)).containsExactly("Bar", "MarkedToMarket", "HaltChanged");
    }

    @Test
    void shouldJudgeABarThatACrashLeftUnmarkedBeforeTradingAgain() {
        hold(List.of(X, Y), FOR_EVER);
        bar(1, 2, 80);
        live.crash();

        launch(List.of(X, Y), FOR_EVER);

        assertThat(latest(3)).startsWith("Bar").contains("MarkedToMarket", "HaltChanged");
        live.stop();
    }

    @Test
    void shouldMarkAtTheLastCloseInStatusAndSummaryAfterACorrectedFill() {
        hold(List.of(X, Y), FOR_EVER);
        bar(0, 2, 100);
        bar(1, 2, 104);

        feed.corrected(1, "b", "a", START + 2 * MINUTE, 10, 101, 0);
        settle();
        final Summary summary = live.stop().summary();

        // 10 x (104 - 101)
        assertThat(live.status().get("netProfit").asDouble()).isEqualTo(30);
        assertThat(summary.netProfit()).isEqualByComparingTo("30");
    }

    private void hold(List<Listing> listings, Duration grace) {
        launch(listings, grace);
        for (int stream = 0; stream < listings.size(); stream++) {
            if (listings.get(stream).contents().contains(Listing.Content.BARS)) {
                bar(stream, 1, 100);
            }
        }
        settle();
        live.command("buy");
        feed.filled(1, "a", START + MINUTE, 10, 100, 0);
    }

    private void launch(List<Listing> listings, Duration grace) {
        live = keep(new RunningLive(
                run(),
                new FaultInjectingPlatform(new Offering(listings)),
                options -> options.strategy(StrategyCode.of(Holder.class))
                        .config(Json.parse("{\"risk\": {\"maxLoss\": 100}}"))
                        .grace(grace)));
        live.awaitStatus(status ->
                status.get("live").asBoolean() && status.get("state").asText().equals("live"));
        feed = live.tap().feed;
    }

    private void bar(int stream, int minute, double price) {
        feed.bar(stream, START + (minute - 1) * MINUTE, START + minute * MINUTE, price, price, price, price, 100);
        bars++;
        live.await(() -> live.values("Bar", "end").size() == bars);
    }

    /** Once a command is in the journal, all that came before it has been handled. It judges the loss too. */
    private void settle() {
        live.command("nothing");
    }

    private List<String> latest(int count) {
        settle();
        return latestJournaled(count);
    }

    private List<String> latestJournaled(int count) {
        final List<String> types = live.records().stream()
                .map(record -> record.get("type").asText())
                .filter(Set.of("Bar", "Trade", "IntervalEnded", "MarkedToMarket", "HaltChanged")::contains)
                .toList();
        return types.subList(types.size() - count, types.size());
    }

    /** Leaves the data and the fills to the test. */
    private static final class Offering implements Platform {
        private final List<Listing> listings;
        private Feed to;

        Offering(List<Listing> listings) {
            this.listings = listings;
        }

        @Override
        public void start(RunInfo run, Feed given) {
            to = given;
            to.connected(listings, Set.of());
        }

        @Override
        public void subscribe(List<Subscription> subscriptions) {
            to.caughtUp();
        }

        @Override
        public void send(OrderRequest order) {}

        @Override
        public void cancel(OrderRequest order) {}

        @Override
        public void replace(OrderRequest order) {}

        @Override
        public void inquire(OrderRequest order) {
            to.known(order.id(), order.request());
        }

        @Override
        public void requestAccount() {
            to.account(null);
        }

        @Override
        public void close() {}
    }
}

package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Instrument;
import io.reprise.api.Json;
import io.reprise.api.Order;
import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Notices;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.feed.EventFeed;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.replay.Replay;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole runs at a venue that has only market and limit orders. Each must replay, and send nothing but what is expected. */
class WorkedOrdersTest {
    private final BlockingQueue<String> requests = new LinkedBlockingQueue<>();
    private final BlockingQueue<Feed> reconciled = new LinkedBlockingQueue<>();
    private final Map<Long, Integer> latestRequests = new ConcurrentHashMap<>();
    private volatile String crash = "";
    private Set<Feature> features = Set.of();
    private String config = "{}";
    private boolean lockstep;
    private CompletableFuture<?> ending;
    private Live live;
    private Feed feed;
    private long time = 1_700_000_000_000_000_000L;

    private Path run;
    private Path predecessor;

    @BeforeEach
    void nameTheFolder(@TempDir Path folder) {
        run = folder.resolve("run");
    }

    /** Takes its orders as commands: the kind, and then its numbers. */
    public static final class Scripted extends Strategy {
        @Override
        public void onCommand(Json command) {
            final String[] words = command.get("do").asText().split(" ", -1);
            final double a = Double.parseDouble(words[1]);
            final Instrument share = instrument(0);
            switch (words[0]) {
                case "sellStop" -> share.toSell(10).stop(a).send();
                case "buy" -> share.buy(a);
                case "sell" -> share.sell(a);
                case "protect" -> share.toSell(10).stop(a).reduceOnly().send();
                case "stopLimit" -> share.toSell(10).stop(a).limit(a - 1).send();
                case "trail" -> share.toSell(10).trail(a).send();
                case "onClose" -> share.toSell(a).onClose().send();
                case "bracket" ->
                    share.toBuy(10).limit(a).stopLoss(a - 5).takeProfit(a + 10).send();
                case "pair" -> {
                    final var first = share.toSell(10).limit(a + 1).send();
                    share.toSell(10).limit(a).oco(first).send();
                }
                case "move" -> replace(1, Order.KEEP, Order.KEEP, a);
                default -> cancel((long) a);
            }
        }
    }

    @AfterEach
    void shouldHaveSentNothingElseAndReplay() throws Exception {
        command("cancel 1");
        live.stop();
        ending.get(60, TimeUnit.SECONDS);
        assertThat(requests.stream().filter(request -> !request.startsWith("cancel")))
                .isEmpty();
        assertThat(Replay.of(run).strategy(new Scripted()).run().isIdentical()).isTrue();
    }

    @Test
    void shouldMoveAHeldStopAndSendItAsAMarketOrder() throws Exception {
        start();
        command("sellStop 95");
        command("move 90");
        command("sellStop 80");
        command("cancel 2");
        prices(94, 90.01);
        expectNothing();
        prices(90, 70);
        expect("send 1 MARKET SELL 10.0 NaN NaN");
    }

    @Test
    void shouldSendAStopLimitAsALimitWhoseChainBeginsAtTheVenue() throws Exception {
        start();
        command("stopLimit 95");
        command("move 96");
        prices(96);
        expect("send 1 LIMIT SELL 10.0 94.0 NaN");
        command("cancel 1");
        expect("cancel 1 request 2 after 0");
    }

    @Test
    void shouldKeepATrailingStopsBestPriceThroughACrash() throws Exception {
        start();
        command("trail 3");
        prices(110, 108);
        feed.failed("crash");
        recover();
        prices(107.5);
        expectNothing();
        prices(107);
        expect("send 1 MARKET SELL 10.0 NaN NaN");
    }

    @Test
    void shouldKeepATrailingStopsBestPriceThroughTakeOversAndIgnoreTheirWarmUp() throws Exception {
        start();
        prices(120, 100);
        command("trail 3");
        prices(110, 108);
        feed.failed("crash");
        takeOver();
        feed.failed("crash");
        takeOver();
        prices(107.5);
        expectNothing();
        prices(107);
        expect("send 1 MARKET SELL 10.0 NaN NaN");
    }

    @Test
    void shouldWorkAnInheritedBracketFromItsPartialFill() throws Exception {
        start();
        command("bracket 100");
        expect("send 1 LIMIT BUY 10.0 100.0 NaN");
        feed.filled(1, "a", time, 4, 100, 0);
        feed.failed("crash");
        takeOver();
        feed.filled(1, "a", time, 4, 100, 0);
        prices(95);
        expect("cancel 1 request 1 after 0");
        feed.cancelled(1);
        expect("send 2 MARKET SELL 4.0 NaN NaN");
    }

    @Test
    void shouldCutAnInheritedOrderWhenItsPartnerFills() throws Exception {
        start();
        command("pair 110");
        expect("send 1 LIMIT SELL 10.0 111.0 NaN", "send 2 LIMIT SELL 10.0 110.0 NaN");
        expectNothing();
        feed.failed("crash");
        takeOver();
        feed.filled(2, "a", time, 3, 110, 0);
        expect("replace 1 to 7.0");
    }

    @Test
    void shouldSendAStopThatFiredBeforeATakeOverAndNeverLeft() throws Exception {
        start();
        command("sellStop 95");
        crash = "before";
        prices(95);
        takeOver();
        expect("send 1 MARKET SELL 10.0 NaN NaN");
    }

    @Test
    void shouldSendAFiredStopOnceWhicheverSideOfItsLeavingTheCrashFalls() throws Exception {
        start();
        command("sellStop 95");
        crash = "before";
        prices(95);
        recover();
        expect("send 1 MARKET SELL 10.0 NaN NaN");
        command("sellStop 90");
        crash = "after";
        prices(90);
        expect("send 2 MARKET SELL 10.0 NaN NaN");
        recover();
        prices(80);
    }

    @Test
    void shouldTakeABracketsTargetBackBeforeItsStopGoes() throws Exception {
        start();
        command("bracket 100");
        expect("send 1 LIMIT BUY 10.0 100.0 NaN");
        prices(94, 100);
        feed.filled(1, "a", time, 10, 100, 0);
        expect("send 3 LIMIT SELL 10.0 110.0 NaN");
        feed.filled(3, "b", time, 3, 110, 0);
        prices(95);
        expect("cancel 3 request 1 after 0");
        feed.failed("crash");
        recover();
        expect("cancel 3 request 2 after 0");
        feed.filled(3, "c", time, 1, 110, 0);
        expectNothing();
        feed.cancelled(3);
        expect("send 2 MARKET SELL 6.0 NaN NaN");
    }

    @Test
    void shouldProtectWhatHasFilledOfAnEntryThatStillWorks() throws Exception {
        start();
        command("bracket 100");
        expect("send 1 LIMIT BUY 10.0 100.0 NaN");
        feed.filled(1, "a", time, 4, 100, 0);
        prices(95);
        expect("cancel 1 request 1 after 0");
        feed.filled(1, "b", time, 1, 100, 0);
        feed.cancelled(1);
        expect("send 2 MARKET SELL 5.0 NaN NaN");
    }

    @Test
    void shouldDropTheStopWhenTheTargetFills() throws Exception {
        features = Set.of(Feature.STOP);
        start();
        command("bracket 100");
        feed.filled(1, "a", time, 10, 100, 0);
        expect("send 1 LIMIT BUY 10.0 100.0 NaN", "send 3 LIMIT SELL 10.0 110.0 NaN");
        feed.filled(3, "b", time, 10, 110, 0);
        prices(80);
    }

    @Test
    void shouldCutDownAndThenCancelThePartnerOfAnOrderThatFills() throws Exception {
        start();
        command("pair 110");
        expect("send 1 LIMIT SELL 10.0 111.0 NaN", "send 2 LIMIT SELL 10.0 110.0 NaN");
        feed.filled(2, "a", time, 4, 110, 0);
        expect("replace 1 to 6.0");
        feed.replaced(1, 1, 1, 6, 111, Double.NaN);
        feed.filled(2, "b", time, 6, 110, 0);
        expect("cancel 1 request 2 after 1");
    }

    @Test
    void shouldSendAMarketOnCloseOrderJustBeforeTheClose() throws Exception {
        lockstep = true;
        config = "{\"instruments\": {\"X\": {\"session\": \"09:00-23:00\", \"zone\": \"UTC\"}}}";
        start();
        command("onClose 10");
        final long due = Instant.parse("2023-11-14T22:59:50Z").getEpochSecond() * Times.SECOND;
        feed.trade(0, due - 1, 100, 1, null);
        expectNothing();
        feed.trade(0, due, 100, 1, null);
        expect("send 1 MARKET SELL 10.0 NaN NaN");
    }

    @Test
    void shouldKeepAMarketOnCloseOrderForTheNextTradingDay() throws Exception {
        startAt("2023-11-17T16:00:00Z");
        command("onClose 10");

        tradeAt("2023-11-19T08:00:00Z");
        tradeAt("2023-11-20T10:00:00Z");
        expectNothing();

        tradeAt("2023-11-20T15:59:55Z");
        expect("send 1 MARKET SELL 10.0 NaN NaN");
    }

    @Test
    void shouldLetAMarketOnCloseOrderExpireOnAHalfDay() throws Exception {
        startAt("2023-11-14T12:00:00Z");
        command("onClose 10");

        tradeAt("2023-11-15T10:00:00Z");
        tradeAt("2023-11-15T15:59:55Z");
    }

    @Test
    void shouldTakeBackAMarketOnCloseOrderThatTheCloseLeavesUnfilled() throws Exception {
        startAt("2023-11-14T12:00:00Z");
        command("onClose 10");
        tradeAt("2023-11-14T15:59:55Z");
        expect("send 1 MARKET SELL 10.0 NaN NaN");

        tradeAt("2023-11-14T16:00:00Z");
        expect("cancel 1 request 1 after 0");
    }

    @Test
    void shouldSendAReduceOnlyStopAsSuchAfterACrashAndForWhatIsLeft() throws Exception {
        start();
        buy(10);
        command("protect 95");
        command("sell 4");
        expect("send 3 MARKET SELL 4.0 NaN NaN");
        feed.filled(3, "b", time, 4, 100, 0);

        crash = "before";
        prices(95);
        recover();
        expect("send 2 MARKET SELL 6.0 NaN NaN reduce-only");
    }

    @Test
    void shouldReleaseStopsThatFireTogetherForNoMoreThanThePosition() throws Exception {
        start();
        buy(15);
        command("protect 95");
        command("protect 94");

        prices(90);
        expect("send 2 MARKET SELL 10.0 NaN NaN reduce-only");
        expectNothing();
        feed.filled(2, "b", time, 10, 90, 0);
        expect("send 3 MARKET SELL 5.0 NaN NaN reduce-only");
    }

    @Test
    void shouldCutABracketsHeldStopWhenAnotherOrderSellsItsShares() throws Exception {
        config = "{\"account\": {\"allowShort\": false}}";
        start();
        command("bracket 100");
        expect("send 1 LIMIT BUY 10.0 100.0 NaN");
        feed.filled(1, "a", time, 4, 100, 0);
        command("sell 4");
        expect("send 4 MARKET SELL 4.0 NaN NaN");
        feed.filled(4, "b", time, 4, 100, 0);

        // It has nothing to protect, so it leaves its entry alone.
        prices(94, 100);
        expectNothing();
        feed.filled(1, "c", time, 6, 100, 0);
        expect("send 3 LIMIT SELL 6.0 110.0 NaN");
        prices(95);
        expect("cancel 3 request 2 after 0");
        feed.cancelled(3);
        expect("send 2 MARKET SELL 6.0 NaN NaN");
    }

    private void buy(double quantity) throws InterruptedException {
        command("buy " + quantity);
        expect("send 1 MARKET BUY " + quantity + " NaN NaN");
        feed.filled(1, "a", time, quantity, 100, 0);
    }

    /** Begins a run on the data's time, with a session from 09:00 to 16:00. */
    private void startAt(String firstTrade) throws Exception {
        lockstep = true;
        config = "{\"instruments\": {\"X\": {\"session\": \"09:00-16:00\", \"zone\": \"UTC\"}}}";
        time = Times.parse(firstTrade) - 1;
        start();
    }

    private void tradeAt(String moment) {
        time = Times.parse(moment) - 1;
        prices(100);
    }

    private void start() throws Exception {
        launch();
        prices(100);
    }

    private void recover() throws Exception {
        assertThatThrownBy(() -> ending.get(60, TimeUnit.SECONDS)).hasMessageContaining("crash");
        launch();
    }

    private void takeOver() throws Exception {
        predecessor = run;
        run = run.resolveSibling(run.getFileName() + "+");
        recover();
    }

    /** With no age allowed, an order that was lost in a crash goes only if the engine had been working it. */
    private void launch() throws Exception {
        live = Live.in(run).strategy(new Scripted()).config(Json.parse(config)).platform(new Venue());
        if (predecessor != null) {
            live.takeOver(predecessor);
        }
        live.maxOrderAge(Duration.ZERO)
                .endWait(Duration.ZERO)
                .reports(false)
                .warmUp(false)
                .onWarning(warning -> {});
        ending = CompletableFuture.runAsync(live::run, task -> new Thread(task).start());
        feed = Objects.requireNonNull(reconciled.poll(60, TimeUnit.SECONDS));
    }

    private void prices(double... trades) {
        for (double price : trades) {
            feed.trade(0, ++time, price, 1, null);
        }
    }

    private void command(String text) {
        ((EventFeed) feed).add(Notices.encode(Json.of(Map.of("do", text)), 0));
    }

    private void expect(String... expected) throws InterruptedException {
        for (String request : expected) {
            assertThat(requests.poll(30, TimeUnit.SECONDS)).isEqualTo(request);
        }
    }

    /** Once a message is in the journal, all that came before it has been handled. */
    private void expectNothing() {
        while (!Files.exists(run.resolve("journal")) || !trySendMessage()) {
            Thread.onSpinWait();
        }
        assertThat(requests).isEmpty();
    }

    private boolean trySendMessage() {
        try {
            Operator.of(run).send(Json.parse("{\"message\": {}}"));
            return true;
        } catch (BadInputException notListeningYet) {
            return false;
        }
    }

    private final class Venue implements Platform {
        private Feed to;
        private boolean subscribed;

        @Override
        public void start(RunInfo info, Feed given) {
            to = given;
            if (lockstep) {
                final StreamInfo trades =
                        new StreamInfo("X", true, Set.of(StreamInfo.Content.TRADES), 0, ZoneOffset.UTC, List.of(), "");
                ((EventFeed) to)
                        .connected(
                                List.of(trades.encode(0, Times.EARLIEST), LiveMessages.connected(0, 0, 0, true, time)));
            } else {
                to.connected(List.of(Listing.ticks("X", Listing.Content.TRADES)), features);
            }
        }

        @Override
        public void subscribe(List<Subscription> subscriptions) {
            subscribed = true;
            to.caughtUp();
        }

        @Override
        public void send(OrderRequest order) {
            final String moment = crash;
            crash = "";
            crashIf(moment.equals("before"));
            assertThat(order.parent() + order.oco() + order.exits()).isZero();
            latestRequests.put(order.id(), 0);
            requests.add("send %d %s %s %s %s %s"
                            .formatted(
                                    order.id(),
                                    order.type(),
                                    order.side(),
                                    order.quantity(),
                                    order.limitPrice(),
                                    order.stopPrice())
                    + (order.reduceOnly() ? " reduce-only" : ""));
            crashIf(moment.equals("after"));
            to.accepted(order.id());
        }

        @Override
        public void cancel(OrderRequest order) {
            latestRequests.put(order.id(), order.request());
            requests.add("cancel " + order.id() + " request " + order.request() + " after " + order.previousRequest());
        }

        @Override
        public void replace(OrderRequest order) {
            requests.add("replace " + order.id() + " to " + order.quantity());
        }

        @Override
        public void inquire(OrderRequest order) {
            if (latestRequests.containsKey(order.id())) {
                to.known(order.id(), latestRequests.get(order.id()));
            } else {
                to.unknown(order.id());
            }
        }

        @Override
        public void requestAccount() {
            to.account(null);
            if (subscribed) {
                reconciled.add(to);
            }
        }

        @Override
        public void close() {}

        private void crashIf(boolean now) {
            if (now) {
                throw new IllegalStateException("crash");
            }
        }
    }
}

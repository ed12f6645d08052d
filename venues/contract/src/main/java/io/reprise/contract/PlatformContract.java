package io.reprise.contract;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.reprise.api.Json;
import io.reprise.contract.CrashInjector.CrashPoint;
import io.reprise.live.Live;
import io.reprise.live.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What a {@link Platform} must do, tried through real runs: trade, lose its connection, and be started again after a
 * crash on either side of a request, or by a run that takes over. Extend it in your tests, and give it a venue.
 */
public abstract class PlatformContract {
    private static final Map<String, ?> CANCEL = Map.of("do", "cancel", "tag", "resting");

    private final List<ManualRun> runs = new ArrayList<>();
    private @Nullable TestVenue venue;
    private @Nullable Path folder;

    protected PlatformContract() {}

    /**
     * Called before each test. The contract closes it.
     *
     * @param folder empty, for the venue's and the platform's own files
     */
    protected abstract TestVenue openVenue(Path folder) throws Exception;

    @BeforeEach
    final void open(@TempDir Path temporary) throws Exception {
        folder = temporary;
        venue = openVenue(Files.createDirectory(temporary.resolve("venue")));
    }

    @AfterEach
    final void close() {
        final List<@Nullable AutoCloseable> all = new ArrayList<>(runs);
        all.add(venue);
        CloseHelper.closeAll(all);
    }

    @Test
    final void shouldCloseWithoutHavingStarted() throws IOException {
        assertDoesNotThrow(venue().platform()::close);
    }

    @Test
    final void shouldFillABuyAndASell() throws IOException {
        final ManualRun run = trading(live -> live);

        run.send(market("buy"));
        awaitPosition(run, 1);
        run.send(market("sell"));
        awaitPosition(run, 0);

        run.finish("filled", "filled");
    }

    @Test
    final void shouldAcceptReplaceAndCancelAnOrder() throws IOException {
        final ManualRun run = resting();

        run.send(replace());
        awaitResting(run, 2);
        run.send(CANCEL);
        awaitNoOrders(run);

        run.finish("cancelled");
    }

    @Test
    final void shouldAnswerTheCancelsOfARunThatIsEnding() throws IOException {
        resting().finish("cancelled");
    }

    @Test
    final void shouldConnectAgainAndStillKnowItsOrders() throws IOException {
        final ManualRun run = resting();
        final int before = run.subscriptions();

        venue().dropConnection();
        run.await("a new connection", status -> run.subscriptions() > before);
        // Status is published ten times a second, so this one is of the new connection.
        final long events = run.status().get("events").asLong();
        run.await("data on the new connection", status -> status.get("events").asLong() > events + 5);
        awaitResting(run, 1);
        run.send(market("buy"));
        awaitPosition(run, 1);

        run.finish("cancelled", "filled");
        assertEquals(2, run.ordersSent(), "the orders that were sent");
    }

    @Test
    final void shouldFillOnceAnOrderThatLeftJustBeforeACrash() throws IOException {
        trading(live -> live).crash(CrashPoint.AFTER_SEND, market("buy"));

        final ManualRun run = trading(live -> live.maxOrderAge(Duration.ofHours(1)));

        awaitPosition(run, 1);
        run.finish("filled");
        assertEquals(venue().quantity(), venue().position(), "the venue's position");
    }

    @Test
    final void shouldSayThatAnOrderNeverArrivedSoThatItIsSent() throws IOException {
        trading(live -> live).crash(CrashPoint.BEFORE_SEND, market("buy"));

        final ManualRun run = trading(live -> live.maxOrderAge(Duration.ofHours(1)));

        awaitPosition(run, 1);
        run.finish("filled");
    }

    @Test
    final void shouldSayThatAnOldOrderNeverArrivedSoThatItIsRejected() throws IOException {
        trading(live -> live).crash(CrashPoint.BEFORE_SEND, market("buy"));

        final ManualRun run = trading(live -> live.maxOrderAge(Duration.ZERO));

        awaitNoOrders(run);
        awaitPosition(run, 0);
        run.finish("rejected");
    }

    @Test
    final void shouldFinishAReplaceAndACancelThatCrashesKeptBack() throws IOException {
        finishRequestsAfterCrashes(CrashPoint.BEFORE_SEND);
    }

    @Test
    final void shouldFinishAReplaceAndACancelThatLeftJustBeforeCrashes() throws IOException {
        finishRequestsAfterCrashes(CrashPoint.AFTER_SEND);
    }

    @Test
    final void shouldNameAFillAlikeAfterACrash() throws IOException {
        final ManualRun first = trading(live -> live);
        first.send(market("buy"));
        awaitPosition(first, 1);
        first.crash(CrashPoint.BEFORE_SEND, market("buy"));

        final ManualRun run = trading(live -> live.maxOrderAge(Duration.ofHours(1)));

        awaitPosition(run, 2);
        run.finish("filled", "filled");
    }

    @Test
    final void shouldReportThePositionThatAnEarlierRunLeftOrSayThatItCannot() throws IOException {

        final ManualRun first = trading(live -> live);
        first.send(market("buy"));
        awaitPosition(first, 1);
        first.finish("filled");

        if (!venue().reportsPositions()) {
            start("heir", live -> live)
                    .await("a flat opening", status -> position(status) == 0)
                    .finish();
            return;
        }
        final String refusal =
                String.valueOf(start("refused", live -> live).failure().getMessage());
        final ManualRun successor = start("heir", live -> live.adopt(true));

        assertTrue(refusal.contains("--adopt"), refusal);
        awaitPosition(successor, 1);
        successor.finish();
    }

    @Test
    final void shouldKeepOrdersAndBookAMissedFillOnceThroughATakeOver() throws IOException {
        resting().crash(CrashPoint.AFTER_SEND, market("buy"));

        final ManualRun successor = start("heir", live -> live.takeOver(folder().resolve("run")));
        awaitPosition(successor, 1);
        successor.send(replace());
        awaitResting(successor, 2);
        successor.send(market("buy"));
        awaitPosition(successor, 2);
        successor.send(CANCEL);
        awaitNoOrders(successor);

        successor.finish("cancelled", "filled", "filled");
        assertEquals(1, successor.ordersSent(), "the orders that the successor sent");
    }

    @Test
    final void shouldSupplyDataAloneForPaperTrading() throws IOException {
        final ManualRun run = trading(live -> live.paper(true));

        run.send(market("buy"));
        run.await("a fill on paper", status -> position(status) == venue().quantity());

        run.finish("filled");
        assertEquals(0, venue().position(), "the venue's position");
    }

    private void finishRequestsAfterCrashes(CrashPoint when) throws IOException {
        resting().crash(when, replace());
        final ManualRun second = trading(live -> live.maxOrderAge(Duration.ofHours(1)));
        awaitResting(second, 2);
        second.crash(when, CANCEL);

        final ManualRun third = trading(live -> live);

        awaitNoOrders(third);
        third.finish("cancelled");
        assertEquals(0, second.ordersSent() + third.ordersSent(), "the orders that were sent again");
    }

    private ManualRun start(String name, UnaryOperator<Live> options) throws IOException {
        final ManualRun run = new ManualRun(
                folder().resolve(name), venue().platform(), live -> options.apply(live.symbol(venue().symbol())));
        runs.add(run);
        return run;
    }

    /** Starts or recovers the test's run, and waits until it has market data. */
    private ManualRun trading(UnaryOperator<Live> options) throws IOException {
        return start("run", options)
                .await("data", status -> status.get("dataAgeSeconds").isNumber());
    }

    private ManualRun resting() throws IOException {
        final ManualRun run = trading(live -> live);
        run.send(
                Map.of("do", "buy", "quantity", venue().quantity(), "limit", venue().restingPrice(), "tag", "resting"));
        awaitResting(run, 1);
        return run;
    }

    private Map<String, ?> market(String side) {
        return Map.of("do", side, "quantity", venue().quantity());
    }

    private Map<String, ?> replace() {
        return Map.of("do", "replace", "tag", "resting", "limit", 2 * venue().restingPrice());
    }

    private void awaitResting(ManualRun run, int multiple) {
        final double price = multiple * venue().restingPrice();
        run.await(
                "an accepted order at " + price,
                status -> status.get("workingOrders").elements().stream()
                        .anyMatch(order -> order.get("accepted").asBoolean()
                                && order.get("limit").asDouble() == price));
    }

    private static void awaitNoOrders(ManualRun run) {
        run.await(
                "the last order to end",
                status -> status.get("workingOrderCount").asLong() == 0);
    }

    private void awaitPosition(ManualRun run, int orders) throws IOException {
        final double wanted = orders * venue().quantity();
        run.await("a position of " + wanted, status -> position(status) == wanted);
        assertEquals(wanted, venue().position(), "the venue's position");
    }

    private double position(Json status) {
        return status.get("positions").get(venue().symbol()).asDouble();
    }

    private Path folder() {
        return requireNonNull(folder);
    }

    private TestVenue venue() {
        return requireNonNull(venue);
    }
}

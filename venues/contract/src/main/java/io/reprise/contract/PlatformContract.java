package io.reprise.contract;

import static io.reprise.contract.Trial.CANCEL;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.reprise.contract.FaultInjector.Fault;
import io.reprise.live.Holdings;
import io.reprise.live.Platform;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * What a {@link Platform} must do, tried through real runs: trade, lose its connection, and be started again after a
 * crash on either side of a request, or by a run that takes over; answer inquiries, take a cancel again, and be reconciled.
 * Extend it in your tests, and give it a venue.
 */
public abstract class PlatformContract {
    private static final Duration SOON = Duration.ofMillis(300);
    private static final Duration OFTEN = Duration.ofMillis(50);

    @SuppressWarnings("NullAway.Init") // It is opened before each test.
    private Trial trial;

    protected PlatformContract() {}

    /**
     * Called before each test. The contract closes it.
     *
     * @param folder empty, for the venue's and the platform's own files
     */
    protected abstract TestVenue openVenue(Path folder) throws Exception;

    @BeforeEach
    final void open(@TempDir Path temporary) throws Exception {
        trial = new Trial(openVenue(Files.createDirectory(temporary.resolve("venue"))), temporary);
    }

    @AfterEach
    final void close() {
        CloseHelper.close(trial);
    }

    @Test
    final void shouldCloseWithoutHavingStarted() throws IOException {
        assertDoesNotThrow(trial.venue.platform()::close);
    }

    @Test
    final void shouldFillABuyAndASell() throws IOException {
        final ManualRun run = trial.trading(live -> live);

        run.send(trial.market("buy"));
        trial.awaitPosition(run, 1);
        run.send(trial.market("sell"));
        trial.awaitPosition(run, 0);

        run.finish("filled", "filled");
    }

    @Test
    final void shouldAcceptReplaceAndCancelAnOrder() throws IOException {
        final ManualRun run = trial.resting(live -> live);

        run.send(trial.replace());
        trial.awaitResting(run, 2);
        run.send(CANCEL);
        run.awaitNoOrders();

        run.finish("cancelled");
    }

    @Test
    final void shouldAnswerTheCancelsOfARunThatIsEnding() throws IOException {
        trial.resting(live -> live).finish("cancelled");
    }

    @Test
    final void shouldConnectAgainAndStillKnowItsOrders() throws IOException {
        final ManualRun run = trial.resting(live -> live);
        final int before = run.subscriptions();

        trial.venue.dropConnection();
        run.await("a new connection", status -> run.subscriptions() > before);
        // Status is published ten times a second, so this one is of the new connection.
        final long events = run.status().get("events").asLong();
        run.await("data on the new connection", status -> status.get("events").asLong() > events + 5);
        trial.awaitResting(run, 1);
        run.send(trial.market("buy"));
        trial.awaitPosition(run, 1);

        run.finish("cancelled", "filled");
        assertEquals(2, run.ordersSent(), "the orders that were sent");
    }

    @Test
    final void shouldFillOnceAnOrderThatLeftJustBeforeACrash() throws IOException {
        trial.trading(live -> live).crash(Fault.CRASH_AFTER_SEND, trial.market("buy"));

        final ManualRun run = trial.trading(live -> live.maxOrderAge(Duration.ofHours(1)));

        trial.awaitPosition(run, 1);
        run.finish("filled");
        assertEquals(trial.venue.quantity(), trial.venue.position(), "the venue's position");
    }

    @Test
    final void shouldSayThatAnOrderNeverArrivedSoThatItIsSent() throws IOException {
        trial.trading(live -> live).crash(Fault.CRASH_BEFORE_SEND, trial.market("buy"));

        final ManualRun run = trial.trading(live -> live.maxOrderAge(Duration.ofHours(1)));

        trial.awaitPosition(run, 1);
        run.finish("filled");
    }

    @Test
    final void shouldSayThatAnOldOrderNeverArrivedSoThatItIsRejected() throws IOException {
        trial.trading(live -> live).crash(Fault.CRASH_BEFORE_SEND, trial.market("buy"));

        final ManualRun run = trial.trading(live -> live.maxOrderAge(Duration.ZERO));

        run.awaitNoOrders();
        trial.awaitPosition(run, 0);
        run.finish("rejected");
    }

    @Test
    final void shouldFinishAReplaceAndACancelThatCrashesKeptBack() throws IOException {
        finishRequestsAfterCrashes(Fault.CRASH_BEFORE_SEND);
    }

    @Test
    final void shouldFinishAReplaceAndACancelThatLeftJustBeforeCrashes() throws IOException {
        finishRequestsAfterCrashes(Fault.CRASH_AFTER_SEND);
    }

    @Test
    final void shouldNameAFillAlikeAfterACrash() throws IOException {
        final ManualRun first = trial.trading(live -> live);
        first.send(trial.market("buy"));
        trial.awaitPosition(first, 1);
        first.crash(Fault.CRASH_BEFORE_SEND, trial.market("buy"));

        final ManualRun run = trial.trading(live -> live.maxOrderAge(Duration.ofHours(1)));

        trial.awaitPosition(run, 2);
        run.finish("filled", "filled");
    }

    @Test
    final void shouldReportThePositionThatAnEarlierRunLeftOrSayThatItCannot() throws IOException {
        final ManualRun first = trial.trading(live -> live);
        first.send(trial.market("buy"));
        trial.awaitPosition(first, 1);
        first.finish("filled");

        if (!trial.venue.reportsPositions()) {
            trial.start("heir", live -> live)
                    .await("a flat opening", status -> trial.position(status) == 0)
                    .finish();
            return;
        }
        final String refusal =
                String.valueOf(trial.start("refused", live -> live).failure().getMessage());
        final ManualRun successor = trial.start("heir", live -> live.adopt(true));

        assertTrue(refusal.contains("--adopt"), refusal);
        trial.awaitPosition(successor, 1);
        successor.finish();
    }

    @Test
    final void shouldKeepOrdersAndBookAMissedFillOnceThroughATakeOver() throws IOException {
        trial.resting(live -> live).crash(Fault.CRASH_AFTER_SEND, trial.market("buy"));

        final ManualRun successor = trial.start("heir", live -> live.takeOver(trial.folder.resolve("run")));
        trial.awaitPosition(successor, 1);
        successor.send(trial.replace());
        trial.awaitResting(successor, 2);
        successor.send(trial.market("buy"));
        trial.awaitPosition(successor, 2);
        successor.send(CANCEL);
        successor.awaitNoOrders();

        successor.finish("cancelled", "filled", "filled");
        assertEquals(1, successor.ordersSent(), "the orders that the successor sent");
    }

    @Test
    final void shouldSupplyDataAloneForPaperTrading() throws IOException {
        final ManualRun run = trial.trading(live -> live.paper(true));

        run.send(trial.market("buy"));
        run.await("a fill on paper", status -> trial.position(status) == trial.venue.quantity());

        run.finish("filled");
        assertEquals(0, trial.venue.position(), "the venue's position");
    }

    @Test
    final void shouldAnswerInquiriesOnALiveConnectionSoThatLostRequestsGoAgain() throws IOException {
        final ManualRun run = trial.trading(live -> live.answerWithin(SOON).maxOrderAge(Duration.ofHours(1)));

        run.send(Fault.LOST, trial.rest());
        trial.awaitResting(run, 1);
        run.send(Fault.LOST, trial.replace());
        trial.awaitResting(run, 2);
        run.send(Fault.LOST, CANCEL);
        run.awaitNoOrders();

        run.requireReconciled();
        run.finish("cancelled");
        assertEquals(2, run.ordersSent(), "the order that was lost, and the one that arrived");
        assertEquals(1, run.subscriptions(), "the connections");
    }

    /** A round waits an hour for each answer, so it ends only if the platform gives them all. */
    @Test
    final void shouldAnswerRepeatedInquiriesAboutWorkingAndFinishedOrders() throws IOException {
        final ManualRun run =
                trial.resting(live -> live.answerWithin(Duration.ofHours(1)).reconcileEvery(OFTEN));
        run.send(CANCEL);
        run.awaitNoOrders();
        run.send(trial.rest());
        trial.awaitResting(run, 1);

        // Each new difference makes the run ask about both orders, in case it has missed a fill.
        run.injector.falseAccounts.addAll(List.of(holding(1), holding(2), new Holdings(null, List.of())));
        run.awaitRounds(5);

        for (long order = 1; order <= 2; order++) {
            assertTrue(Collections.frequency(run.injector.inquiries, order) >= 2, "the inquiries about order " + order);
        }
        run.requireReconciled();
        trial.awaitResting(run, 1);
        run.finish("cancelled", "cancelled");
    }

    @Test
    final void shouldTakeACancelThatIsRepeatedUnderANewNumber() throws IOException {
        final ManualRun run = trial.resting(live -> live.answerWithin(Duration.ofSeconds(2)));

        run.send(Fault.CANCEL_REFUSED, CANCEL);

        run.awaitNoOrders();
        run.requireReconciled();
        run.finish("cancelled");
        assertEquals(List.of(1, 2), run.injector.cancels.stream().limit(2).toList(), "the cancels' numbers");
    }

    @Test
    final void shouldTakeACancelThatWasMadeDuringAnOutage() throws IOException {
        final ManualRun run = trial.resting(live -> live);
        run.injector.beginOutage();
        run.awaitState("disconnected");
        run.send(CANCEL);
        assertEquals(List.of(), run.injector.cancels, "the cancels that left during the outage");

        trial.venue.dropConnection();

        run.awaitNoOrders();
        run.requireReconciled();
        run.finish("cancelled");
        assertFalse(run.injector.cancels.isEmpty(), "no cancel has left");
    }

    @Test
    final void shouldRaiseNoFalseAlarmWhenReconciledWhileItTrades() throws IOException {
        final ManualRun run = trial.resting(live -> live.reconcileEvery(OFTEN));
        final List<String> before = run.warnings();

        run.send(trial.market("buy"));
        run.send(trial.replace());
        trial.awaitResting(run, 2);
        trial.awaitPosition(run, 1);
        run.awaitRounds(4);
        assertEquals(0, run.status().get("foreignOrderCount").asLong(), "the orders that are not the run's");
        run.send(trial.market("sell"));
        run.send(CANCEL);
        run.awaitNoOrders();
        run.awaitRounds(4);

        run.requireReconciled();
        assertEquals(before, run.warnings(), "the warnings");
        run.finish("cancelled", "filled", "filled");
    }

    @TestFactory
    final Stream<DynamicTest> shouldListAnEarlierRunsOrderAndLeaveItAlone() {
        return AbilityTests.of(trial, TestVenue.Ability.LISTS_ORDERS);
    }

    @TestFactory
    final Stream<DynamicTest> shouldAdoptAnEarlierRunsOrderAndStillKnowItAfterACrash() {
        return AbilityTests.of(trial, TestVenue.Ability.ADOPTS_ORDERS);
    }

    @TestFactory
    final Stream<DynamicTest> shouldListAnothersOrderAndLeaveItAlone() {
        return AbilityTests.of(trial, TestVenue.Ability.OTHERS_ORDERS);
    }

    @TestFactory
    final Stream<DynamicTest> shouldStopAtAnothersFillUntilTheOperatorAcceptsIt() {
        return AbilityTests.of(trial, TestVenue.Ability.OTHERS_FILLS);
    }

    @TestFactory
    final Stream<DynamicTest> shouldTellOfAHaltAndOfItsEnd() {
        return AbilityTests.of(trial, TestVenue.Ability.HALTS);
    }

    @TestFactory
    final Stream<DynamicTest> shouldBookAFillWhoseReportWasLost() {
        return AbilityTests.of(trial, TestVenue.Ability.TOTALS);
    }

    @TestFactory
    final Stream<DynamicTest> shouldBookEachDepositOnceThroughACrash() {
        return AbilityTests.of(trial, TestVenue.Ability.TRANSFERS);
    }

    @TestFactory
    final Stream<DynamicTest> shouldTakeAFeeInTheBaseAssetFromThePosition() {
        return AbilityTests.of(trial, TestVenue.Ability.BASE_ASSET_FEES);
    }

    @TestFactory
    final Stream<DynamicTest> shouldGiveItsLotSoThatASmallerOrderNeverLeaves() {
        return AbilityTests.of(trial, TestVenue.Ability.TERMS);
    }

    private Holdings holding(int orders) {
        final BigDecimal quantity = BigDecimal.valueOf(orders * trial.venue.quantity());
        return new Holdings(null, List.of(new Holdings.Holding(trial.venue.symbol(), quantity, BigDecimal.ONE)));
    }

    private void finishRequestsAfterCrashes(Fault when) throws IOException {
        trial.resting(live -> live).crash(when, trial.replace());
        final ManualRun second = trial.trading(live -> live.maxOrderAge(Duration.ofHours(1)));
        trial.awaitResting(second, 2);
        second.crash(when, CANCEL);

        final ManualRun third = trial.trading(live -> live);

        third.awaitNoOrders();
        third.finish("cancelled");
        assertEquals(0, second.ordersSent() + third.ordersSent(), "the orders that were sent again");
    }
}

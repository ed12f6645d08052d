package io.reprise.contract;

import static io.reprise.contract.ContractRuns.CANCEL;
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
    private ContractRuns runs;

    protected PlatformContract() {}

    /**
     * Called before each test. The contract closes it.
     *
     * @param folder empty, for the venue's and the platform's own files
     */
    protected abstract TestVenue openVenue(Path folder) throws Exception;

    @BeforeEach
    final void open(@TempDir Path temporary) throws Exception {
        runs = new ContractRuns(openVenue(Files.createDirectory(temporary.resolve("venue"))), temporary);
    }

    @AfterEach
    final void close() {
        CloseHelper.close(runs);
    }

    @Test
    final void shouldCloseWithoutHavingStarted() throws IOException {
        assertDoesNotThrow(runs.venue.platform()::close);
    }

    @Test
    final void shouldFillABuyAndASell() throws IOException {
        final ManualRun run = runs.trading(live -> live);

        run.send(runs.market("buy"));
        runs.awaitPosition(run, 1);
        run.send(runs.market("sell"));
        runs.awaitPosition(run, 0);

        run.finish("filled", "filled");
    }

    @Test
    final void shouldAcceptReplaceAndCancelAnOrder() throws IOException {
        final ManualRun run = runs.resting(live -> live);

        run.send(runs.replace());
        runs.awaitResting(run, 2);
        run.send(CANCEL);
        run.awaitNoOrders();

        run.finish("cancelled");
    }

    @Test
    final void shouldAnswerTheCancelsOfARunThatIsEnding() throws IOException {
        runs.resting(live -> live).finish("cancelled");
    }

    @Test
    final void shouldConnectAgainAndStillKnowItsOrders() throws IOException {
        final ManualRun run = runs.resting(live -> live);
        final int before = run.subscriptions();

        runs.venue.dropConnection();
        run.await("a new connection", status -> run.subscriptions() > before);
        // Status is published ten times a second, so this one is of the new connection.
        final long events = run.status().get("events").asLong();
        run.await("data on the new connection", status -> status.get("events").asLong() > events + 5);
        runs.awaitResting(run, 1);
        run.send(runs.market("buy"));
        runs.awaitPosition(run, 1);

        run.finish("cancelled", "filled");
        assertEquals(2, run.ordersSent(), "the orders that were sent");
    }

    @Test
    final void shouldFillOnceAnOrderThatLeftJustBeforeACrash() throws IOException {
        runs.trading(live -> live).crash(Fault.CRASH_AFTER_SEND, runs.market("buy"));

        final ManualRun run = runs.trading(live -> live.maxOrderAge(Duration.ofHours(1)));

        runs.awaitPosition(run, 1);
        run.finish("filled");
        assertEquals(runs.venue.quantity(), runs.venue.position(), "the venue's position");
    }

    @Test
    final void shouldSayThatAnOrderNeverArrivedSoThatItIsSent() throws IOException {
        runs.trading(live -> live).crash(Fault.CRASH_BEFORE_SEND, runs.market("buy"));

        final ManualRun run = runs.trading(live -> live.maxOrderAge(Duration.ofHours(1)));

        runs.awaitPosition(run, 1);
        run.finish("filled");
    }

    @Test
    final void shouldSayThatAnOldOrderNeverArrivedSoThatItIsRejected() throws IOException {
        runs.trading(live -> live).crash(Fault.CRASH_BEFORE_SEND, runs.market("buy"));

        final ManualRun run = runs.trading(live -> live.maxOrderAge(Duration.ZERO));

        run.awaitNoOrders();
        runs.awaitPosition(run, 0);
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
        final ManualRun first = runs.trading(live -> live);
        first.send(runs.market("buy"));
        runs.awaitPosition(first, 1);
        first.crash(Fault.CRASH_BEFORE_SEND, runs.market("buy"));

        final ManualRun run = runs.trading(live -> live.maxOrderAge(Duration.ofHours(1)));

        runs.awaitPosition(run, 2);
        run.finish("filled", "filled");
    }

    @Test
    final void shouldReportThePositionThatAnEarlierRunLeftOrSayThatItCannot() throws IOException {
        final ManualRun first = runs.trading(live -> live);
        first.send(runs.market("buy"));
        runs.awaitPosition(first, 1);
        first.finish("filled");

        if (!runs.venue.reportsPositions()) {
            runs.start("heir", live -> live)
                    .await("a flat opening", status -> runs.position(status) == 0)
                    .finish();
            return;
        }
        final ManualRun unaware = runs.start("unaware", live -> live);
        final String objection;
        if (unaware.opens()) {
            // Only a platform that has said Feed.permitSharedAccount gets this far, and its run warns instead.
            assertEquals(0, runs.position(unaware.status()), "the opening position");
            unaware.finish();
            objection = unaware.warnings().toString();
        } else {
            objection = String.valueOf(unaware.failure().getMessage());
        }
        final ManualRun successor = runs.start("heir", live -> live.adopt(true));

        assertTrue(objection.contains("--adopt"), objection);
        runs.awaitPosition(successor, 1);
        successor.requireReconciled();
        successor.finish();
    }

    @Test
    final void shouldKeepOrdersAndBookAMissedFillOnceThroughATakeOver() throws IOException {
        runs.resting(live -> live).crash(Fault.CRASH_AFTER_SEND, runs.market("buy"));

        final ManualRun successor = runs.start("heir", live -> live.takeOver(runs.folder.resolve("run")));
        runs.awaitPosition(successor, 1);
        successor.send(runs.replace());
        runs.awaitResting(successor, 2);
        successor.send(runs.market("buy"));
        runs.awaitPosition(successor, 2);
        successor.send(CANCEL);
        successor.awaitNoOrders();

        successor.finish("cancelled", "filled", "filled");
        assertEquals(1, successor.ordersSent(), "the orders that the successor sent");
    }

    @Test
    final void shouldSupplyDataAloneForPaperTrading() throws IOException {
        final ManualRun run = runs.trading(live -> live.paper(true));

        run.send(runs.market("buy"));
        run.await("a fill on paper", status -> runs.position(status) == runs.venue.quantity());

        run.finish("filled");
        assertEquals(0, runs.venue.position(), "the venue's position");
    }

    @Test
    final void shouldAnswerInquiriesOnALiveConnectionSoThatLostRequestsGoAgain() throws IOException {
        final ManualRun run = runs.trading(live -> live.answerWithin(SOON).maxOrderAge(Duration.ofHours(1)));

        run.send(Fault.LOST, runs.rest());
        runs.awaitResting(run, 1);
        run.send(Fault.LOST, runs.replace());
        runs.awaitResting(run, 2);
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
                runs.resting(live -> live.answerWithin(Duration.ofHours(1)).reconcileEvery(OFTEN));
        run.send(CANCEL);
        run.awaitNoOrders();
        run.send(runs.rest());
        runs.awaitResting(run, 1);

        // Each new difference makes the run ask about both orders, in case it has missed a fill.
        run.injector.falseAccounts.addAll(List.of(holding(1), holding(2), new Holdings(null, List.of())));
        run.awaitRounds(5);

        for (long order = 1; order <= 2; order++) {
            assertTrue(Collections.frequency(run.injector.inquiries, order) >= 2, "the inquiries about order " + order);
        }
        run.requireReconciled();
        runs.awaitResting(run, 1);
        run.finish("cancelled", "cancelled");
    }

    @Test
    final void shouldTakeACancelThatIsRepeatedUnderANewNumber() throws IOException {
        final ManualRun run = runs.resting(live -> live.answerWithin(Duration.ofSeconds(2)));

        run.send(Fault.CANCEL_REFUSED, CANCEL);

        run.awaitNoOrders();
        run.requireReconciled();
        run.finish("cancelled");
        assertEquals(List.of(1, 2), run.injector.cancels.stream().limit(2).toList(), "the cancels' numbers");
    }

    @Test
    final void shouldTakeACancelThatWasMadeDuringAnOutage() throws IOException {
        final ManualRun run = runs.resting(live -> live);
        run.injector.beginOutage();
        run.awaitState("disconnected");
        run.send(CANCEL);
        assertEquals(List.of(), run.injector.cancels, "the cancels that left during the outage");

        runs.venue.dropConnection();

        run.awaitNoOrders();
        run.requireReconciled();
        run.finish("cancelled");
        assertFalse(run.injector.cancels.isEmpty(), "no cancel has left");
    }

    @Test
    final void shouldRaiseNoFalseAlarmWhenReconciledWhileItTrades() throws IOException {
        final ManualRun run = runs.resting(live -> live.reconcileEvery(OFTEN));
        final List<String> before = run.warnings();

        run.send(runs.market("buy"));
        run.send(runs.replace());
        runs.awaitResting(run, 2);
        runs.awaitPosition(run, 1);
        run.awaitRounds(4);
        assertEquals(0, run.status().get("foreignOrderCount").asLong(), "the orders that are not the run's");
        run.send(runs.market("sell"));
        run.send(CANCEL);
        run.awaitNoOrders();
        run.awaitRounds(4);

        run.requireReconciled();
        assertEquals(before, run.warnings(), "the warnings");
        run.finish("cancelled", "filled", "filled");
    }

    @TestFactory
    final Stream<DynamicTest> shouldListAnEarlierRunsOrderAndLeaveItAlone() {
        return AbilityTests.of(runs, TestVenue.Ability.LISTS_ORDERS);
    }

    @TestFactory
    final Stream<DynamicTest> shouldAdoptAnEarlierRunsOrderAndStillKnowItAfterACrash() {
        return AbilityTests.of(runs, TestVenue.Ability.ADOPTS_ORDERS);
    }

    @TestFactory
    final Stream<DynamicTest> shouldListAnothersOrderAndLeaveItAlone() {
        return AbilityTests.of(runs, TestVenue.Ability.OTHERS_ORDERS);
    }

    @TestFactory
    final Stream<DynamicTest> shouldStopAtAnothersFillUntilTheOperatorAcceptsIt() {
        return AbilityTests.of(runs, TestVenue.Ability.OTHERS_FILLS);
    }

    @TestFactory
    final Stream<DynamicTest> shouldTellOfAHaltAndOfItsEnd() {
        return AbilityTests.of(runs, TestVenue.Ability.HALTS);
    }

    @TestFactory
    final Stream<DynamicTest> shouldBookAFillWhoseReportWasLost() {
        return AbilityTests.of(runs, TestVenue.Ability.TOTALS);
    }

    @TestFactory
    final Stream<DynamicTest> shouldBookEachDepositOnceThroughACrash() {
        return AbilityTests.of(runs, TestVenue.Ability.TRANSFERS);
    }

    @TestFactory
    final Stream<DynamicTest> shouldTakeAFeeInTheBaseAssetFromThePosition() {
        return AbilityTests.of(runs, TestVenue.Ability.BASE_ASSET_FEES);
    }

    @TestFactory
    final Stream<DynamicTest> shouldGiveItsLotSoThatASmallerOrderNeverLeaves() {
        return AbilityTests.of(runs, TestVenue.Ability.TERMS);
    }

    private Holdings holding(int orders) {
        final BigDecimal quantity = BigDecimal.valueOf(orders * runs.venue.quantity());
        return new Holdings(null, List.of(new Holdings.Holding(runs.venue.symbol(), quantity, BigDecimal.ONE)));
    }

    private void finishRequestsAfterCrashes(Fault when) throws IOException {
        runs.resting(live -> live).crash(when, runs.replace());
        final ManualRun second = runs.trading(live -> live.maxOrderAge(Duration.ofHours(1)));
        runs.awaitResting(second, 2);
        second.crash(when, CANCEL);

        final ManualRun third = runs.trading(live -> live);

        third.awaitNoOrders();
        third.finish("cancelled");
        assertEquals(0, second.ordersSent() + third.ordersSent(), "the orders that were sent again");
    }
}

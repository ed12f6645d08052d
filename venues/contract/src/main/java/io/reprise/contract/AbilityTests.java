package io.reprise.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.reprise.api.Json;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/** The test of each {@link TestVenue.Ability}. A venue that lacks one has no such test, so none shows as skipped. */
final class AbilityTests {
    private static final Duration OFTEN = Duration.ofMillis(100);

    private final ContractRuns runs;
    private final TestVenue venue;

    private interface Body {
        void run(AbilityTests tests) throws IOException;
    }

    private AbilityTests(ContractRuns runs) {
        this.runs = runs;
        venue = runs.venue;
    }

    static Stream<DynamicTest> of(ContractRuns runs, TestVenue.Ability ability) {
        final Body body = switch (ability) {
            case LISTS_ORDERS -> AbilityTests::listsAnEarlierRunsOrder;
            case ADOPTS_ORDERS -> AbilityTests::adoptsAnEarlierRunsOrder;
            case OTHERS_ORDERS -> AbilityTests::listsAnothersOrder;
            case OTHERS_FILLS -> AbilityTests::showsAnothersFill;
            case HALTS -> AbilityTests::tellsOfAHalt;
            case TOTALS -> AbilityTests::makesUpForALostFill;
            case TRANSFERS -> AbilityTests::booksEachDepositOnce;
            case BASE_ASSET_FEES -> AbilityTests::takesAFeeFromThePosition;
            case TERMS -> AbilityTests::givesItsLot;
        };
        return runs.venue.abilities().contains(ability)
                ? Stream.of(DynamicTest.dynamicTest(ability.name(), () -> body.run(new AbilityTests(runs))))
                : Stream.empty();
    }

    private void listsAnEarlierRunsOrder() throws IOException {
        leaveAnOrder();

        final ManualRun run = runs.start("later", live -> live.sharedAccount(true));
        final Json listed = awaitForeignOrder(run);
        run.finish();

        assertFalse(listed.get("run").asText().isEmpty(), "the order's run is not named: " + listed);
        assertEquals(1, listed.get("order").asLong(), "the order's id in its run");
        // The ending of that run has left the order alone.
        final ManualRun last = runs.start("last", live -> live.sharedAccount(true));
        awaitForeignOrder(last);
        last.finish();
    }

    private void adoptsAnEarlierRunsOrder() throws IOException {
        leaveAnOrder();
        final ManualRun heir = runs.start("heir", live -> live.adopt(true));
        runs.awaitResting(heir, 1);
        heir.crash(FaultInjector.Fault.CRASH_BEFORE_SEND, Map.of("do", "cancel"));

        final ManualRun recovered = runs.start("heir", live -> live);

        recovered.awaitNoOrders();
        recovered.requireReconciled();
        assertEquals(0, recovered.status().get("foreignOrderCount").asLong(), "the orders that are not the run's");
        recovered.finish("cancelled");
        assertEquals(0, heir.ordersSent() + recovered.ordersSent(), "the orders that were sent again");
    }

    private void listsAnothersOrder() throws IOException {
        final ManualRun run = runs.resting(live -> live.reconcileEvery(OFTEN));

        venue.restOthersOrder();

        final Json listed = awaitForeignOrder(run);
        run.send(Map.of("do", "cancel"));
        run.awaitNoOrders();
        run.requireReconciled();
        assertEquals(listed, awaitForeignOrder(run), "the other's order, once the run has cancelled all of its own");
        run.finish("cancelled");
    }

    private void showsAnothersFill() throws IOException {
        final ManualRun run = runs.trading(live -> live.reconcileEvery(OFTEN));

        venue.fillOthersOrder();

        run.awaitState("positions differ");
        run.send(runs.market("buy"));
        final Json outcome = run.reconcile(true);
        assertEquals(1, outcome.get("accepted").elements().size(), "the differences that were accepted: " + outcome);
        runs.awaitPosition(run, 1);
        run.send(runs.market("sell"));
        runs.awaitPosition(run, 0);
        run.requireReconciled();
        run.finish("rejected", "filled");
    }

    private void tellsOfAHalt() throws IOException {
        final ManualRun run = runs.trading(live -> live);

        venue.setHalted(true);
        run.awaitStatus("the halt", status -> status.get("notTrading").has(venue.symbol()));
        run.send(runs.market("buy"));
        venue.setHalted(false);
        run.await("the end of the halt", status -> !status.get("notTrading").has(venue.symbol()));
        run.send(runs.market("buy"));

        runs.awaitPosition(run, 1);
        run.finish("rejected", "filled");
        assertEquals(1, run.ordersSent(), "the orders that were sent");
    }

    private void makesUpForALostFill() throws IOException {
        final ManualRun run = runs.trading(live -> live.reconcileEvery(OFTEN).answerWithin(Duration.ofSeconds(1)));

        venue.loseNextFill();
        run.send(runs.market("buy"));
        runs.awaitPosition(run, 1);
        run.send(runs.market("buy"));
        runs.awaitPosition(run, 2);

        run.requireReconciled();
        run.finish("filled", "filled");
    }

    private void booksEachDepositOnce() throws IOException {
        final ManualRun first = runs.trading(live -> live);
        venue.deposit(BigDecimal.valueOf(100));
        first.requireReconciled();
        first.crash(FaultInjector.Fault.CRASH_BEFORE_SEND, runs.market("buy"));
        venue.deposit(BigDecimal.valueOf(20));

        final ManualRun run = runs.trading(live -> live.maxOrderAge(Duration.ZERO));
        run.requireReconciled();

        assertEquals(120, run.finish("rejected").summary().transfers().doubleValue(), "the deposits that were booked");
    }

    private void takesAFeeFromThePosition() throws IOException {
        final ManualRun run = runs.trading(live -> live);

        venue.chargeNextFeeInBaseAsset();
        run.send(runs.market("buy"));
        run.await(
                "a position less its fee",
                status -> runs.position(status) > 0 && runs.position(status) < venue.quantity());

        assertEquals(venue.position(), runs.position(run.status()), "the position");
        run.requireReconciled();
        run.finish("filled");
    }

    private void givesItsLot() throws IOException {
        final ManualRun run = runs.trading(live -> live);

        run.send(Map.of("do", "buy", "quantity", venue.quantity() / 100_000));

        run.finish("rejected");
        assertEquals(0, run.ordersSent(), "the orders that were sent");
    }

    private void leaveAnOrder() throws IOException {
        runs.resting(live -> live.keepOrders(true)).finish("working");
    }

    /** It must be the only one, and have the terms of a resting order. */
    private Json awaitForeignOrder(ManualRun run) {
        run.await(
                "an order that is not the run's",
                status -> status.get("foreignOrderCount").asLong() > 0);
        final List<Json> listed = run.status().get("foreignOrders").elements();
        assertEquals(
                List.of(List.of(venue.symbol(), "buy", "limit", venue.quantity(), 0.0, venue.restingPrice())),
                listed.stream()
                        .map(order -> List.<Object>of(
                                order.get("symbol").asText(),
                                order.get("side").asText(),
                                order.get("type").asText(),
                                order.get("quantity").asDouble(),
                                order.get("filled").asDouble(),
                                order.get("limit").asDouble()))
                        .toList(),
                "the orders that are not the run's");
        return listed.get(0);
    }
}

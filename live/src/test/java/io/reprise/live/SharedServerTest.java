package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.data.MarketData;
import io.reprise.replay.StrategyCode;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** Several runs in one server's account. */
class SharedServerTest extends SocketFixture {
    private static final String REST = "{\"do\": \"buy\", \"quantity\": 4, \"limit\": 0.5}";

    @Test
    void shouldKeepEachRunsOrdersApartAndSumTheirPositions() {
        serve();
        RunningLive first = sharing("first").trading().send(REST);
        RunningLive second = sharing("second").trading();

        holds(first.send(market("buy", 7)), 7);
        holds(second.send(market("sell", 2)), -2);
        first.awaitStatus(status -> status.get("foreignOrderCount").asLong() == 0);
        Operator.of(folder.resolve("second")).reconcile(false);

        Json foreign = second.status().get("foreignOrders").elements().get(0);
        assertThat(List.of("symbol", "side", "type", "order", "quantity", "filled", "limit"))
                .map(key -> foreign.get(key).toString())
                .containsExactly("\"X\"", "\"buy\"", "\"limit\"", "1", "4", "0", "0.5");
        assertThat(second.status().get("foreignOrderCount").asLong()).isOne();
        second.stop();
        holds(first.send(market("buy", 1)), 8);
        assertThat(Operator.of(folder.resolve("first"))
                        .reconcile(false)
                        .get("differences")
                        .elements())
                .isEmpty();
        assertThat(first.status().get("workingOrderCount").asLong()).isOne();
        first.stop();
        assertThat(first.warnings()).isEmpty();

        server.close();
        assertThat(server.fills()).map(fill -> fill.split(",", -1)[3]).containsExactly("7", "2", "1");
        assertThat(server.end().positions().get(0).quantity()).isEqualByComparingTo("6");
        assertThat(server.end().cash()).isEqualByComparingTo(cashAfter(server.fills()));
    }

    @Test
    void shouldCancelOnlyTheOrdersOfTheRunWhosePlaceIsTaken() {
        serve();
        working(manual("old", live -> live).trading().send(REST), 1).crash();
        RunningLive sharer = sharing("sharer").trading();
        sharer.awaitStatus(status -> status.get("foreignOrderCount").asLong() == 1);

        RunningLive next = manual("next", live -> live).trading();
        working(sharer.send(REST), 1)
                .awaitStatus(status -> status.get("foreignOrderCount").asLong() == 0);
        next.stop();

        assertThat(server.log()).anyMatch(line -> line.contains("cancels the 1 working orders"));
        assertThatThrownBy(manual("plain", live -> live)::end).hasMessageContaining("--shared-account");
        assertThat(Operator.of(folder.resolve("sharer"))
                        .reconcile(false)
                        .get("differences")
                        .elements())
                .isEmpty();
        working(sharer, 1).stop();
        assertThat(sharer.warnings()).isEmpty();
    }

    @Test
    void shouldLetARunThatDoesNotShareAdoptAndCloseWhatOthersLeft() {
        serve();
        RunningLive sharer = holds(sharing("sharer").trading().send(market("buy", 3)), 3);
        RunningLive owner = holds(
                manual("owner", live -> live.adopt(true).answerWithin(Duration.ofSeconds(1)))
                        .trading(),
                3);

        holds(sharer.send(market("buy", 2)), 5).stop();
        assertThat(Operator.of(folder.resolve("owner"))
                        .reconcile(true)
                        .get("accepted")
                        .elements())
                .hasSize(1);
        holds(holds(owner, 5).send("{\"do\": \"sell\", \"quantity\": 5, \"reduceOnly\": true}"), 0)
                .stop();

        server.close();
        assertThat(server.end().positions()).isEmpty();
        assertThat(server.end().cash()).isEqualByComparingTo(cashAfter(server.fills()));
    }

    @Test
    void shouldRecoverARunThatSharesWhileAnotherTrades() {
        serve();
        RunningLive other = sharing("other").trading();
        working(holds(sharing("killed").trading().send(market("buy", 2)), 2).send(REST), 1)
                .crash();
        holds(other.send(market("buy", 1)), 1);

        RunningLive recovered = manual("killed", live -> live).trading();

        holds(working(recovered, 1).send(market("buy", 1)), 3).stop();
        assertThat(server.fills()).hasSize(3);
    }

    @Test
    void shouldPlayAllTheDataToOneRunWhileAnotherIsAwayAndThenToThatOne() {
        serve(options -> options.data(MarketData.synthetic(1, 3_000).as("X")));
        FaultInjectingPlatform stopsAtItsFirstOrder = tap();
        stopsAtItsFirstOrder.crashAfter = 1;
        RunningLive away = start(
                run(), stopsAtItsFirstOrder, live -> live.sharedAccount(true).arg("buysEachBar", true));
        assertThatThrownBy(away::end).hasMessageContaining("crashed");

        RunningLive late = start(
                folder.resolve("late"), tap(), live -> live.sharedAccount(true).backfill(Duration.ofDays(10_000)));
        late.end();
        RunningLive back = start(live -> live.sharedAccount(true).arg("buysEachBar", true));
        back.end();

        for (RunningLive run : List.of(late, back)) {
            assertThat(run.values("Bar", "end")).hasSize(3_000).doesNotHaveDuplicates();
        }
        server.end();
    }

    @Test
    void shouldForgetOldFinishedRunsAndKeepWhatTheyLeft() {
        serve();
        for (int run = 0; run < 6; run++) {
            holds(sharing("run" + run).trading().send(market("buy", 1)), 1).stop();
        }

        assertThatThrownBy(manual("heir0", live -> live.takeOver(folder.resolve("run0")))::end)
                .hasMessageContaining("begin a new run");
        holds(manual("heir5", live -> live.takeOver(folder.resolve("run5"))).trading(), 1);
        holds(manual("owner", live -> live.adopt(true)).trading(), 6);
    }

    private RunningLive sharing(String name) {
        return manual(name, live -> live.sharedAccount(true).reconcileEvery(Duration.ofMillis(50)));
    }

    private RunningLive manual(String name, UnaryOperator<Live> options) {
        return keep(new RunningLive(
                folder.resolve(name), tap(), live -> options.apply(live.strategy(StrategyCode.find("manual")))));
    }

    private static String market(String side, int quantity) {
        return "{\"do\": \"" + side + "\", \"quantity\": " + quantity + "}";
    }

    private static RunningLive holds(RunningLive run, int quantity) {
        return run.awaitStatus(status -> status.get("live").asBoolean()
                && status.get("positions").get("X").asLong() == quantity);
    }

    private static RunningLive working(RunningLive run, int orders) {
        return run.awaitStatus(status -> orders
                == status.get("workingOrders").elements().stream()
                        .filter(order -> order.get("accepted").asBoolean())
                        .count());
    }

    private static BigDecimal cashAfter(List<String> fills) {
        BigDecimal cash = new BigDecimal(1_000_000);
        for (String fill : fills) {
            String[] cells = fill.split(",", -1);
            BigDecimal value = new BigDecimal(cells[3]).multiply(new BigDecimal(cells[4]));
            cash = cells[2].equals("buy") ? cash.subtract(value) : cash.add(value);
        }
        return cash;
    }
}

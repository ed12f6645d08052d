package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import io.reprise.api.OrderStatus;
import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import io.reprise.replay.StrategyCode;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Suspending a run, and going on with it. {@code FaultSimulationTest} does so at every kind of moment. */
class SuspendTest extends SocketFixture {
    private static final StrategyCode MANUAL = StrategyCode.find("manual");

    /** Keeps one order resting, and ends the run at a cancel if it is told to. */
    public static final class Insists extends Strategy {
        private boolean exits;

        @Override
        protected void onCommand(Json command) {
            exits = command.has("exits");
            instrument(0).toBuy(1).limit(1).send();
        }

        @Override
        protected void onOrderStatusChanged(long orderId, OrderStatus status) {
            if (status == OrderStatus.CANCELLED && exits) {
                exit();
            } else if (status == OrderStatus.CANCELLED) {
                instrument(0).toBuy(1).limit(1).send();
            }
        }
    }

    @Test
    void shouldCancelAndGoOnAnyNumberOfTimesWithoutEndingTheRun() {
        serve();
        for (int round = 1; round <= 2; round++) {
            RunningLive run = start().resting();

            assertThat(Operator.of(run()).suspend(false)).isEmpty();

            assertThat(run.status().get("state").asText()).isEqualTo("suspended");
            run.suspended();
            assertThat(run.values("OrderClosed", "outcome")).hasSize(round).containsOnly("CANCELLED");
            assertThat(run.log()).noneMatch(line -> line.startsWith("end"));
            assertThat(run().resolve("summary.json")).doesNotExist();
        }
        assertThat(server.log()).noneMatch(line -> line.contains("has finished"));

        RunningLive last = start().trading().command("buy").awaitLog("filled");
        Operator.of(run()).stop();

        assertThat(last.end().summary().endType()).isEqualTo(EndType.STOPPED);
        assertThat(RunningServer.fillsIn(run())).hasSize(1).isEqualTo(server.fills());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shouldWarnOfAPositionOnlyWhenItsStopIsCancelled(boolean paper) {
        serve();
        RunningLive first = withStop(start(live -> live.strategy(MANUAL).paper(paper)));
        assertThat(Operator.of(run()).suspend(true)).isEmpty();
        first.suspended();

        RunningLive second = start(live -> live.strategy(MANUAL).paper(paper)).trading();
        assertThat(second.status().get("workingOrderCount").asLong()).isOne();

        assertThat(Operator.of(run()).suspend(false))
                .singleElement()
                .asString()
                .startsWith("the position of 7 X is left without its stop: order 2 is ")
                .isIn(second.warnings());
    }

    @Test
    void shouldWarnOfStopsThatTheEngineWorksThoughOrdersAreKept() {
        RunningLive run = withStop(onPlainPlatform(true, MANUAL))
                .send("{\"do\": \"buy\", \"quantity\": 1, \"limit\": 50, \"stopLoss\": 40}");

        assertThat(Operator.of(run()).suspend(true))
                .containsExactly(
                        "the position of 7 X is left without its stop: order 2 is worked by the engine, so the venue"
                                + " does not have it",
                        "order 3 may open a position in X without its stop: order 4 is worked by the engine, so the"
                                + " venue does not have it");
        assertThat(run.values("CancelOrder", "order")).isEmpty();
    }

    @Test
    void shouldDenyAnOrderThatTheStrategySendsMeanwhile() {
        RunningLive run = onPlainPlatform(true, StrategyCode.of(Insists.class)).resting();

        run.suspend();

        assertThat(run.tap().orders).isOne();
        assertThat(run.values("DenialText", "text")).containsExactly("the run is being suspended");
    }

    @Test
    void shouldEndInsteadIfTheStrategyExitsMeanwhile() {
        RunningLive run =
                onPlainPlatform(true, StrategyCode.of(Insists.class)).trading().send("{\"exits\": true}");

        assertThatThrownBy(() -> Operator.of(run()).suspend(false))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("instead of being suspended");
        assertThat(run.end().summary().endType()).isEqualTo(EndType.EXIT);
    }

    @Test
    void shouldRefuseCommandsWhileItWaitsAndCancelAfterAKillThen() {
        serve();
        RunningLive run = start(live -> live.endWait(Duration.ofHours(1))).resting();
        run.tap().losesRequests = true;
        CompletableFuture<List<String>> asked =
                Await.begin(() -> Operator.of(run()).suspend(false));
        run.awaitState("suspending");

        assertThatThrownBy(() -> run.command("buy")).hasMessageEndingWith("the run is being suspended");
        run.crash();

        assertThatThrownBy(() -> Await.of(asked)).isInstanceOf(BadInputException.class);
        RunningLive next = start().trading().command("buy").awaitLog("filled 2");
        assertThat(next.values("OrderClosed", "outcome")).containsExactly("CANCELLED");
    }

    @Test
    void shouldGiveUpAndWarnWhileItIsDisconnected() {
        RunningLive run = keep(new RunningLive(
                        run(),
                        new FaultInjectingPlatform(new PlainPlatform(true)),
                        live -> live.strategy(new ProbeStrategy()).endWait(Duration.ZERO)))
                .resting();
        run.tap().feed.disconnected("cut");
        run.awaitState("disconnected");

        assertThat(Operator.of(run()).suspend(false))
                .singleElement()
                .asString()
                .contains("orders [1]; they may still be working");
    }

    @Test
    void shouldGoOnWithABackfill() {
        StrategyCode probe = StrategyCode.of(ProbeStrategy.class);
        onPlainPlatform(false, probe).awaitLog("bar").suspend();

        RunningLive run = onPlainPlatform(true, probe).trading();

        assertThat(run.log())
                .extracting(line -> line.replaceFirst("bar \\S+", "bar"))
                .containsSubsequence("bar history", "bar history", "onLive true true 0.0");
    }

    @Test
    void shouldWriteNothingIfItIsSuspendedWhileItRecovers() {
        serve();
        RunningLive first = start().resting();
        first.crash();
        List<Json> before = first.records();

        RunningLive second = start(live -> {
            live.suspend();
            return live;
        });
        second.suspended();

        assertThat(second.records()).isEqualTo(before);
        assertThat(second.warnings()).singleElement().asString().contains("still working");
        assertThat(second.status().get("state").asText()).isEqualTo("suspended");
        assertThat(start().trading().status().get("workingOrderCount").asLong()).isOne();
    }

    @Test
    void shouldLeaveACommandNamedSuspendToTheStrategy() {
        RunningLive run = onPlainPlatform(true, StrategyCode.of(ProbeStrategy.class))
                .trading()
                .command("suspend");

        assertThatThrownBy(() -> run.send("\"suspend\"")).hasMessageStartingWith("the run refuses it");
        assertThat(run.stop().isSuspended()).isFalse();
        assertThat(run.log()).contains("command {\"do\":\"suspend\"}");
    }

    @Test
    void shouldSummariseASuspendedRunOnRequestAndNotTakeThatForItsLastReport() throws IOException {
        serve();
        LiveResult suspended =
                start().trading().command("buy").awaitLog("filled").suspend();

        assertThat(suspended.summary().endType()).isNull();
        assertThat(suspended.summary().fills()).isOne();

        String early = Files.readString(run().resolve("summary.json"));
        start().trading().stop();
        Files.writeString(run().resolve("summary.json"), early);

        assertThat(start().end().summary().endType()).isEqualTo(EndType.STOPPED);
    }

    private RunningLive onPlainPlatform(boolean catchesUp, StrategyCode code) {
        return keep(new RunningLive(
                run(),
                new FaultInjectingPlatform(new PlainPlatform(catchesUp)),
                live -> live.strategy(code).backfill(Duration.ofHours(1))));
    }

    private static RunningLive withStop(RunningLive run) {
        return run.trading()
                .send("{\"do\": \"buy\", \"quantity\": 7}")
                .awaitStatus(status -> status.get("positions").get("X").asDouble() == 7)
                .send("{\"do\": \"sell\", \"quantity\": 7, \"stop\": 1}");
    }
}

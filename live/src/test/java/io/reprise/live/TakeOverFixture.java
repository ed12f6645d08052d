package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Instrument;
import io.reprise.api.Json;
import io.reprise.api.Order;
import io.reprise.api.Series;
import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import io.reprise.replay.Replay;
import io.reprise.replay.ReplayResult;
import io.reprise.replay.StrategyCode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** For tests in which one run of {@link Keeper} takes over another. */
abstract class TakeOverFixture extends SocketFixture {
    /** Counts its commands, and hands the count over. It tries to trade and to cancel on every bar of history. */
    public static final class Keeper extends Strategy {
        private Series average;
        private int commands;

        @Override
        protected void onPrepare() {
            average = instrument("X").close().sma(3);
            if (arg("fails", "").equals("onPrepare")) {
                throw new IllegalStateException("in onPrepare");
            }
        }

        @Override
        protected void onNext() {
            if (!isLive() && arg("restless", false)) {
                instrument("X").buy(1);
            }
        }

        @Override
        protected void onCommand(Json command) {
            commands++;
            Instrument share =
                    instrument(command.has("symbol") ? command.get("symbol").asText() : "X");
            switch (command.get("do").asText()) {
                case "buy" -> share.buy(command.get("quantity").asDouble());
                case "rest" -> share.toBuy(3).limit(0.125).tag("resting").send();
                case "lift" -> replace(command.get("order").asLong(), Order.KEEP, 1e4, Order.KEEP);
                case "cancel" -> cancel(command.get("order").asLong());
                default -> {}
            }
        }

        @Override
        protected Json stateForSuccessor() {
            log("asked");
            cancelAll();
            return switch (arg("fails", "")) {
                case "throws" -> throw new IllegalStateException("two\nlines");
                case "large" -> Json.of("x".repeat(Json.MAX_LENGTH));
                default -> Json.of(Map.of("commands", commands));
            };
        }

        @Override
        protected void onTakeOver(Json state, List<Order> orders) {
            logWarning("inherited " + state + " "
                    + orders.stream()
                            .map(order -> order.id() + ":" + order.tag())
                            .toList());
            log("ready " + average.isReady());
            if (arg("fails", "").equals("onTakeOver")) {
                throw new IllegalStateException("in onTakeOver");
            }
        }
    }

    Path heir() {
        return folder.resolve("heir");
    }

    RunningLive keeper(Path in, UnaryOperator<Live> options) {
        return keep(new RunningLive(in, tap(), live -> options.apply(live.strategy(StrategyCode.of(Keeper.class)))));
    }

    /** Takes over {@link #run()} in {@link #heir()}. */
    RunningLive takeOver(UnaryOperator<Live> options) {
        return keeper(heir(), live -> options.apply(live.takeOver(run())));
    }

    /** Begins a run that has had five bars, holds 7 from order 2, and has order 1 resting. */
    RunningLive holding(UnaryOperator<Live> options) {
        RunningLive old = keeper(run(), options).resting().send("{\"do\": \"buy\", \"quantity\": 7}");
        return holds(old, 7).await(() -> old.values("Bar", "symbol").size() >= 5);
    }

    static RunningLive holds(RunningLive run, int quantity) {
        return run.awaitStatus(status -> status.get("live").asBoolean()
                && status.get("positions").get("X").asDouble() == quantity);
    }

    static void assertRefused(RunningLive run, String... words) {
        assertThatThrownBy(run::end).isInstanceOf(BadInputException.class).hasMessageContainingAll(words);
    }

    static void assertFinished(Path run) {
        ReplayResult replay = Replay.of(run).run();
        assertThat(replay.isIdentical() && replay.isFinished()).as("%s", replay).isTrue();
        assertThat(run.resolve("summary.json")).content().contains("STOPPED");
    }
}

package io.reprise.live.internal.engine;

import io.reprise.api.Instrument;
import io.reprise.api.Order;
import io.reprise.api.Strategy;
import io.reprise.api.TimeInForce;
import io.reprise.codecs.ModeCode;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.live.internal.engine.SeededJournal.Opening;
import io.reprise.live.internal.engine.SeededJournal.Plan;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.Supplier;

/** The runs on which snapshots are tested. */
final class SnapshotPlans {
    private static final List<String> BARS_FIRST = List.of("A", "B", "Q", "D", "EURUSD", "R");
    private static final List<String> QUOTES_FIRST = List.of("Q", "A", "B", "EURUSD");
    private static final long NO_FEATURES = 0;

    private SnapshotPlans() {}

    /** Holds a bracket whose exits a sale cuts, and a pair of which one is replaced after the other has partly filled. */
    private static final class ShrinkingExits extends Strategy {
        private long stop;

        @Override
        protected void onNext() {
            Instrument share = instrument(0);
            if (count() == 3) {
                share.toBuy(12).stopLoss(60).takeProfit(135).send();
            } else if (count() == 13) {
                long limit = share.toBuy(1000).limit(120).send();
                stop = share.toBuy(1000).stop(125).oco(limit).send();
            } else if (count() == 9) {
                share.toSell(9).reduceOnly().send();
            } else if (count() > 14) {
                replace(stop, Order.KEEP, Order.KEEP, 105.0 + count());
            }
        }
    }

    /** Goes through zero, with an order that it cannot replace and must cancel first. */
    private static final class Reversing extends Strategy {
        private long resting;

        @Override
        protected void onNext() {
            Instrument share = instrument(0);
            if (count() % 4 == 0) {
                resting = share.toBuy(1).limit(60).timeInForce(TimeInForce.DAY).send();
                instrument(1).buy(1);
            } else if (count() % 4 == 1 && resting != 0) {
                replace(resting, Order.KEEP, 61, Order.KEEP);
            } else if (count() % 4 == 2) {
                share.cancelAll();
                share.targetPosition(share.position() > 0 ? -3 : 3);
            }
        }
    }

    /** By name. */
    static Map<String, Plan> all() {
        Map<String, Plan> plans = new LinkedHashMap<>();
        plans.put("paper", features(Map.of("analyze", 60), ModeCode.PAPER, RunHeader.ALL_FEATURES, 120, 1));
        plans.put("worked", features(Map.of(), ModeCode.LIVE, NO_FEATURES, 120, 2));
        plans.put("indicators", features(Map.of("indicators", true), ModeCode.LIVE, RunHeader.ALL_FEATURES, 95, 3));
        plans.put("paper without latency", features(Map.of(), ModeCode.PAPER, RunHeader.ALL_FEATURES, 80, 4));
        for (String schedule : List.of("list", "stream", "own", "resampled", "auto", "any")) {
            plans.put(
                    schedule,
                    features(Map.of("schedule", schedule), ModeCode.PAPER, RunHeader.ALL_FEATURES, 25, plans.size()));
        }
        plans.put("exits", new Plan(ShrinkingExits::new, Map.of(), ModeCode.LIVE, NO_FEATURES, List.of("A"), 20, 5));
        plans.put(
                "terms",
                new Plan(
                        Reversing::new,
                        Map.of(),
                        ModeCode.LIVE,
                        NO_FEATURES,
                        List.of("A", "B", "EURUSD"),
                        30,
                        7,
                        Opening.WITH_TERMS));
        plans.put("adopting", plans.get("worked").lasting(30).opening(Opening.ADOPTING));
        plans.put("successor", plans.get("worked").lasting(100).opening(Opening.TAKING_OVER));
        plans.put("paper successor", plans.get("paper").lasting(100).opening(Opening.TAKING_OVER));
        plans.put("fields", paper(EveryFieldStrategy::new, Map.of(), List.of("A", "B", "EURUSD"), 70));
        plans.put("venue session", features(Map.of(), ModeCode.LIVE, NO_FEATURES, 39, 110));
        plans.put("paper in steps", features(Map.of(), ModeCode.PAPER, RunHeader.ALL_FEATURES, 80, 101));
        ServiceLoader.load(Strategy.class).stream().forEach(builtIn -> {
            String name = builtIn.type().getSimpleName();
            Map<String, ?> arguments = Map.of(
                    "fast", 3, "slow", 8, "period", 5, "entry", 1.0, "days", 1, "trend", 2, "rsi", 2, "stake", 0.3);
            plans.put(
                    name,
                    paper(
                            builtIn,
                            arguments,
                            name.equals("MarketMaker") ? QUOTES_FIRST : List.of("A", "B", "EURUSD"),
                            150));
        });
        return plans;
    }

    private static Plan features(Map<String, ?> arguments, ModeCode mode, long features, int hours, long seed) {
        return new Plan(EveryFeatureStrategy::new, arguments, mode, features, BARS_FIRST, hours, seed);
    }

    private static Plan paper(Supplier<Strategy> strategy, Map<String, ?> arguments, List<String> symbols, int hours) {
        return new Plan(strategy, arguments, ModeCode.PAPER, RunHeader.ALL_FEATURES, symbols, hours, 2);
    }
}

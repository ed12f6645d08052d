package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Instrument;
import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.data.DataBuilder;
import io.reprise.data.MarketData;
import io.reprise.replay.StrategyCode;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** In lockstep, a chain of paper runs must fill as one run does, wherever each is killed. */
class PaperTakeOverTest extends SocketFixture {
    private static final String CONFIG = "{\"simulator\": {\"volumeShare\": 0.001}}";

    /** Leaves orders of each linked and each trailing kind, which fill a little at a time. */
    public static final class Linked extends Strategy {
        @Override
        protected void onNext() {
            if (count() == 2) {
                Instrument share = instrument(0);
                share.toBuy(50).limit(101).stopLoss(95).takeProfit(108).send();
                share.toSell(7).trail(4).send();
                long dip = share.toBuy(25).limit(99).send();
                share.toBuy(25).stop(115).oco(dip).send();
                share.toBuy(3).stop(106).limit(100).send();
            }
            log("bar " + count());
        }
    }

    @Test
    void shouldFillAsIfThereHadBeenNoTakeOver() {
        serveBars();
        paper(folder.resolve("whole"), live -> live).end();
        List<String> expected = RunningServer.fillsIn(folder.resolve("whole"));
        serveBars();
        List<Path> runs = new ArrayList<>();

        for (int bar : new int[] {3, 5, 9, 12, 16, 20}) {
            List<Path> earlier = List.copyOf(runs);
            runs.add(folder.resolve("run" + bar));
            paper(
                            folder.resolve("run" + bar),
                            live -> earlier.isEmpty() ? live : live.takeOver(earlier.get(earlier.size() - 1)))
                    .awaitLog("bar " + bar)
                    .crash();
        }
        Path last = runs.get(runs.size() - 1);
        runs.add(run());
        paper(run(), live -> live.takeOver(last)).end();

        assertThat(expected.stream().map(fill -> fill.split(",", -1)[0]).distinct())
                .hasSizeGreaterThanOrEqualTo(5);
        assertThat(runs.stream().flatMap(run -> RunningServer.fillsIn(run).stream()))
                .containsExactlyElementsOf(expected);
    }

    /** Ten shares of each bar can be had. The price rises from 100 to 110, falls to 90, and stays there. */
    private void serveBars() {
        DataBuilder.Bars bars = MarketData.bars("X", Duration.ofDays(1));
        for (int day = 0; day < 40; day++) {
            double price = day < 4 ? 100 : day < 14 ? 97 + day : Math.max(90, 136 - 2 * day);
            bars.add(
                    Instant.parse("2024-01-01T00:00:00Z")
                            .plus(Duration.ofDays(day))
                            .toString(),
                    price,
                    price + 0.5,
                    price - 0.5,
                    price,
                    10_000);
        }
        MarketData data = bars.build();
        serve(options -> options.data(data).lockstep(true).rate(40));
    }

    private RunningLive paper(Path in, UnaryOperator<Live> options) {
        return keep(new RunningLive(
                in,
                tap(),
                live -> options.apply(
                        live.strategy(StrategyCode.of(Linked.class)).paper(true).config(Json.parse(CONFIG)))));
    }
}

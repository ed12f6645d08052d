package io.reprise.bench.latency;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.core.spi.config.Config;
import io.reprise.live.spi.ScratchRun;
import io.reprise.replay.StrategyCode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudiesTest {
    @TempDir
    Path folder;

    @Test
    void shouldChargeEachEventToARollASnapshotOrNeither() {
        Json study = Json.of(new PauseStudy(trial(0, 30_000), 1 << 20, 10_000).toJson());

        for (String name : List.of("withFollower", "withoutFollower")) {
            Json side = study.get(name);
            // A segment may run to twice its size, and these records are over 3 MB and under 6.
            assertThat(count(side, "roll")).isBetween(1L, 5L);
            assertThat(count(side, "firstRoll")).isEqualTo(1);
            assertThat(count(side, "snapshot")).isPositive();
            assertThat(count(side, "roll") + count(side, "snapshot") + count(side, "other"))
                    .isEqualTo(30_000);
        }
    }

    @Test
    void shouldTimeTheSameOrdersWithAndWithoutTheFollower() {
        Json study = Json.of(new FollowerCostStudy(trial(100, 500)).toJson());

        assertThat(study.get("withFollower").get("count").asLong()).isEqualTo(50);
        assertThat(study.get("withoutFollower").get("count").asLong()).isEqualTo(50);
        assertThat(study.get("followerProcess").keys()).containsExactly("cpu", "elapsed", "verified", "lag");
    }

    private Trial trial(long warmUp, long counted) {
        return new Trial(
                "EveryTenth",
                () -> new ScratchRun(
                        folder.resolve("run"),
                        StrategyCode.of(EveryTenthQuoteStrategy.class),
                        Json.of(Map.of()),
                        Config.defaults()),
                new SendSchedule(10_000, warmUp, counted),
                null,
                warning -> {});
    }

    private static long count(Json side, String kind) {
        return side.get(kind).get("cpu").get("count").asLong();
    }
}

package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.replay.StrategyCode;
import org.junit.jupiter.api.Test;

class LiveValidationTest extends SocketFixture {
    /** Counts the commands that it checks, and lets that count size its orders. */
    public static final class Counting extends Strategy {
        private int checked;

        @Override
        protected void validateCommand(Json command) {
            checked += 1 + random().nextInt(9);
            switch (command.get("do").asText()) {
                case "refused" -> throw command.mustBe("another");
                case "eager" -> instrument(0).buy(7);
                default -> {}
            }
        }

        @Override
        protected void onCommand(Json command) {
            instrument(0).toBuy(1 + checked).tag("t" + random().nextInt()).send();
        }
    }

    @Test
    void shouldLeaveNoTraceOfCheckingACommand() {
        serve();
        RunningLive run = start(
                        live -> live.strategy(StrategyCode.of(Counting.class)).snapshotEvery(20))
                .trading();

        assertThatThrownBy(() -> run.command("refused")).hasMessageContaining("must be another");
        assertThatThrownBy(() -> run.command("eager")).hasMessageContaining("validateCommand may not trade");
        run.command("buy")
                .command("buy")
                .awaitStatus(status -> status.get("positions").get("X").asDouble() == 2);

        assertThat(run.stop().summary().orders()).isEqualTo(2);
        assertThat(run.warnings()).isEmpty();
    }
}

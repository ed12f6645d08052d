package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.core.spi.time.Times;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The strategy can know what can be traded, and old data causes no order. */
class TradingStatusTest {
    private final ScriptedVenue venue = new ScriptedVenue("X", "Y");
    private final ScriptedRun run = new ScriptedRun();

    @AfterEach
    void replay() {
        run.assertReplays();
    }

    @Test
    void shouldTellOfEachChangeOfTheConnection() {
        assertThat(run.start(venue).heard()).containsExactly("X TRADING", "Y TRADING");

        venue.feed.disconnected("cut");
        assertThat(run.heard()).containsExactly("X DISCONNECTED", "Y DISCONNECTED", "error disconnected");
        assertThat(run.alarms()).containsExactly("disconnected");

        venue.connect();
        assertThat(run.heard()).containsExactly("X CATCHING_UP", "Y CATCHING_UP", "X TRADING", "Y TRADING");
        assertThat(run.alarms()).isEmpty();
    }

    @Test
    void shouldJudgeEachInstrumentsSilence() {
        run.staleAfter = 3 * Times.SECOND;
        run.start(venue).heard();
        run.pass(2);
        venue.quote(0);

        assertThat(run.pass(2).heard()).containsExactly("Y STALE_DATA", "error staleData");
        run.tell("buy X").tell("buy Y");
        assertThat(venue.take()).containsExactly("send 1 X LIMIT");
        assertThat(run.status().get("notTrading")).hasToString("{\"Y\":\"stale data\"}");

        venue.quote(1);
        assertThat(run.heard()).endsWith("Y TRADING");
        assertThat(run.alarms()).isEmpty();
    }

    @Test
    void shouldTakeCancelsButNoOrdersInAHaltAndNotCallItStale() {
        run.staleAfter = 3 * Times.SECOND;
        run.start(venue).tell("buy X").heard();
        venue.feed.halted(0, "news");
        for (int i = 0; i < 10; i++) {
            venue.quote(1);
            run.pass(1);
        }
        run.tell("buy X").tell("cancel 1");
        venue.feed.resumed(0);

        assertThat(run.heard())
                .containsExactly(
                        "X HALTED_BY_VENUE",
                        "error venueHalt",
                        "rejected 2: the venue has halted trading in X",
                        "X TRADING");
        assertThat(venue.take()).containsExactly("send 1 X LIMIT", "cancel 1 as 1 after 0");
    }

    @Test
    void shouldTakeWhatFollowsAStallForCatchUp() {
        run.staleAfter = Times.SECOND;
        run.start(venue).tell("hedge X");
        run.stall(5);
        run.settle();
        venue.quote(0);
        run.pass(0.3);
        venue.quote(0);
        venue.quote(1);
        assertThat(run.pass(0.3).heard()).contains("X CATCHING_UP").endsWith("X TRADING", "Y TRADING");
        assertThat(venue.take()).isEmpty();

        venue.quote(0);
        run.settle();
        assertThat(venue.take()).hasSize(1);
    }

    /** Each quote takes the engine 0.1 s, so the eleventh has waited for longer than a second. */
    @Test
    void shouldTakeWhatHasWaitedInTheRingForCatchUp() {
        run.staleAfter = Times.SECOND;
        run.start(venue).tell("hedge X");
        venue.takesRequests = false;
        for (int i = 0; i < 30; i++) {
            venue.quote(i % 2);
        }
        for (int i = 0; i < 30; i++) {
            run.stall(0.1);
            run.engine.step();
        }

        assertThat(venue.take()).hasSize(10);
    }
}

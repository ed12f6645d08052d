package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.codecs.BarDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Feature;
import io.reprise.live.Listing;
import io.reprise.live.internal.venue.Route;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each instrument takes its data from one platform and sends its orders to one, and no platform holds up another. */
class SeveralVenuesTest {
    private final ScriptedVenue east = new ScriptedVenue("X", "E");
    private final ScriptedVenue west = new ScriptedVenue("W", "X");
    private final Map<String, ScriptedVenue> both = Map.of("east", east, "west", west);
    private final ScriptedRun run = new ScriptedRun();

    @Test
    void shouldMakeAnInstrumentOfEachVenuesSymbolAndOpenWithTheCashOfBoth() {
        east.cash = new BigDecimal("1000");
        west.cash = new BigDecimal("2500.5");

        assertThat(run.start(both).heard())
                .containsExactly("east:X TRADING", "E TRADING", "W TRADING", "west:X TRADING");
        assertThat(run.config
                        .precision()
                        .money()
                        .toDouble(run.ledger().account().cash()))
                .isEqualTo(3500.5);
        run.tell("buy west:X").tell("buy E");
        assertThat(west.take()).containsExactly("send 1 X LIMIT");
        assertThat(east.take()).containsExactly("send 2 E LIMIT");
    }

    @Test
    void shouldTakeDataFromOneAndSendOrdersToTheOther() {
        run.routes.add(Route.parse("Z", "east:E", "west:W"));
        run.symbols.add("Z");
        run.start(both).tell("hedge Z");

        west.quote(0);
        east.quote(0);
        run.settle();

        assertThat(west.take()).containsExactly("send 1 W MARKET");
        assertThat(east.info.dataOnly()).isTrue();
        assertThat(east.details.symbols()).containsExactly("E");
        assertThat(east.accountRequests).isZero();
    }

    @Test
    void shouldRefuseASymbolThatBothOffer() {
        run.symbols.add("X");

        assertThatThrownBy(() -> run.start(both))
                .hasMessage("X is offered by east and west; name one, as in east:X, or give it a --route");
    }

    @Test
    void shouldGoOnAtOneVenueWhenTheOtherFailsForGood() {
        run.start(both).tell("buy E").heard();
        east.take();

        west.feed.failed("wrong password");

        assertThat(run.heard()).containsExactly("W DISCONNECTED", "west:X DISCONNECTED", "error disconnected");
        run.tell("cancel 1").tell("buy E");
        assertThat(east.take()).containsExactly("cancel 1 as 1 after 0", "send 2 E LIMIT");
        east.feed.failed("wrong password");
        assertThatThrownBy(run::settle).hasMessage("east: wrong password");
    }

    @Test
    void shouldRecoverAtOneVenueWhileTheOtherIsAwayAndKeepTheirCheckpointsApart() {
        run.start(both).tell("buy E").tell("buy W");
        east.feed.checkpoint(-1, 11);
        west.feed.checkpoint(-1, 22);
        west.feed.checkpoint("account", "W-9");
        west.feed.checkpoint("gone", "soon");
        west.feed.checkpoint("gone", "");
        run.settle();
        east.take();
        west.take();
        west.connects = false;

        run.start(both).tell("cancel 1").tell("cancel 2");

        assertThat(east.take()).containsExactly("cancel 1 as 1 after 0");
        assertThat(east.info.checkpoints()).isEqualTo(Map.of(-1, 11L));
        assertThat(west.info.checkpoints()).isEqualTo(Map.of(-1, 22L));
        assertThat(east.details.checkpoints()).isEmpty();
        assertThat(west.details.checkpoints()).isEqualTo(Map.of("account", "W-9"));
        assertThat(west.details.listings()).isEqualTo(west.listings);
        west.connect();
        run.settle();
        assertThat(west.take()).containsExactly("cancel 2 as 1 after 0");
        run.assertReplays();
    }

    @Test
    void shouldRefuseToRecoverWithOtherPlatforms() {
        run.start(both);

        assertThatThrownBy(() -> run.start(Map.of("east", east, "north", west)))
                .hasMessageContaining("the platforms [east, west]");
    }

    @Test
    void shouldLetOneVenuesOldDataCauseNoOrderAtTheOther() {
        run.start(both).tell("hedge W");
        east.feed.disconnected("cut");
        east.catchesUp = false;
        east.connect();
        run.settle();

        east.quote(0);
        assertThat(run.heard()).endsWith("rejected 1: the run is catching up on data that it missed");
        west.quote(0);
        run.settle();

        assertThat(west.take()).containsExactly("send 2 W MARKET");
        run.assertReplays();
    }

    @Test
    void shouldWorkOnlyTheOrdersThatTheirOwnVenueLacks() {
        west.features = Set.of(Feature.STOP);

        run.start(both).tell("stop E").tell("stop W");

        assertThat(east.take()).isEmpty();
        assertThat(west.take()).containsExactly("send 2 W STOP");
    }

    @Test
    void shouldEndIntervalsOnTheBarsOfTheVenueThatIsLeft() {
        east.listings = List.of(Listing.bars("E", Duration.ofSeconds(1)));
        west.listings = List.of(Listing.bars("W", Duration.ofSeconds(1)));
        run.start(both);
        east.feed.disconnected("cut");
        run.settle();

        bar(west, 1);

        assertThat(run.settle().engine.session().run().processor().intervalCount())
                .isOne();
    }

    @Test
    void shouldMergeTheirHistoryByTime() {
        run.backfill = 60 * Times.SECOND;
        for (ScriptedVenue venue : both.values()) {
            venue.listings = List.of(Listing.bars(venue.equals(east) ? "E" : "W", Duration.ofSeconds(1)));
            venue.catchesUp = false;
        }
        run.start(both);
        for (ScriptedVenue venue : List.of(west, east)) {
            IntStream.of(-3, -2, -1).forEach(second -> bar(venue, second));
            venue.feed.caughtUp();
            run.settle();
        }

        assertThat(run.records(BarDecoder.TEMPLATE_ID).map(Event::stream)).containsExactly(0, 1, 0, 1, 0, 1);
        assertThat(run.heard()).containsExactly("E TRADING", "W TRADING");
    }

    private static void bar(ScriptedVenue venue, int second) {
        long end = FaultSimulation.START + second * Times.SECOND;
        venue.feed.bar(0, end - Times.SECOND, end, 100, 100, 100, 100, 1);
    }
}

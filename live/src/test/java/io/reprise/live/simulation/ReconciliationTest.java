package io.reprise.live.simulation;

import static io.reprise.live.simulation.ScriptedVenue.buy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.api.OrderStatus;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.core.BadInputException;
import io.reprise.live.Feature;
import io.reprise.live.internal.engine.LiveSession;
import io.reprise.live.internal.venue.ConnectionState;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The venue is the truth, and a fill in flight is no difference. */
class ReconciliationTest {
    private final ScriptedVenue venue = new ScriptedVenue("X", "Y");
    private final ScriptedRun run = new ScriptedRun();

    @Test
    void shouldTakeAFillInFlightForNoDifference() {
        run.start(venue).tell("buy X").pass(59).heard();
        venue.positions.put("X", 4);
        run.pass(3);
        venue.feed.filled(1, "a", 0, 4, 90, 0);

        assertThat(run.pass(120).heard()).isEmpty();
        assertThat(run.warnings).isEmpty();
    }

    @Test
    void shouldStopOnlyTheInstrumentThatDiffersUntilTheOperatorAccepts() {
        run.start(venue).tell("buy X").heard();
        venue.quote(0);
        venue.positions.put("X", 7);

        assertThat(run.pass(64).heard()).containsExactly("X POSITIONS_DIFFER", "error positionsDiffer");
        assertThat(run.engine.session().venues().connection()).isEqualTo(ConnectionState.POSITIONS_DIFFER);
        venue.take();
        run.tell("buy X").tell("buy Y").tell("cancel 1");
        assertThat(venue.take()).containsExactly("send 3 Y LIMIT", "cancel 1 as 1 after 0");

        long equity = run.ledger().account().equity();
        assertThat(run.instruct(LiveSession.RECONCILE_ACCEPTING)).isEmpty();

        assertThat(run.position(0)).isEqualTo(7);
        assertThat(run.ledger().account().equity()).isEqualTo(equity);
        assertThat(run.heard()).endsWith("X TRADING", "error differenceAccepted");
        assertThat(run.instruct(LiveSession.RECONCILE_ACCEPTING)).isEmpty();
        assertThat(run.start(venue).pass(70).position(0)).isEqualTo(7);
        assertThat(run.alarms()).isEmpty();
        run.assertReplays();
    }

    @Test
    void shouldTradeAgainOnceADifferenceIsGoneAndNotAskEverySecondMeanwhile() {
        run.start(venue);
        venue.positions.put("Y", -3);
        run.pass(100);
        int asked = venue.accountRequests;
        run.pass(60);
        assertThat(venue.accountRequests - asked).isBetween(5, 7);

        venue.positions.clear();

        assertThat(run.pass(12).heard()).endsWith("Y TRADING");
        assertThat(run.alarms()).isEmpty();
    }

    @Test
    void shouldHoldBackAnInstrumentThatIsTooBusyToCompare() {
        run.start(venue).tell("buy X").pass(59.5).heard();
        for (int fill = 1; fill <= 5; fill++) {
            venue.positions.put("X", 100 + fill);
            venue.feed.filled(1, "f" + fill, 0, 1, 90, 0);
            run.pass(1);
        }
        assertThat(run.heard()).containsExactly("X RECONCILING");

        assertThat(run.pass(5).heard()).containsExactly("X POSITIONS_DIFFER", "error positionsDiffer");
    }

    @Test
    void shouldFetchAFillThatWasMissedOnAnOrderThatHasEnded() {
        run.start(venue).tell("buy X").tell("cancel 1");
        venue.positions.put("X", 3);
        venue.beforeAnswer = order -> venue.feed.filled(order, "late", 0, 3, 90, 0);

        assertThat(run.pass(70).position(0)).isEqualTo(3);
        assertThat(run.warnings).isEmpty();
    }

    /** 6 at an average of 89.5 is 537, of which the 2 at 88.5 are 177. So the other 4 were at 90. */
    @Test
    void shouldBookWhatATotalShowsToBeMissingOnce() {
        run.start(venue).tell("buy X");
        venue.feed.filled(1, "b", 0, 2, 88.5, 0);
        venue.feed.filledTotal(1, new BigDecimal("6"), new BigDecimal("89.5"));
        venue.feed.filledTotal(1, new BigDecimal("6"), new BigDecimal("89.5"));

        assertThat(run.ledger().orders().find(1).fills())
                .map(fill -> fill.format(run.config.precision()))
                .containsExactly("2 at 88.5", "4 at 90");
        assertThat(run.warnings).singleElement().asString().contains("never reported 4");
    }

    @Test
    void shouldStopAnInstrumentWhoseTotalStaysTooLowAndTakeBackTheFillOnAcceptance() {
        run.shared = true;
        run.start(venue).tell("buy X");
        venue.quote(0);
        venue.feed.filled(1, "a", 0, 5, 90, 0);
        venue.feed.filledTotal(1, BigDecimal.ONE, null);
        assertThat(run.pass(10).alarms()).as("after an old report's total").isEmpty();

        venue.beforeAnswer = order -> venue.feed.filledTotal(order, BigDecimal.ONE, null);
        assertThat(run.pass(60).alarms()).containsExactly("positionsDiffer");
        run.instruct(LiveSession.RECONCILE_ACCEPTING);

        assertThat(run.position(0)).isEqualTo(1);
        assertThat(run.pass(70).alarms()).isEmpty();
        run.assertReplays();
    }

    @Test
    void shouldListOthersOrdersAndCancelOnlyItsOwnThatLivesOn() {
        venue.openOrders = List.of(buy("", 0, "X", 5, 0));
        run.start(venue).tell("buy X").tell("cancel 1");
        venue.take();
        venue.openOrders = List.of(buy("", 0, "X", 5, 0), buy("RUN", 1, "X", 10, 0), buy("OTHER", 1, "Y", 10, 0));

        run.pass(61.5);

        assertThat(venue.take()).containsExactly("cancel 1 as 2 after 0");
        assertThat(run.status().get("foreignOrders").elements())
                .map(order -> order.get("id").asText())
                .containsExactly("-0", "OTHER-1");
    }

    @Test
    void shouldNotHoldUpABusyRunWhoseListOfOrdersIsAlwaysOld() {
        venue.openOrders = List.of();
        run.start(venue).heard();
        for (int order = 1; order <= 140; order++) {
            run.tell("buy X").tell("cancel " + order);
            venue.openOrders = List.of(buy("RUN", order, "X", 10, 0));
            run.pass(0.5);
        }

        assertThat(run.heard()).isEmpty();
        assertThat(venue.take()).hasSize(280);
        assertThat(venue.accountRequests)
                .as("at the opening, at the connection, and twice after a minute")
                .isEqualTo(4);
    }

    @Test
    void shouldStopAnInstrumentWhoseOrderTheVenueDoesNotList() {
        venue.openOrders = List.of();
        run.start(venue).tell("buy Y");
        venue.quote(1);

        assertThat(run.pass(64).status().get("differences").elements())
                .map(Json::asText)
                .containsExactly("order 1 is working here and not at the venue");
        run.instruct(LiveSession.RECONCILE_ACCEPTING);
        assertThat(run.statusOf(1)).isEqualTo(OrderStatus.CANCELLED);
    }

    @Test
    void shouldNotTradeIfTheVenueListsAnOrderThatTheJournalLacks() {
        run.start(venue);
        venue.openOrders = List.of(buy("RUN", 4, "X", 10, 0));

        assertThatThrownBy(() -> run.start(venue))
                .hasMessageContaining("the journal is behind the venue, which has had order 4");
    }

    /** The entry's end comes first, on which the run would close the exit that it believes it still holds. */
    @Test
    void shouldRefuseAJournalThatLacksTheReleaseOfAHeldOrder() {
        venue.features = Set.of(Feature.STOP);
        run.start(venue).tell("bracket X");
        venue.feed.filled(1, "a", 0, 4, 90, 0);
        venue.feed.cancelled(1);
        run.settle();
        assertThat(venue.take()).endsWith("send 2 X STOP");
        run.loseFrom(ExecutionDecoder.TEMPLATE_ID);
        venue.catchesUp = false;

        run.start(venue);
        venue.feed.cancelled(1);
        run.settle();
        venue.feed.accepted(2);

        assertThatThrownBy(run::settle).hasMessageContaining("the journal is behind the venue, which has had order 2");
    }

    @Test
    void shouldRefuseAnEarlierRunsOrder() {
        venue.openOrders = List.of(buy("OLD", 7, "X", 10, 0));

        assertThatThrownBy(() -> run.start(venue))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("OLD-7", "--adopt");
    }

    @Test
    void shouldAdoptAnEarlierRunsOrderAndTellEachLaterProcess() {
        venue.openOrders = List.of(buy("OLD", 7, "X", 10, 4));
        venue.positions.put("X", 4);
        run.adopt = true;
        assertThat(run.start(venue).heard()).startsWith("has order 1 with 6.0 left");
        venue.adopted.clear();

        run.start(venue);
        venue.feed.filled(1, "a", 0, 1, 90, 0);
        run.tell("buy X").tell("cancel 1");

        assertThat(venue.adopted).isEqualTo(Map.of(1L, buy("OLD", 7, "X", 10, 4)));
        assertThat(venue.take()).containsExactly("send 2 X LIMIT", "cancel 1 as 1 after 0");
        assertThat(run.position(0)).isEqualTo(5);
        run.assertReplays();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shouldLeaveASharedAccountsPositionsAloneAlsoAfterARestart(boolean asked) {
        venue.positions.put("X", 40);
        venue.permitsSharing = !asked;
        run.shared = asked;
        run.start(venue);
        assertThat(run.warnings).hasSize(asked ? 0 : 1).allMatch(warning -> warning.contains("--adopt"));

        run.shared = false;
        run.start(venue).pass(70).tell("buy X");

        assertThat(venue.take()).containsExactly("send 1 X LIMIT");
        assertThat(run.position(0)).isZero();
        assertThat(run.status().get("positionsCompared").asBoolean()).isFalse();
        assertThat(venue.details.sharesAccount()).isTrue();
    }

    @Test
    void shouldNotBookABustedFillAgainFromARepeatedTotal() {
        run.start(venue).tell("buy X");
        venue.feed.filled(1, "a", 0, 4, 90, 0);
        venue.feed.corrected(1, "bust", "a", 0, 0, Double.NaN, Double.NaN);
        venue.beforeAnswer = order -> venue.feed.filledTotal(order, BigDecimal.ZERO, null);

        venue.feed.filledTotal(1, BigDecimal.valueOf(4), BigDecimal.valueOf(90));

        assertThat(run.pass(10).position(0)).isZero();
        assertThat(run.alarms()).isEmpty();
    }

    @Test
    void shouldTradeOnASharedAccountThatTheVenueKeepsBack() {
        run.shared = true;
        venue.givesAccount = false;

        assertThat(run.start(venue).pass(6).heard()).containsExactly("X TRADING", "Y TRADING");
    }

    @Test
    void shouldRaiseAnAlarmWhenARoundGetsNoAnswerAboutAnOrder() {
        run.start(venue).tell("buy X");
        venue.answersInquiries = false;
        assertThat(run.pass(66).alarms()).containsExactly("unanswered");

        venue.answersInquiries = true;
        assertThat(run.pass(11).alarms()).isEmpty();
    }

    @Test
    void shouldFindAMissedFillOnASharedAccount() {
        run.shared = true;
        run.start(venue).tell("buy X").tell("cancel 1");
        venue.beforeAnswer = order -> venue.feed.filledTotal(order, BigDecimal.valueOf(2), BigDecimal.TEN);

        assertThat(run.pass(61).position(0)).isEqualTo(2);
    }
}

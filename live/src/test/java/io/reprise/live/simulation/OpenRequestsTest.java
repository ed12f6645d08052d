package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.OrderStatus;
import io.reprise.api.RejectReason;
import io.reprise.api.Side;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Feature;
import java.util.EnumSet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing waits for ever, no order is doubled, and a cancel stays the run's wish. */
class OpenRequestsTest {
    private final ScriptedVenue venue = new ScriptedVenue("X");
    private final ScriptedRun run = new ScriptedRun();

    @AfterEach
    void replay() {
        run.assertReplays();
    }

    @Test
    void shouldKeepACancelThroughAnOutageAndAKill() {
        resting();
        venue.feed.disconnected("cut");
        run.tell("cancel 1").pass(30);
        assertThat(venue.take()).isEmpty();

        run.start(venue);

        assertThat(venue.take()).containsExactly("cancel 1 as 1 after 0");
        assertThat(run.statusOf(1)).isEqualTo(OrderStatus.CANCELLED);
    }

    @Test
    void shouldDenyACancelInAnOutageByTheEarlierRules() {
        run.config = Config.defaults().withRules(Rules.of(2));
        resting();
        venue.feed.disconnected("cut");

        assertThat(run.tell("cancel 1").heard()).endsWith("cancel refused NOT_TRADING");
        assertThat(run.statusOf(1)).isEqualTo(OrderStatus.WORKING);
    }

    @Test
    void shouldCountAnOrderOfUnknownFateUntilTheVenueSays() {
        run.start(venue);
        venue.takesRequests = false;
        venue.answersInquiries = false;
        run.tell("buy X").pass(4.9);
        assertThat(venue.inquiries).isEmpty();

        run.pass(0.2);
        assertThat(venue.inquiries).containsExactly(1L);
        assertThat(run.alarms()).isEmpty();

        run.pass(30);
        assertThat(run.alarms()).containsExactly("unanswered");
        assertThat(run.ledger().account().position(0).working(Side.BUY)).isPositive();

        venue.feed.accepted(1);
        assertThat(run.pass(2).alarms()).isEmpty();
        assertThat(venue.take()).containsExactly("send 1 X LIMIT");
    }

    @Test
    void shouldRejectAnOrderThatTheVenueNeverHadOnceItIsOld() {
        run.start(venue).heard();
        venue.takesRequests = false;

        assertThat(run.tell("buy X").pass(6).heard())
                .containsExactly("rejected 1: it never reached the venue, and is now older than maxOrderAge");
        assertThat(venue.take()).hasSize(1);
    }

    @Test
    void shouldSendAnOrderAgainOnlyOnceWhenTwoInquiriesAreAnsweredLate() {
        run.maxOrderAge = Times.DAY;
        run.start(venue);
        venue.takesRequests = false;
        venue.answersInquiries = false;
        run.tell("buy X").pass(11);
        assertThat(venue.inquiries).hasSize(2);

        venue.feed.unknown(1);
        venue.feed.unknown(1);
        run.pass(1);

        assertThat(venue.take()).containsExactly("send 1 X LIMIT", "send 1 X LIMIT");
    }

    @Test
    void shouldInquireAtOnceAboutAnUncertainRequest() {
        run.start(venue);
        venue.takesRequests = false;
        run.tell("buy X");
        venue.takesRequests = true;

        venue.feed.uncertain(1);

        assertThat(run.statusOf(1)).isEqualTo(OrderStatus.WORKING);
        assertThat(venue.inquiries).containsExactly(1L);
    }

    @Test
    void shouldRepeatACancelThatTheVenueClaimsToHaveHad() {
        resting();
        venue.takesRequests = false;
        run.tell("cancel 1");
        venue.had.put(1L, 1);
        venue.takesRequests = true;

        run.pass(6);

        assertThat(venue.take()).containsExactly("cancel 1 as 1 after 0", "cancel 1 as 2 after 0");
        assertThat(run.statusOf(1)).isEqualTo(OrderStatus.CANCELLED);
    }

    @Test
    void shouldRepeatACancelAtAVenueThatAnswersNoInquiry() {
        resting();
        venue.takesRequests = false;
        venue.answersInquiries = false;
        run.tell("cancel 1");
        venue.takesRequests = true;

        assertThat(run.pass(11).statusOf(1)).isEqualTo(OrderStatus.CANCELLED);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shouldRepeatARefusedCancelUnlessTheStrategyHasReplacedTheOrderSince(boolean replaces) {
        resting();
        venue.takesRequests = false;
        run.tell("cancel 1");
        venue.had.put(1L, 1);
        venue.takesRequests = true;
        venue.feed.cancelRejected(1, 1, RejectReason.VENUE, "busy");
        if (replaces) {
            run.tell("replace 1");
        }

        assertThat(run.pass(2).statusOf(1)).isEqualTo(replaces ? OrderStatus.WORKING : OrderStatus.CANCELLED);
    }

    @Test
    void shouldEndAnOrderThatFilledWhileItsReplaceWasLost() {
        resting();
        venue.takesRequests = false;
        run.tell("replace 1").tell("cancel 1");
        venue.had.put(1L, 2);
        venue.positions.put("X", 10);
        venue.feed.filled(1, "a", 0, 10, 90, 0);
        venue.feed.cancelRejected(1, 2, RejectReason.TOO_LATE, "filled");

        assertThat(run.pass(10).statusOf(1)).isEqualTo(OrderStatus.FILLED);
    }

    @Test
    void shouldSendCancelsWhileTheVenueKeepsBackItsAccount() {
        resting();
        venue.feed.disconnected("cut");
        run.tell("cancel 1");
        venue.givesAccount = false;
        venue.connect();

        run.pass(6).tell("buy X");

        assertThat(venue.take()).containsExactly("cancel 1 as 1 after 0");
        assertThat(run.alarms()).containsExactly("unanswered");
        venue.givesAccount = true;
        assertThat(run.pass(11).heard()).endsWith("X TRADING");
        assertThat(run.alarms()).isEmpty();
    }

    @Test
    void shouldCloseAnOrderThatTheVenueHasForgotten() {
        resting();
        venue.had.clear();

        assertThat(run.pass(61).statusOf(1)).isEqualTo(OrderStatus.CANCELLED);
        assertThat(run.warnings).containsExactly("the venue no longer knows order 1, so it counts as cancelled");
        assertThat(venue.take()).isEmpty();
    }

    @Test
    void shouldNoticeALostReplaceThatFollowedOneThatWasAnswered() {
        resting();
        venue.takesRequests = false;
        run.tell("replace 1").tell("replace 1");
        venue.had.put(1L, 1);
        venue.feed.replaced(1, 1, 1, 20, 90, Double.NaN);

        assertThat(run.pass(6).statusOf(1)).isEqualTo(OrderStatus.WORKING);
    }

    @Test
    void shouldNotSendALostReplaceAfterALaterOne() {
        run.maxOrderAge = Times.DAY;
        resting();
        venue.takesRequests = false;
        venue.answersInquiries = false;
        run.tell("replace 1").pass(5.1).tell("replace 1");

        venue.feed.known(1, 0);
        run.settle();

        assertThat(venue.take()).containsExactly("replace 1 as 1", "replace 1 as 2");
    }

    @Test
    void shouldInquireAboutAnUncertainOrderThatHasNoRequestOpen() {
        resting();

        venue.feed.uncertain(1);
        run.settle();

        assertThat(venue.inquiries).containsExactly(1L);
    }

    @Test
    void shouldSendNoExitWhileTheFateOfItsEntryIsUnknown() {
        venue.features = EnumSet.allOf(Feature.class);
        run.start(venue);
        venue.takesRequests = false;
        venue.answersInquiries = false;
        run.tell("bracket X").pass(5.1);
        venue.take();

        venue.feed.unknown(2);
        run.settle();
        assertThat(venue.take()).isEmpty();

        venue.had.put(1L, 0);
        venue.feed.accepted(1);
        venue.answersInquiries = true;
        run.pass(6);
        assertThat(venue.take()).containsExactly("send 2 X STOP");
    }

    @Test
    void shouldCancelThePartnerOfAFilledOrderInAHalt() {
        run.start(venue).tell("pair X");
        venue.take();
        venue.feed.halted(0, "");

        venue.feed.filled(1, "a", 0, 10, 90, 0);
        run.settle();

        assertThat(venue.take()).containsExactly("cancel 2 as 1 after 0");
    }

    @Test
    void shouldNotCutDownAnOrderWhoseCancelWasRefused() {
        run.start(venue).tell("pair X");
        venue.takesRequests = false;
        run.tell("cancel 2");
        venue.had.put(2L, 1);
        venue.feed.cancelRejected(2, 1, RejectReason.VENUE, "busy");
        venue.takesRequests = true;

        venue.feed.filled(1, "a", 0, 4, 90, 0);

        assertThat(run.pass(2).statusOf(2)).isEqualTo(OrderStatus.CANCELLED);
    }

    @Test
    void shouldKeepTheLimitThatAReportOfAReplaceLeavesOut() {
        resting();

        venue.feed.replaced(1, 0, 1, 5, Double.NaN, Double.NaN);

        assertThat(run.config
                        .precision()
                        .price()
                        .toDouble(run.ledger().orders().find(1).limit()))
                .isEqualTo(90);
    }

    /** Ten shares with a stop at 50 become one with a stop at 500, which the old quote of 99 must not fire. */
    @Test
    void shouldWorkABracketsStopThroughAReverseSplit() {
        run.start(venue).tell("bracket X");
        venue.quote(0);
        venue.feed.filled(1, "a", 0, 10, 90, 0);
        run.pass(1);
        venue.take();

        venue.feed.split(0, FaultSimulation.START + Times.SECOND, 1, 10);
        run.settle();
        assertThat(venue.take()).isEmpty();

        venue.feed.quote(0, FaultSimulation.START, 499, 501, 1, 1);
        run.settle();
        assertThat(venue.take()).containsExactly("send 2 X MARKET");
        assertThat(run.config
                        .precision()
                        .quantity()
                        .toDouble(run.ledger().orders().find(2).quantity()))
                .isEqualTo(1);
    }

    private void resting() {
        run.start(venue).tell("buy X");
        venue.take();
    }
}

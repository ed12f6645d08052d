package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.api.TimeInForce;
import io.reprise.core.spi.time.Times;
import java.io.IOException;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A share at a broker that has ticks by price, fractions for a day, no reversals, and holds shares until a cancel is done. */
class VenueTermsTest extends ScriptedVenueFixture {
    private static final long HOUR = Times.DAY / 24;
    private static final InstrumentTerms SHARE = InstrumentTerms.ANY
            .withTick(d("0.0001"))
            .withTick(d("0.01"), d("1"))
            .withLot(d("0.000000001"))
            .withMinNotional(d("1"))
            .withTimesInForce(TimeInForce.GTC, TimeInForce.DAY)
            .withFractionsForADay()
            .withoutPostOnly()
            .withoutReversals()
            .withAwaitedCancels();

    @BeforeEach
    void listTheShare() {
        terms.put("X", SHARE);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shouldDenyWhatTheVenueWouldRefuse(boolean paper) {
        terms.put("X", SHARE.withoutShortSales());
        options = live -> live.paper(paper);
        start(100);
        Stream.of("terms 0 0.98764", "bid 0 1 99.995", "buy 0 0.009", "post 0 1 99", "fok 0 1 99", "sell 0 1")
                .forEach(this::command);

        assertThat(heard())
                .containsExactly(
                        "terms [0.01, 0.9876, 1.0E-9, 1.0E-9, 1.0]",
                        "rejected 1 BAD_PRICE",
                        "rejected 2 BAD_QUANTITY",
                        "rejected 3 UNSUPPORTED",
                        "rejected 4 UNSUPPORTED",
                        "rejected 5 SHORT_SALE");
    }

    @Test
    void shouldKeepToBothTheConfigurationAndTermsThatChange() {
        options = live -> live.config(Json.parse("{\"instruments\": {\"X\": {\"tick\": 0.05, \"lot\": 2}}}"));
        start(100);
        command("terms 0 99.93");
        terms.put("X", SHARE.withTick(d("0.02"), d("1")));
        feed.terms("X", terms.get("X"));
        command("terms 0 99.93");
        terms.put("X", SHARE.withLot(d("3")));
        recover();
        command("terms 0 99.93");

        assertThat(heard())
                .containsExactly(
                        "terms [0.05, 99.95, 2.0, 2.0, 1.0]",
                        "terms [0.1, 99.9, 2.0, 2.0, 1.0]",
                        "terms [0.05, 99.95, 6.0, 6.0, 1.0]");
    }

    @Test
    void shouldSendAFractionForADayAndHoldItsStopForLonger() {
        start(100);
        command("buy 0 0.123456789");
        expect("send 1 MARKET BUY 0.123456789 DAY");
        fill(1, "0.123456789", "100", "0", "");
        command("stop 0 0.123456789 90");
        price(0, 90);
        expect("send 2 MARKET SELL 0.123456789 DAY");
    }

    @Test
    void shouldReverseInTwoStepsThroughACrashAndATakeOver() {
        hold(10);
        command("target 0 -5");
        command("target 0 -5");
        expect("send 2 MARKET SELL 10.0 GTC");
        assertThat(heard()).contains("target gave 3", "target gave 0");
        fill(2, "4", "100", "0", "");
        recover();
        expectNothing();
        takeOver();
        expectNothing();
        fill(2, "6", "100", "0", "");
        expect("send 3 MARKET SELL 5.0 GTC");
    }

    @Test
    void shouldDropTheSecondStepIfTheFirstFails() throws IOException {
        hold(10);
        command("sell 0 15");
        expect("send 2 MARKET SELL 10.0 GTC");
        takeOver();
        fill(2, "4", "100", "0", "");
        feed.expired(2);
        command("offer 0 7 120");
        expectNothing();
        stop();

        assertThat(columns("orders.csv", "order", "status", "reason"))
                .containsExactly("2 expired ", "3 cancelled ", "4 rejected unsupported");
    }

    @Test
    void shouldReverseAPositionThatIsStillOnItsWay() {
        start(100);
        command("buy 0 10");
        command("target 0 -5");
        expect("send 1 MARKET BUY 10.0 GTC");
        expectNothing();
        fill(1, "10", "100", "0", "");
        expect("send 2 MARKET SELL 10.0 GTC");
        expectNothing();
        fill(2, "10", "100", "0", "");
        expect("send 3 MARKET SELL 5.0 GTC");
    }

    @Test
    void shouldFlattenOnlyOnceTheCancelIsConfirmed() {
        hold(10);
        command("offer 0 10 120");
        command("flatten 0");
        expect("send 2 LIMIT SELL 10.0 GTC", "cancel 2");
        expectNothing();
        feed.cancelled(2);
        expect("send 3 MARKET SELL 10.0 GTC");
    }

    @Test
    void shouldCutAHeldFlattenDownToWhatIsLeftWhereThereAreNoShortSales() {
        terms.put("X", SHARE.withoutShortSales());
        hold(10);
        command("offer 0 10 120");
        command("flatten 0");
        expect("send 2 LIMIT SELL 10.0 GTC", "cancel 2");

        fill(2, "4", "120", "0", "");
        feed.cancelled(2);

        expect("send 3 MARKET SELL 6.0 GTC");
    }

    @Test
    void shouldFinishAFlattenThatComesJustBeforeTheEnd() {
        options = live ->
                live.endWait(Duration.ofMinutes(1)).config(Json.parse("{\"account\": {\"allowShort\": false}}"));
        hold(10);
        command("offer 0 10 120");
        command("leave 0");
        expect("send 2 LIMIT SELL 10.0 GTC", "cancel 2");
        awaitState("ending");
        feed.cancelled(2);
        expect("send 3 MARKET SELL 10.0 GTC");
        fill(3, "10", "100", "0", "");

        assertThat(stop().positions().get("X")).isZero();
    }

    @Test
    void shouldRefuseAReplaceThatTheVenueLacks() {
        terms.put("X", SHARE.withoutReplace());
        start(100);
        command("bid 0 1 99");
        expect("send 1 LIMIT BUY 1.0 GTC");
        command("move 0 1 98");
        expectNothing();

        assertThat(heard()).containsExactly("not replaced 1 UNSUPPORTED");
    }

    @Test
    void shouldEndADayOrderThatTheVenueLacksAtAnEarlyClose() {
        terms.put("X", SHARE.withTimesInForce(TimeInForce.GTC));
        start(100);
        final long open = now() - HOUR;
        feed.session(0, open, open + 30 * HOUR);
        command("day 0 1 99");
        expect("send 1 LIMIT BUY 1.0 GTC");
        expectNothing();
        feed.session(0, open, now());
        expect("cancel 1");
    }

    @Test
    void shouldKeepAMarketOnCloseOrderForTheVenuesNextSession() {
        start(100);
        feed.session(0, now() - 2 * HOUR, now() - HOUR);
        command("onClose 0 3");
        feed.session(0, now() - 1, now() + HOUR);
        expectNothing();
        feed.session(0, now() - 1, now() + 9 * Times.SECOND);
        expect("send 1 MARKET BUY 3.0 GTC");
    }

    @Test
    void shouldNotTakeAClosedMarketForStaleData() {
        terms.put("Y", SHARE);
        options = live -> live.staleAfter(Duration.ofSeconds(2));
        start();
        feed.session(0, now() + HOUR, now() + 2 * HOUR);
        Await.until(warnings::toString, () -> warnings.stream().anyMatch(warning -> warning.contains("no data")));

        assertThat(warnings)
                .filteredOn(warning -> warning.contains("no data"))
                .allMatch(warning -> warning.contains("ms in Y;"));
    }

    @Test
    void shouldBookASplitOnceAndNotOneFromBeforeTheRun() {
        hold(10);
        final long time = now();
        feed.split(0, time - HOUR, 3, 1);
        feed.split(0, time, 2, 1);
        feed.split(0, time, 2, 1);
        takeOver();
        feed.split(0, time, 2, 1);

        assertThat(show(0)).isEqualTo("holds 20.0, cash 999000.0, equity 1000000.0");
    }

    private void hold(int shares) {
        start(100);
        command("buy 0 " + shares);
        expect("send 1 MARKET BUY " + shares + ".0 GTC");
        fill(1, "" + shares, "100", "0", "");
    }
}

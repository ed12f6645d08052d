package io.reprise.fix;

import static io.reprise.fix.PlatformDriver.RUN;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.fix.internal.orders.ClientOrderId;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The requests for positions and for open orders. */
class AccountRequestsTest {
    private OrderDriver driver;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        driver = new OrderDriver(folder, "Account=A1\nSymbols=ABC, ES->ESZ6");
    }

    @Test
    void shouldAddUpTheAccountsPositionsUnderTheRunsSymbols() {
        driver.entry.requestAccount();
        assertThat(driver.last()).isEqualTo("35=AN|1=A1|581=1|724=0");
        positions("35=AO|728=0|729=0|727=5");
        positions("35=AP|55=ESZ6|730=5000|702=703=SOD,704=9;703=TOT,704=0,705=2");
        positions("35=AP|55=ABC|730=10|702=703=FIN,704=30;703=TOT,704=7");
        positions("35=AP|55=ABC|730=14|702=704=10");
        positions("35=AP|55=ABC|730=10|702=704=99|1=OTHER");
        driver.expect();
        positions("35=AP|55=ES|730=1|702=704=1");
        driver.expect("account cash=null positions=symbol=ES quantity=-2 price=5000 symbol=ABC quantity=40 price=11"
                + " symbol=ES (the venue's) quantity=1 price=1");
    }

    @ParameterizedTest
    @CsvSource({
        "35=AO|728=2, account cash=null positions=",
        "35=AO|728=0|727=0, account cash=null positions=",
        "35=AP|728=2|727=0, account cash=null positions=",
        "35=AO|728=3|727=0, account null",
        "35=AO|728=0|729=2|727=0, account null",
        "35=AP|727=2|912=Y|55=ABC|702=704=1, account null",
        "35=AP|727=1|55=ABC|702=703=SOD, account null"
    })
    void shouldTellAFlatAccountFromOneThatTheVenueDoesNotGive(String message, String answer) {
        driver.entry.requestAccount();
        positions(message);
        assertThat(driver.recorded.drain()).endsWith(answer);
    }

    @Test
    void shouldNotAskAgainForWhatTheVenueDoesNotSupport() {
        driver.entry.requestAccount();
        driver.refuse();
        driver.entry.requestAccount();
        driver.expect("account null", "account null");
        assertThat(driver.sent).hasSize(1);
    }

    @Test
    void shouldWaitOnlyOnceForAVenueThatIsSilentAndBelieveItWhenItAnswers() {
        driver.entry.requestAccount();
        for (int second = 0; second < 4; second++) {
            driver.expect();
            driver.entry.onSecond();
        }
        driver.entry.requestAccount();
        positions("35=AO|728=2");
        driver.expect("account null", "account null");
        driver.entry.requestAccount();
        positions("35=AO|728=2");
        driver.expect("account cash=null positions=");
    }

    @Test
    void shouldListEachWorkingOrderWithItsRun() {
        driver.entry.requestOpenOrders();
        assertThat(driver.last()).isEqualTo("35=AF|1=A1|585=7");
        final String listed = "150=I|40=2|44=95|59=1|911=4|584=" + driver.lastValue(584);
        driver.report(listed + "|39=1|14=4|6=94");
        driver.report(listed + "|11=EARLIER001-7-2|37=V2|54=5|55=ESZ6");
        driver.report(listed + "|11=by hand|37=V3|40=3|99=90|59=");
        driver.report(listed + "|11=gone|37=V4|39=4");
        driver.expect(
                "accepted 1",
                "filledTotal 1 4 94",
                "openOrders id=RUN0000001-1 run=RUN0000001 order=1 symbol=ABC side=BUY type=LIMIT timeInForce=GTC"
                        + " quantity=10 filled=4 averagePrice=94 limitPrice=95 stopPrice=null"
                        + " id=EARLIER001-7-2 run=EARLIER001 order=7 symbol=ES side=SELL type=LIMIT timeInForce=GTC"
                        + " quantity=10 filled=0 averagePrice=null limitPrice=95 stopPrice=null"
                        + " id=V3 run= order=0 symbol=ABC side=BUY type=STOP timeInForce=DAY"
                        + " quantity=10 filled=0 averagePrice=null limitPrice=null stopPrice=90");
    }

    @Test
    void shouldNameAnAdoptedOrderAsTheVenueKnowsIt() {
        driver.entry.adopt(3, new ClientOrderId("EARLIER001", 7, 2));
        driver.report("11=EARLIER001-7-1|54=5|150=F|39=1|17=E1|32=4|31=99|14=4|6=99");
        driver.expect("filled 3 E1 T 4 99 0", "filledTotal 3 4 99");
        assertThat(driver.request(
                        "F",
                        StubOrderRequest.limit(3).postOnlySell("ABC", 10, "").request(1, 0, 4)))
                .isEqualTo("35=F|1=A1|11=RUN-3-1|37=V1|38=10|41=EARLIER001-7-2|54=5|55=ABC");
        driver.report("11=" + RUN + "-3-1|150=4|39=4|14=4|6=99");
        driver.expect("filledTotal 3 4 99", "cancelled 3");
    }

    @Test
    void shouldNameOnlyTheFirstTradeOfOthersInAnInstrument() {
        driver.report("11=theirs|150=F|32=1|31=1");
        driver.report("11=theirs|150=F|32=1|31=1");
        assertThat(driver.recorded.drain()).singleElement().asString().contains("is not this run's");
    }

    private void positions(String fields) {
        driver.receive(fields + "|710=" + driver.lastValue(710));
    }
}

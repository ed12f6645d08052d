package io.reprise.fix;

import static io.reprise.fix.PlatformDriver.RUN;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fills, their totals and their fees, and the marking of short sales, which follows from them. */
class FillsTest {
    @TempDir
    Path folder;

    private OrderDriver driver;

    @BeforeEach
    void send() throws IOException {
        driver = new OrderDriver(folder, "Symbols=ABC, BTC/USD, ETHUSDT, EURUSD->1, USDX");
        driver.request("D", StubOrderRequest.limit(1));
    }

    @Test
    void shouldGiveTheTotalAfterTheFillAndBeforeTheEnd() {
        driver.report("150=F|39=4|17=E1|32=4|31=99|14=4|6=99");
        driver.expect("filled 1 E1 T 4 99 0", "filledTotal 1 4 99", "cancelled 1");
    }

    @Test
    void shouldNotDeliverAFillThatATotalHasCounted() {
        driver.report("150=F|39=1|17=E2|32=2|31=98|14=5|6=98.6");
        driver.report("150=F|39=1|17=E1|32=3|31=99|14=3|6=99");
        driver.report("150=F|39=1|17=E3|32=1|31=98|14=6|6=98.5");
        driver.expect("filled 1 E2 T 2 98 0", "filledTotal 1 5 98.6", "filled 1 E3 T 1 98 0", "filledTotal 1 6 98.5");
    }

    @Test
    void shouldDeliverEachFillOfAVenueThatKeepsNoTotal() {
        driver.report("150=F|39=1|17=E1|32=3|31=99|14=");
        driver.report("150=F|39=1|17=E2|32=3|31=99|14=");
        driver.report("150=F|39=1|17=E2|32=3|31=99|14=");
        driver.expect("filled 1 E1 T 3 99 0", "filled 1 E2 T 3 99 0");
    }

    @Test
    void shouldNotBringABustedFillBackWhenItsReportComesAgain() {
        driver.report("150=F|39=1|17=E1|32=4|31=99|14=4|6=99");
        driver.report("150=H|17=E2|19=E1|151=10");
        driver.recorded.drain();
        driver.report("150=F|39=1|17=E1|32=4|31=99|14=4|6=99");
        driver.report("150=6|39=6|14=4|6=99|97=Y");
        driver.expect("uncertain 1");
    }

    @Test
    void shouldTellAnExecIdThatIsUsedAgainFromARepeat() {
        final String first = "150=F|39=1|17=1|75=20240101|32=3|31=99|14=3|6=99";
        final String second = "150=F|39=1|17=1|75=20240102|32=3|31=99|14=6|6=99";
        driver.report(first);
        driver.report(second);
        driver.report(first + "|97=Y");
        driver.report(second);
        driver.report("150=H|39=1|17=2|19=1|14=3|6=99");
        driver.expect(
                "filled 1 1 T 3 99 0",
                "filledTotal 1 3 99",
                "filled 1 1 20240102 6 T 3 99 0",
                "filledTotal 1 6 99",
                "corrected 1 2 1 20240102 6 T 0 NaN NaN",
                "filledTotal 1 3 99");
    }

    @Test
    void shouldBookASpreadAndNotItsLegs() {
        driver.report("150=F|39=1|17=E1|442=3|32=5|31=1.5|14=5|6=1.5");
        driver.report("150=F|39=1|17=E2|442=2|55=NEAR|32=10|31=101.5|14=10|6=101.5");
        driver.expect("filled 1 E1 T 5 1.5 0", "filledTotal 1 5 1.5");
    }

    @Test
    void shouldReadTheBustsCorrectionsAndStatusesOfFix42() {
        driver.report("20=0|150=1|39=1|17=E1|32=4|31=99|14=4|6=99");
        driver.report("20=2|150=1|39=1|17=E2|19=E1|32=3|31=98|14=3|6=98");
        driver.report("20=3|150=1|39=1|17=E3|32=3|31=98|14=3|6=98");
        driver.report("20=1|150=1|39=0|17=E4|19=E2|32=3|31=98");
        assertThat(driver.recorded.drain())
                .filteredOn(call -> !call.startsWith("filledTotal"))
                .containsExactly(
                        "filled 1 E1 T 4 99 0", "corrected 1 E2 E1 T 3 98 NaN", "corrected 1 E4 E2 T 0 NaN NaN");
    }

    @Test
    void shouldReadTheFillsOfBinanceAndCtrader() {
        driver.report("150=F|39=1|17=|32=4|6=99|14=4");
        driver.report("150=F|39=1|17=E2|32=1|31=94|14=5|6=|25017=490");
        driver.expect("filled 1 to 4 T 4 99 0", "filledTotal 1 4 99", "filled 1 E2 T 1 94 0", "filledTotal 1 5 98");
    }

    /** Each is a fill of 2 at 90. */
    @ParameterizedTest
    @CsvSource(delimiter = '>', textBlock = """
            12=1.5|13=3                                                      > 1.5
            12=0.25|13=1                                                     > 0.5
            12=0.01|13=2                                                     > 1.8
            12=0.01|13=2|231=50                                              > 90
            12=5|13=7                                                        > 0.09
            12=-0.1                                                          > -0.1
            15=EUR|12=1|479=EUR                                              > 1
            55=USDX|15=USD|12=1|479=USD                                      > 1
            55=BTC/USD|15=BTC|12=0.004|13=3|479=BTC                          > 0.36
            55=BTC/USD|15=BTC|12=0.004|13=3                                  > 0.36
            55=BTC/USD|15=BTC|12=1|479=USD|136=137=0.004,138=BTC;137=2,138=USD > 3.36
            55=BTC/USD|136=137=0.002,138=BTC,891=1                           > 0.36
            55=BTC/USD|136=137=0.001,138=BTC,891=2                           > 0.18
            55=ETHUSDT|136=137=0.004,138=ETH                                 > 0.36
            55=ETHUSDT|136=137=0.2,138=USDT                                  > 0.2
            55=ETHUSDT|136=137=0.003,138=BNB                                 > 0.003 BNB
            55=1|12=0.01|479=EUR                                             > 0.9
            """)
    void shouldWorkOutEachFeeByItsBasisAndCurrency(String fields, String fee) {
        driver.report("150=F|39=1|17=E1|32=2|31=90|14=|" + fields);
        driver.expect("filled 1 E1 T 2 90 " + fee);
    }

    @Test
    void shouldNameTheFeesThatItLeavesOut() {
        driver.report("150=F|39=1|17=E1|32=2|31=90|14=|12=4|13=6|136=137=0.5,138=BNB;137=2");
        assertThat(driver.recorded.drain())
                .satisfiesExactly(
                        call -> assertThat(call).startsWith("error a fee of 4 on a basis"),
                        call -> assertThat(call).startsWith("error a fee of 0.5 BNB was not booked"),
                        call -> assertThat(call).isEqualTo("filled 1 E1 T 2 90 2"));
    }

    @Test
    void shouldMarkASaleShortUnlessThePositionCoversItAndTheOtherSales() throws IOException {
        driver = new OrderDriver(folder, "MarkShortSales=Y");
        driver.request("D", StubOrderRequest.limit(1));
        driver.report("150=F|39=2|17=E1|32=10|31=99|14=10|6=99");
        assertThat(driver.request("D", sale(2, 6))).contains("54=2");
        assertThat(driver.request("D", sale(3, 5))).contains("54=5");
        assertThat(driver.request("D", sale(4, 4))).contains("54=2");
        driver.recorded.drain();
        driver.request("G", sale(4, 5).request(1, 0, 0));
        driver.expect("replaceRejected 4 1 SHORT_SALE it would become a short sale; send a new order");
    }

    @Test
    void shouldKeepThePositionAndTheMarksThroughARecovery() throws IOException {
        final String fill = "150=F|39=2|17=E1|32=10|31=99|14=10|6=99";
        driver = new OrderDriver(folder, "MarkShortSales=Y");
        driver.request("D", sale(2, 1));
        driver.request("D", StubOrderRequest.limit(1));
        driver.report(fill);

        driver = new OrderDriver(folder, "MarkShortSales=Y", Map.copyOf(driver.recorded.texts));
        driver.report(fill);
        assertThat(driver.request("F", sale(2, 1).request(1, 0, 0))).contains("54=5");
        assertThat(driver.request("D", sale(3, 11))).contains("54=5");
        assertThat(driver.request("D", sale(4, 10))).contains("54=2");
        driver.report("11=" + RUN + "-3|54=5|150=4|39=4");
        assertThat(driver.recorded.texts).doesNotContainKey("short sale 3");
    }

    @Test
    void shouldMarkByThePositionThatTheVenueReports() throws IOException {
        driver = new OrderDriver(folder, "MarkShortSales=Y");
        driver.entry.requestAccount();
        driver.receive("35=AP|727=1|55=ABC|730=5|702=703=TOT,704=40|710=" + driver.lastValue(710));
        assertThat(driver.request("D", sale(1, 40))).contains("54=2");
    }

    private static StubOrderRequest sale(long id, double quantity) {
        return StubOrderRequest.limit(id).postOnlySell("ABC", quantity, "");
    }
}

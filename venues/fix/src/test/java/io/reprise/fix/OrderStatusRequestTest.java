package io.reprise.fix;

import static io.reprise.fix.PlatformDriver.RUN;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The answers to inquiries, at venues with each style of status and with none. */
class OrderStatusRequestTest {
    private static final String NOT_FOUND = "150=I|39=8|103=5|37=NONE";

    private OrderDriver driver;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        driver = new OrderDriver(folder, "Account=A1");
    }

    @Test
    void shouldCallAnOrderUnknownOnlyWhenItsWholeChainIs() {
        driver.inquire(StubOrderRequest.limit(1).request(2, 1, 0));
        assertThat(answer(NOT_FOUND)).isEqualTo("35=H|1=A1|11=RUN-1-2|54=1|55=ABC");
        assertThat(answer("150=8|39=8|103=99|37=NONE")).contains("11=RUN-1-1|");
        assertThat(answer("150=I")).contains("11=RUN-1|");
        driver.expect("accepted 1", "known 1 0");
        driver.inquire(StubOrderRequest.limit(2));
        answer(NOT_FOUND + "|11=NONE");
        driver.expect("unknown 2");
    }

    @Test
    void shouldNotLetAVenueEchoTheIdOfARequestThatItNeverHad() {
        driver.report("150=0");
        driver.inquire(StubOrderRequest.limit(1).request(5, 0, 0));
        assertThat(answer(NOT_FOUND)).isEqualTo("35=H|1=A1|11=RUN-1-5|54=1|55=ABC");
        assertThat(answer("150=I")).isEqualTo("35=H|1=A1|11=RUN-1|37=V1|54=1|55=ABC");
        assertThat(driver.recorded.drain()).endsWith("known 1 0").noneMatch(call -> call.startsWith("replaced"));
    }

    @Test
    void shouldLearnOfAReplaceWhoseReportWasLost() {
        driver.inquire(StubOrderRequest.limit(1).request(1, 0, 0));
        answer("150=I|38=25|40=2|44=96");
        driver.expect("accepted 1", "replaced 1 1 1 25 96 NaN", "known 1 1");
    }

    @Test
    void shouldNotLetAnOrderFromBeforeAResetBeSentAgain() {
        driver.inquire(StubOrderRequest.limit(1).madeAt(PlatformDriver.TIME));
        answer(NOT_FOUND);
        assertThat(driver.recorded.calls.remove()).contains("does not know order 1", "may have filled");
        driver.expect("cancelled 1", "known 1 0");
    }

    @Test
    void shouldKnowThatAnOrderWhichItDroppedNeverArrived() {
        driver.entry.onDropped(1);
        driver.inquire(StubOrderRequest.limit(1).madeAt(PlatformDriver.TIME));
        driver.expect("unknown 1");
    }

    @Test
    void shouldIgnoreTheAnswerToAnEarlierRequest() {
        driver.inquire(StubOrderRequest.limit(1));
        driver.report("150=8|39=8|103=5|790=earlier");
        answer("150=I|39=4|151=0");
        driver.report("150=8|39=8|103=5|17=0");
        driver.expect("accepted 1", "cancelled 1", "known 1 0");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"150=I", "150=1|17=0", "150=1|17=0|32=3|31=99", "150=1|32=3|31=99", "150=F|32=0", "20=3|150=1"})
    void shouldTakeAStatusOfAnyExecTypeForTheAnswerAndNotForAFill(String style) {
        driver.inquire(StubOrderRequest.limit(1).request(0, 0, 3));
        driver.report("39=1|14=3|6=99|" + style);
        driver.expect("accepted 1", "filledTotal 1 3 99", "known 1 0");
    }

    @ParameterizedTest
    @CsvSource({"0, accepted 1", "4, cancelled 1", "C, expired 1", "6, accepted 1"})
    void shouldTakeAReportThatRepeatsTheStateForTheAnswer(String state, String call) {
        driver.inquire(StubOrderRequest.limit(1));
        driver.report("150=" + state + "|39=" + state);
        assertThat(driver.recorded.drain()).endsWith(call, "known 1 0");
    }

    @Test
    void shouldAnswerEachInquiryThoughTheVenueIsSlowOrLosesARequest() {
        driver.inquire(StubOrderRequest.limit(1));
        final String first = driver.lastValue(790);
        driver.inquire(StubOrderRequest.limit(1));
        driver.inquire(StubOrderRequest.limit(1));
        driver.report("150=I|790=" + first);
        driver.expect("accepted 1", "known 1 0");
        answer("150=I");
        driver.expect("accepted 1", "known 1 0", "known 1 0");
    }

    @Test
    void shouldBookAFillThatCrossesTheInquiry() {
        driver.inquire(StubOrderRequest.limit(1).request(0, 0, 3));
        driver.report("150=F|39=1|17=E2|32=4|31=106|14=7|6=103");
        driver.expect("filled 1 E2 T 4 106 0", "filledTotal 1 7 103");
    }

    @Test
    void shouldTakeAnOrderToBeWorkingWhenTheVenueSaysNothingElse() {
        inquireAtAVenueWithNoStatus();
        driver.refuse();
        driver.inquire(StubOrderRequest.limit(1));
        assertThat(driver.recorded.calls.remove()).startsWith("error the venue will not give the status of order 1");
        driver.expect("known 1 0", "known 1 0");
        assertThat(driver.sent).hasSize(3);
    }

    @ParameterizedTest
    @CsvSource({"911=1, known 1 0", "911=0|39=8|11=, unknown 1"})
    void shouldLookInTheOpenOrdersWhenTheVenueGivesNoStatus(String listed, String answer) {
        inquireAtAVenueWithNoStatus();
        driver.report("150=I|584=" + driver.lastValue(584) + "|" + listed);
        driver.expect(answer);
    }

    @ParameterizedTest
    @CsvSource({
        "102=1|39=8, VENUE the venue does not know the order, unknown 1",
        "58=Unknown order sent., VENUE Unknown order sent., unknown 1",
        "102=0|39=4, TOO_LATE it is too late, cancelled 1",
        "102=0|39=2, TOO_LATE it is too late, filledTotal 1 10 null",
        "102=3|39=E, VENUE another cancel or replace is pending, known 1 0",
        "102=6|39=0, VENUE the venue has had this ClOrdID before, known 1 0",
        "102=4711, VENUE the venue gave no reason, known 1 0"
    })
    void shouldGoByARefusedCancelWhenTheVenueGivesNothingElse(String refusal, String reason, String answer) {
        inquireAtAVenueWithNoStatus();
        driver.refuse();
        driver.recorded.drain();
        driver.receive("35=9|434=1|11=" + RUN + "-1-1|" + refusal);
        driver.inquire(StubOrderRequest.limit(1).request(1, 0, 0));
        assertThat(driver.recorded.drain()).startsWith("cancelRejected 1 1 " + reason, answer);
    }

    private void inquireAtAVenueWithNoStatus() {
        driver.request("D", StubOrderRequest.limit(1));
        driver.report("150=0");
        driver.expect("accepted 1");
        driver.inquire(StubOrderRequest.limit(1));
        driver.refuse();
    }

    /** Answers the latest request, and gives it. */
    private String answer(String fields) {
        final String request = driver.last();
        driver.report("11=" + driver.lastValue(11) + "|790=" + driver.lastValue(790) + "|" + fields);
        return request;
    }
}

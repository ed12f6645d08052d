package io.reprise.fix;

import static io.reprise.fix.MockVenue.body;
import static io.reprise.fix.PlatformDriver.RUN;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import quickfix.Message;

/** Reconciling open orders by status requests. Fills that the run has already booked were at a price of 99. */
class OrderStatusRequestTest {
    private MockVenue venue;
    private PlatformDriver client;

    @BeforeEach
    void connect(@TempDir Path folder) throws Exception {
        venue = new MockVenue();
        client = new PlatformDriver(folder, venue.session(folder) + "Symbols=ABC\nAccount=A1\n");
        client.connect();
    }

    @AfterEach
    void close() {
        client.close();
        venue.close();
    }

    @Test
    void shouldCallAnOrderUnknownOnlyWhenItsWholeChainIs() throws Exception {
        client.platform.inquire(StubOrderRequest.limit(1).request(2, 1, 0));
        client.platform.requestAccount();
        assertThat(body(answer("150=I|39=8|103=5|37=NONE"), 790)).isEqualTo("35=H|1=A1|11=RUN0000001-1-2|54=1|55=ABC");
        assertThat(answer("150=8|39=8|103=99|37=NONE").getString(11)).isEqualTo(RUN + "-1-1");
        assertThat(answer("150=I").getString(11)).isEqualTo(RUN + "-1");
        client.expect("accepted 1", "known 1 0", "account null");
        client.platform.inquire(StubOrderRequest.limit(2));
        answer("150=I|39=8|103=5|37=NONE|11=NONE");
        client.expect("unknown 2");
    }

    @Test
    void shouldNotLetAnOrderFromBeforeAResetBeSentAgain() throws Exception {
        client.platform.inquire(StubOrderRequest.limit(1).madeAt(PlatformDriver.TIME));
        answer("150=I|39=8|103=5|37=NONE");
        assertThat(client.next())
                .startsWith("error the venue does not know order 1")
                .contains("may have filled");
        client.expect("cancelled 1", "known 1 0");
    }

    @Test
    void shouldIgnoreTheAnswerToAnEarlierRequest() throws Exception {
        client.platform.inquire(StubOrderRequest.limit(1));
        venue.report(RUN + "-1", "150=8|39=8|103=5|790=earlier");
        answer("150=I|39=4|151=0");
        client.expect("accepted 1", "cancelled 1", "known 1 0");
    }

    @Test
    void shouldNeverCallAnOrderUnknownWhenTheVenueTakesNoStatusRequests() throws Exception {
        venue.unsupported = "H";
        client.platform.inquire(StubOrderRequest.limit(1));
        assertThat(client.next()).startsWith("error the venue will not give the status of order 1");
        client.expect("known 1 0");
    }

    /** 3 at 99 and 4 at 106 average 103. */
    @Test
    void shouldBookOnceWhatOnlyAStatusReportShows() throws Exception {
        client.platform.inquire(StubOrderRequest.limit(1).request(0, 0, 3));
        answer("150=I|39=1|14=7|6=103");
        client.expect("accepted 1");
        assertThat(client.next()).matches("filled 1 status \\w+ T 4 106 0");
        assertThat(client.next()).contains("never reported 4");
        client.expect("known 1 0");
        venue.report(RUN + "-1", "150=F|17=late|14=7|32=4|31=106");
        venue.report(RUN + "-1", "150=F|17=new|14=10|32=3|31=99");
        client.expect("filled 1 new T 3 99 0");
    }

    @ParameterizedTest
    @CsvSource({"14=2|6=99, less than the run has booked", "14=7|6=0, gives no price"})
    void shouldStopWhenTheStatusCannotBeBooked(String sums, String why) throws Exception {
        client.platform.inquire(StubOrderRequest.limit(1).request(0, 0, 3));
        answer("150=I|39=1|" + sums);
        client.expect("accepted 1");
        assertThat(client.next()).startsWith("failed").contains(why);
    }

    /** A correction of 3 to 5 is no lost fill of 2, and a repeat of the 3 must not hide one. */
    @ParameterizedTest
    @ValueSource(strings = {"150=G|17=E2|19=E1|32=5|31=99", "150=F|17=E1|32=3|31=99"})
    void shouldAskAgainWhenAnOrderChangesUnderItsInquiry(String report) throws Exception {
        client.platform.inquire(StubOrderRequest.limit(1).request(0, 0, 3));
        venue.report(RUN + "-1", "39=1|" + report);
        answer("150=I|39=1|14=5|6=99");
        assertThat(client.next()).matches("(corrected 1 E2|filled 1 E1) .*");
        client.expect("accepted 1", "disconnected order 1 changed while its status was asked for");
        client.connect();
        client.platform.inquire(StubOrderRequest.limit(1).request(0, 0, 5));
        answer("150=I|39=1|14=5|6=99");
        client.expect("accepted 1", "known 1 0");
    }

    @Test
    void shouldReconcileAgainAfterAFillThatCannotBeRead() throws Exception {
        client.platform.requestAccount();
        client.expect("account null");
        venue.report(RUN + "-1", "150=F|39=1|17=E1|32=4|31=n/a");
        assertThat(client.next()).startsWith("error a report could not be read").contains("31=n/a");
        client.expect("disconnected a report could not be read");
        assertThat(client.connect()).isEmpty();
    }

    private Message answer(String fields) throws Exception {
        final Message request = venue.take();
        venue.report(request.getString(11), fields + "|790=" + request.getString(790));
        return request;
    }
}

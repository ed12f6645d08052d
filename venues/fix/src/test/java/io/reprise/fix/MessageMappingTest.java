package io.reprise.fix;

import static io.reprise.fix.MockVenue.body;
import static io.reprise.fix.PlatformDriver.RUN;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.OrderType;
import io.reprise.api.TimeInForce;
import io.reprise.fix.internal.FixFields;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import quickfix.Message;

/** Each field that is sent and each kind of report, on one session. The tags are written out from the specification. */
class MessageMappingTest {
    private static MockVenue venue;
    private static PlatformDriver client;

    @BeforeAll
    static void connect(@TempDir Path folder) throws Exception {
        venue = new MockVenue();
        final String settings =
                venue.session(folder) + "Symbols=ABC, ES->ESZ6\nAccount=A1\nOrderTag=21=1\nStrategyTagField=58\n";
        client = new PlatformDriver(folder, settings, MessageMappingTest::hook, Map.of()).reconcile();
    }

    @AfterAll
    static void close() {
        client.close();
        venue.close();
    }

    private static void hook(Message message) {
        switch (FixFields.text(message, 11)) {
            case RUN + "-901" -> message.setString(9001, "own");
            case RUN + "-902" -> message.setString(9001, "x\u000138=9999");
            case RUN + "-903" -> throw new IllegalStateException("no route");
            case RUN + "-904" -> message.setString(1, "\u0416");
            default -> {}
        }
    }

    @Test
    void shouldWriteEachKindOfOrder() throws Exception {
        assertSent(StubOrderRequest.of(1, OrderType.MARKET, TimeInForce.GTC, NaN, NaN), "40=1|54=1|55=ABC|59=0");
        assertSent(
                StubOrderRequest.of(2, OrderType.MARKET_ON_CLOSE, TimeInForce.GTC, NaN, NaN), "40=1|54=1|55=ABC|59=7");
        assertSent(
                StubOrderRequest.of(3, OrderType.LIMIT, TimeInForce.IOC, 0.00000812, NaN),
                "40=2|44=0.00000812|54=1|55=ABC|59=3");
        assertSent(
                StubOrderRequest.of(4, OrderType.LIMIT, TimeInForce.FOK, -37.63, NaN),
                "40=2|44=-37.63|54=1|55=ABC|59=4");
        assertSent(
                StubOrderRequest.of(5, OrderType.STOP, TimeInForce.DAY, NaN, 712000.5),
                "40=3|54=1|55=ABC|59=0|99=712000.5");
        assertSent(
                StubOrderRequest.of(6, OrderType.STOP_LIMIT, TimeInForce.GTD, 101, 100),
                "40=4|44=101|54=1|55=ABC|59=6|99=100|126=20240102-15:00:00.000");
    }

    @Test
    void shouldMapTheSymbolAndKeepATagInOneField() throws Exception {
        client.platform.send(StubOrderRequest.limit(7).postOnlySell("ES", 42_000_000_000.0, "a\u000138=1"));
        final Message sent = venue.take();
        assertThat(body(sent, 60))
                .isEqualTo(
                        "35=D|1=A1|11=RUN0000001-7|18=6|21=1|38=42000000000|40=2|44=99.5|54=2|55=ESZ6|58=a|38=1|59=1");
        assertThat(sent.getString(58)).isEqualTo("a|38=1");
        client.platform.send(StubOrderRequest.limit(8).postOnlySell("ES\u000138=1", 1, ""));
        assertThat(client.next()).startsWith("rejected 8 BAD_ORDER");
    }

    @Test
    void shouldChainClientIdsPastARefusedReplace() throws Exception {
        venue.report(RUN + "-10", "37=V10");
        client.expect("accepted 10");
        client.platform.replace(StubOrderRequest.limit(10).request(1, 0, 0));
        assertThat(body(venue.take(), 60))
                .isEqualTo(
                        "35=G|1=A1|11=RUN0000001-10-1|21=1|37=V10|38=10|40=2|41=RUN0000001-10|44=99.5|54=1|55=ABC|59=1");
        venue.send("9", "37=V10|11=RUN0000001-10-1|41=RUN0000001-10|39=0|434=2|102=2|58=no");
        client.expect("replaceRejected 10 1 VENUE no");
        client.platform.cancel(StubOrderRequest.limit(10).request(2, 0, 0));
        assertThat(body(venue.take(), 60))
                .isEqualTo("35=F|1=A1|11=RUN0000001-10-2|37=V10|38=10|41=RUN0000001-10|54=1|55=ABC");
        venue.send("9", "37=V10|11=RUN0000001-10-2|41=RUN0000001-10|39=2|434=1|102=0|58=filled");
        client.expect("cancelRejected 10 2 TOO_LATE filled");
    }

    @Test
    void shouldReadEveryExecType() throws Exception {
        final String id = RUN + "-20";
        for (String quiet : List.of(
                "150=A|39=A",
                "150=6|39=6",
                "150=E|39=E",
                "150=7|39=7",
                "150=I",
                "150=B|39=B",
                "150=3|39=3|59=1|151=0")) {
            venue.report(id, quiet);
        }
        venue.report(id, "150=0|7777=unheard of");
        venue.report(id, "150=F|39=1|17=E1|32=4|31=99.5|12=0.25|13=1");
        venue.report(id, "150=F|39=1|17=E2|32=1|31=-2|12=3|13=3");
        venue.report(id, "150=G|39=1|17=E3|19=E1|32=3|31=99");
        venue.report(id, "150=H|39=0|17=E4|19=E2");
        venue.report(id, "150=H|39=2|17=E5|19=E3|151=0");
        // The first acknowledgement is that of the pending cancel.
        client.expect(
                "accepted 20",
                "accepted 20",
                "filled 20 E1 T 4 99.5 1",
                "filled 20 E2 T 1 -2 3",
                "corrected 20 E3 E1 T 3 99 NaN",
                "corrected 20 E4 E2 T 0 NaN NaN",
                "cancelled 20",
                "corrected 20 E5 E3 T 0 NaN NaN");
        venue.report(id + "-2", "150=5|38=8|40=2|44=98|99=0");
        venue.report(id + "-1", "150=5|38=9|40=2|44=97");
        venue.report(id + "-2", "150=D|38=6|44=98|378=0");
        assertThat(client.next()).matches("replaced 20 2 \\d+ 8 98 NaN");
        assertThat(client.next()).matches("replaced 20 0 \\d+ 6 98 NaN");
        assertThat(client.next()).startsWith("error a corporate action changed order 20");
        venue.report(id, "150=9|39=9|58=halt");
        venue.report(id, "150=3|39=3|151=0");
        venue.report(id, "150=3|39=3|59=0");
        venue.report(id, "150=C|39=C");
        venue.report("theirs", "150=4|39=4|41=" + id);
        venue.report(id, "150=8|39=8|103=13|58=odd lot");
        client.expect(
                "error the venue has suspended order 20: halt",
                "expired 20",
                "expired 20",
                "expired 20",
                "cancelled 20",
                "rejected 20 BAD_QUANTITY odd lot");
    }

    @Test
    void shouldNotBookAnotherRunsFillOrEndAnOrderThatIsADuplicate() throws Exception {
        venue.report("RUN0000002-1", "150=F|17=X|32=1|31=1");
        venue.report(RUN + "-30", "150=8|39=0|103=6");
        assertThat(client.next()).startsWith("error a trade on an order that is not this run's");
        assertThat(client.next()).startsWith("error the venue took order 30 for a duplicate");
        client.expect("uncertain 30", "accepted 30");
    }

    @Test
    void shouldTraceSessionAndBusinessRejectsToTheirRequests() throws Exception {
        client.platform.send(StubOrderRequest.limit(40));
        venue.send("3", "45=" + venue.take().getHeader().getInt(34) + "|371=44|58=scripted");
        client.expect("rejected 40 VENUE scripted (tag 44)");
        venue.send("j", "372=F|379=RUN0000001-41-3|380=4|58=closed");
        client.expect("cancelRejected 41 3 VENUE closed");
        venue.unsupported = "G";
        client.platform.replace(StubOrderRequest.limit(42).request(1, 0, 0));
        assertThat(client.next()).startsWith("replaceRejected 42 1 UNSUPPORTED");
        venue.unsupported = "";
    }

    @Test
    void shouldSendNothingThatTheHookFailsOnOrSplits() throws Exception {
        client.platform.send(StubOrderRequest.limit(902));
        client.platform.send(StubOrderRequest.limit(903));
        client.platform.send(StubOrderRequest.limit(904));
        client.platform.send(StubOrderRequest.limit(901));
        client.expect(
                "rejected 902 BAD_ORDER it was not sent: tag 9001 holds the field separator",
                "rejected 903 BAD_ORDER it was not sent: no route",
                "rejected 904 BAD_ORDER it was not sent: tag 1 is not in ISO 8859-1");
        assertThat(body(venue.take())).contains("11=RUN0000001-901").endsWith("9001=own");
    }

    @Test
    void shouldAddUpTheFeesOfARepeatingGroup() throws Exception {
        final String fill = "37=V50|11=" + RUN
                + "-50|150=F|39=1|55=ABC|54=1|151=6|14=4|6=99|60=20240102-15:00:00|32=4|31=99|15=USD|";
        venue.send("8", fill + "17=E1|12=1|13=3|136=2|137=0.5|138=USD|139=4|137=0.25|139=1|891=1");
        client.expect("filled 50 E1 T 4 99 2.5");
    }

    @Test
    void shouldBookAFillThatBreaksTheDictionary() throws Exception {
        final String fill = "37=V60|11=" + RUN + "-60|150=F|39=1|60=20240102-15:00:00|32=4|31=99|";
        venue.sendRaw("8", fill + "17=E1|453=1|448=DESK|452=1|447=D|12=2|381=none");
        client.expect("filled 60 E1 T 4 99 2");
        venue.sendRaw("8", fill + "17=E2|5001=a|5001=b|12=2");
        client.expect("filled 60 E2 T 4 99 2");
        assertThat(client.next()).startsWith("error a report was read only in part");
    }

    @Test
    void shouldHaveTheRunInquireAfterAFillThatCannotBeRead() throws Exception {
        venue.report(RUN + "-70", "150=F|39=1|17=E1|32=4|31=n/a");
        assertThat(client.next()).startsWith("error a report could not be read").contains("31=n/a");
        client.expect("uncertain 70");
    }

    private static void assertSent(StubOrderRequest order, String terms) throws Exception {
        client.platform.send(order);
        assertThat(body(venue.take(), 60)).isEqualTo("35=D|1=A1|11=RUN0000001-" + order.id() + "|21=1|38=10|" + terms);
    }
}

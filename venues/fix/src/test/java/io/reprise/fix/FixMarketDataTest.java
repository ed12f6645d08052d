package io.reprise.fix;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.fix.internal.FixFields;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import quickfix.Message;

class FixMarketDataTest {
    private static final String AT = "|272=20240102|273=15:00:00";

    @TempDir
    Path folder;

    @Test
    void shouldKeepTheTopOfTheBookAndPassOnTrades() throws Exception {
        try (MockVenue venue = new MockVenue();
                PlatformDriver client =
                        new PlatformDriver(folder, venue.session(folder) + "Symbols=ABC->A.N\n").reconcile()) {
            final Message request = venue.takeSubscription();
            assertThat(MockVenue.body(request, 262))
                    .isEqualTo("35=V|263=1|264=1|265=1|266=Y|146=1|55=A.N|267=3|269=0|269=1|269=2");
            final String id = "262=" + request.getString(262);
            venue.send("W", "262=old|55=A.N|268=1|269=0|270=1|271=1");
            venue.send("W", id + "|55=A.N|268=3|269=0|270=99|271=5|269=1|270=101|271=7" + AT + "|269=2|270=100|271=1");
            venue.send("X", id + "|268=2|279=1|269=0|270=98|271=2" + AT + "|279=0|269=2|270=99|271=5");
            venue.send("X", id + "|268=1|279=2|269=1" + AT);
            venue.send("Y", id + "|281=3|58=not entitled");
            client.expect(
                    "quote 0 T 99 101 5 7",
                    "trade 0 T 99 5 null",
                    "quote 0 T 98 101 2 7",
                    "quote 0 T 98 NaN 2 NaN",
                    "error the venue refused the market data of A.N: not entitled");
        }
    }

    @Test
    void shouldAskForNoMarketDataIfToldNotTo() throws Exception {
        try (MockVenue venue = new MockVenue();
                PlatformDriver client =
                        new PlatformDriver(folder, venue.session(folder) + "Symbols=ABC\nRequestMarketData=N\n")) {
            // The venue has answered a request that was sent after the subscription would have been.
            client.reconcile();
            assertThat(venue.subscriptions).isEmpty();
        }
    }

    @Test
    void shouldReadAllOfABookOrNoneOfIt() throws Exception {
        try (MockVenue venue = new MockVenue();
                PlatformDriver client =
                        new PlatformDriver(folder, venue.session(folder) + "Symbols=ABC\n").reconcile()) {
            venue.sendRaw("W", "55=ABC|268=2|269=0|271=5|270=99|5001=x|269=1|271=7|270=101" + AT);
            client.expect("quote 0 T 99 101 5 7");
            venue.sendRaw("W", "55=ABC|5001=a|5001=b|268=1|269=0|270=99|271=5");
            assertThat(client.next()).startsWith("disconnected market data could not be read");
        }
    }

    @Test
    void shouldKeepDepthOnASecondSessionAndSubscribeAfreshAfterAGapFill() throws Exception {
        try (MockVenue orders = new MockVenue();
                MockVenue data = new MockVenue();
                PlatformDriver client = new PlatformDriver(
                                folder,
                                orders.session(folder) + "Carries=orders\nSymbols=ABC\n" + data.session(folder)
                                        + "Carries=data\nMarketData=depth\nMarketDepth=5\n")
                        .reconcile()) {
            final String id = "262=" + data.takeSubscription().getString(262);
            data.send("W", id + "|55=ABC|268=2|269=0|270=99|271=5|269=1|270=101|271=7" + AT);
            data.send("X", id + "|268=1|279=0|269=0|278=a|55=ABC|270=98|271=2" + AT);
            data.send("X", id + "|268=1|279=0|269=1|280=a|270=102|271=3" + AT);
            data.send("X", id + "|268=2|279=1|278=a|270=97" + AT + "|279=2|269=1|270=101");
            data.send("X", id + "|268=1|279=2|278=a" + AT);
            client.expect(
                    "depth 0 T true 2 BUY SELL 99 101 5 7",
                    "depth 0 T false 1 BUY 98 2",
                    "depth 0 T false 1 SELL 102 3",
                    "depth 0 T false 3 BUY BUY SELL 98 97 101 0 2 0",
                    "depth 0 T false 1 BUY 97 0");
            data.loseOutgoing(() -> data.session().generateHeartbeat());
            data.session().generateHeartbeat();
            client.expect("disconnected the venue skipped messages");
            client.reconcile().platform.send(StubOrderRequest.limit(1));
            assertThat(MockVenue.body(data.takeSubscription())).contains(id, "263=2");
            assertThat(MockVenue.body(data.takeSubscription())).contains("263=1", "264=5");
            assertThat(FixFields.type(orders.take())).isEqualTo("D");
            assertThat(orders.subscriptions).isEmpty();
        }
    }
}

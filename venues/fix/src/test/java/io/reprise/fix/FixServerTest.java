package io.reprise.fix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.data.MarketData;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FixServerTest {
    private static final String PASSWORD = "Password=${TEST_FIX_PASSWORD}\n";

    @TempDir
    Path folder;

    @Test
    void shouldServeQuotesToTheEnd() throws Exception {
        try (FixServerVenue venue = serve("time,bid,ask,bid_size,ask_size\n2024-01-02T15:00:00Z,0.00000812,101,5,7\n");
                PlatformDriver client = new PlatformDriver(folder, venue.session() + PASSWORD)) {
            client.connect();
            client.expect("quote 0 T 8.12E-6 101 5 7", "ended");
        }
    }

    @Test
    void shouldServeTradesToTheEnd() throws Exception {
        try (FixServerVenue venue = serve("time,price,size\n2024-01-02T15:00:00Z,-37.63,5\n");
                PlatformDriver client = new PlatformDriver(folder, venue.session() + PASSWORD)) {
            client.connect();
            client.expect("trade 0 T -37.63 5 null", "ended");
        }
    }

    @Test
    void shouldAnswerACancelAfterTheDataHasEndedWhateverItsLatency() throws Exception {
        final MarketData bars = MarketData.file(Files.writeString(
                folder.resolve("data.csv"),
                "date,open,high,low,close\n2024-01-02,101,102,100,101\n2024-01-03,101,102,100,101\n"));
        try (FixServerVenue venue = new FixServerVenue(folder, bars, "", "{\"simulator\": {\"latency\": \"5ms\"}}");
                PlatformDriver client =
                        new PlatformDriver(folder, venue.session() + "MarketData=bars\nBarInterval=86400")) {
            client.connect();
            client.await("ended");
            client.platform.requestAccount();
            client.expect("account cash=null positions=");
            client.platform.send(StubOrderRequest.limit(1));
            client.expect("accepted 1");
            client.platform.requestOpenOrders();
            assertThat(client.next()).startsWith("openOrders id=RUN0000001-1 ");
            client.platform.cancel(StubOrderRequest.limit(1).request(1, 0, 0));
            client.expect("cancelled 1");
            assertThat(venue.position()).isZero();
        }
    }

    @Test
    void shouldRejectAFieldThatTheDictionaryLacksThoughAClientIsLenient() throws Exception {
        final FixServerVenue venue = serve("time,price,size\n2024-01-02T15:00:00Z,1,5\n");
        final String lenient =
                venue.session().replaceAll("(Validate|Allow|DataDictionary).*", "") + PASSWORD + "OrderTag=270=1";
        try (PlatformDriver client = new PlatformDriver(folder, lenient)) {
            client.connect();
            client.platform.send(StubOrderRequest.limit(1));
            client.platform.requestAccount();
            assertThat(client.await("rejected")).endsWith("(tag 270)");
        } finally {
            assertThatThrownBy(venue::close).isInstanceOf(AssertionError.class);
        }
    }

    @Test
    void shouldRefuseAWrongPassword() throws Exception {
        try (FixServerVenue venue = serve("time,price,size\n2024-01-02T15:00:00Z,1,5\n");
                PlatformDriver client =
                        new PlatformDriver(folder, venue.session() + "Password=${TEST_FIX_STORE_PASSWORD}")) {
            assertThat(client.await("failed")).endsWith("the user name or the password is wrong");
        }
    }

    @Test
    void shouldRefuseDataWithNoRecordsBeforeItListensOrMakesItsFolder() throws Exception {
        final MarketData none = MarketData.trades("ABC").build();

        assertThatThrownBy(() -> new FixServerVenue(folder, none, ""))
                .hasMessageContaining("there is no data to serve");
        assertThat(folder.resolve("out")).doesNotExist();
        assertThat(folder.resolve("store")).doesNotExist();
    }

    private FixServerVenue serve(String csv) throws Exception {
        return new FixServerVenue(
                folder, MarketData.file(Files.writeString(folder.resolve("data.csv"), csv)), PASSWORD);
    }
}

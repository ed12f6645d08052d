package io.reprise.fix;

import static io.reprise.fix.PlatformDriver.RUN;
import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.OrderType;
import io.reprise.api.TimeInForce;
import io.reprise.fix.internal.FixFields;
import io.reprise.fix.internal.settings.Credentials;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import quickfix.Message;

/** The versions of FIX and the venues' dialects: their logons, their orders and their ids. */
class DialectTest {
    /** Made for these tests with {@code openssl genpkey -algorithm ed25519}. */
    private static final String PRIVATE_KEY = "MC4CAQAwBQYDK2VwBCIEIE7g125gDrbHwoI6dJHwbSj7ONwj9S6DFKXfD9nONepP";

    private static final String SECRET = "ApiSecret=${TEST_FIX_SECRET}\n";
    private static final String PASSWORD = "Password=${TEST_FIX_PASSWORD}\n";

    @TempDir
    Path folder;

    /** The signatures were made with {@code openssl pkeyutl} and {@code openssl dgst}, from each venue's description. */
    @ParameterizedTest
    @CsvSource({
        "binance, 96, do5m63rnOJFj82kaFziFT1ltHJzGffGhbakTxc1BBzaW6uhZDNLouXCl03Qap82l3rLdSPohDFamW+UwTUltBA==",
        "coinbase, 96, pxt5/TFFUP+EWW6mBaCk4PA37oR4ZCts9cpgliP7H08=",
        "kraken, 554, EFLN6H+I/ChvZLmLQWT3kBnzLVes1Hbg+6xq2+Rl3hhhlUtogAF6aqk3hKvjAaOCn+jB6q+qwWLJIgzZI60ghg==",
        "kraken, 5025, 1704207600123"
    })
    void shouldSignALogon(String dialect, int tag, String expected) throws Exception {
        final Credentials credentials =
                Credentials.of(OrderDriver.settings(folder, lines(dialect)).orders());
        assertThat(credentials
                        .forLogon(TextFields.of("35=A|34=1|49=CLIENT|56=VENUE|52=20240102-15:00:00.123"))
                        .text(tag))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "binance, 8=FIX.4.4 56=SPOT 34=1 141=Y 95=88 25035=2 553=trader-7",
        "coinbase, 8=FIXT.1.1 56=Coinbase 34=1 141=Y 95=44 1137=9 49=trader-7 553=trader-7",
        "kraken, 8=FIX.4.4 56=KRAKEN-TRD 8674=1 553=trader-7",
        "ctrader, 8=FIX.4.4 56=CSERVER 57=TRADE 141=Y 553=trader-7"
    })
    void shouldLogOnWithEachSampleFile(String dialect, String fields) throws Exception {
        try (ServerSocket orders = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
                ServerSocket data = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
            orders.setSoTimeout(60_000);
            final String settings = Files.readString(
                            Path.of(System.getProperty("reprise.root"), "examples", "fix", dialect + ".cfg"))
                    .replaceAll("(?m)^Socket.*$", "")
                    .replace("[DEFAULT]", "[DEFAULT]\nSocketConnectHost=127.0.0.1")
                    .replace("Carries=orders", "Carries=orders\nSocketConnectPort=" + orders.getLocalPort())
                    .replace("Carries=data", "Carries=data\nSocketConnectPort=" + data.getLocalPort())
                    .replace("runs/", folder + "/")
                    .replace("${BINANCE_PRIVATE_KEY_FILE}", keyFile().toString())
                    .replace("${COINBASE_DATA_API_KEY}", "other")
                    .replaceAll("\\{\\w+_SECRET}", "{TEST_FIX_SECRET}")
                    .replaceAll("\\{\\w+_PASS\\w+}", "{TEST_FIX_PASSWORD}")
                    .replaceAll("\\{(?!TEST)\\w+}", "{TEST_FIX_USER}");
            final PlatformDriver client = new PlatformDriver(folder, settings);
            try (client;
                    Socket link = orders.accept()) {
                assertThat(firstMessage(link.getInputStream()).split("\u0001", -1))
                        .contains(fields.split(" ", -1));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "binance, 40=1|54=1|55=ABC, 18=6|38=10|40=2|44=99.5|54=2|55=ABC, 41=RUN-2|55=ABC",
        "coinbase, 40=1|54=1|55=ABC|59=3, 18=A|38=10|40=2|44=99.5|54=2|55=ABC|59=1, 41=RUN-2|55=ABC",
        "kraken, 40=1|54=1|55=ABC|59=3, 18=P|38=10|40=2|44=99.5|54=2|55=ABC|59=1, 41=RUN-2|54=2|55=ABC"
    })
    void shouldSendOnlyWhatADialectDefines(String dialect, String market, String postOnly, String cancel)
            throws IOException {
        final OrderDriver driver = new OrderDriver(folder, lines(dialect) + "Account=A1");
        final StubOrderRequest sale = StubOrderRequest.limit(2).postOnlySell("ABC", 10, "");
        assertThat(driver.request("D", StubOrderRequest.of(1, OrderType.MARKET, TimeInForce.GTC, NaN, NaN)))
                .isEqualTo("35=D|11=RUN-1|38=10|" + market);
        assertThat(driver.request("D", sale)).isEqualTo("35=D|11=RUN-2|" + postOnly);
        assertThat(driver.request("F", sale.request(1, 0, 0))).isEqualTo("35=F|11=RUN-2-1|" + cancel);
        driver.request("D", StubOrderRequest.of(3, OrderType.LIMIT, TimeInForce.DAY, 1, NaN));
        driver.entry.requestAccount();
        driver.expect(
                "rejected 3 UNSUPPORTED it was not sent: the " + dialect
                        + " dialect has no such time in force; use GTC",
                "account null");
    }

    @Test
    void shouldNeitherReplaceAtBinanceNorTakeItsTimeOutForARejection() throws IOException {
        final OrderDriver driver = new OrderDriver(folder, lines("binance"));
        driver.request("G", StubOrderRequest.limit(1).request(1, 0, 0));
        assertThat(driver.recorded.calls.remove()).startsWith("replaceRejected 1 1 UNSUPPORTED");
        driver.report("150=8|39=8|25016=-1007");
        driver.expect("uncertain 1");
    }

    @ParameterizedTest
    @CsvSource({"FIX.4.2, 21=1|38=10|40=5|54=1|55=ABC|59=0", "FIXT.1.1, 38=10|40=1|54=1|55=ABC|59=7"})
    void shouldWriteValidMessagesInEachVersion(String version, String onClose) throws Exception {
        try (MockVenue venue = MockVenue.speaking(version);
                PlatformDriver client = new PlatformDriver(folder, venue.session(folder) + "Symbols=ABC").reconcile()) {
            client.platform.send(StubOrderRequest.of(1, OrderType.MARKET_ON_CLOSE, TimeInForce.GTC, NaN, NaN));
            assertThat(MockVenue.body(venue.take(), 60)).isEqualTo("35=D|11=RUN0000001-1|" + onClose);
            client.platform.replace(StubOrderRequest.limit(1).request(1, 0, 0));
            client.platform.cancel(StubOrderRequest.limit(1).request(2, 1, 0));
            client.platform.inquire(StubOrderRequest.limit(1));
            assertThat(FixFields.type(venue.take()) + FixFields.type(venue.take()) + FixFields.type(venue.take()))
                    .isEqualTo("GFH");
            venue.sendRaw("8", "11=" + RUN + "-1|17=E1|150=2|39=2|32=10|31=99|60=20240102-15:00:00|136=1|137=2|139=4");
            client.expect("filled 1 E1 T 10 99 2");
        }
    }

    /** The hook makes a new id each time, and does nothing to what arrives. */
    @ParameterizedTest
    @ValueSource(strings = {"standard", "coinbase", "kraken"})
    void shouldKnowAnOrderByTheIdThatItWasSentWithAfterARestart(String dialect) throws Exception {
        final FixHook hook = message -> {
            if (dialect.equals("standard") && message.isSetField(11)) {
                message.setString(11, UUID.randomUUID().toString());
            }
        };
        try (MockVenue venue =
                MockVenue.speaking(dialect.equals("coinbase") ? "FIXT.1.1" : "FIX.4.4", "ValidateIncomingMessage=N")) {
            final String settings =
                    venue.session(folder) + "Symbols=ABC\n" + lines(dialect).replace("BeginString", "#");
            final String id;
            try (PlatformDriver client = new PlatformDriver(folder, settings, hook, Map.of()).reconcile()) {
                client.platform.send(StubOrderRequest.limit(7));
                id = venue.take().getString(11);
            }
            assertThat(id).matches(dialect.equals("kraken") ? "\\d{16}" : "[0-9a-f-]{14}4...-[89ab][0-9a-f-]{16}");
            try (PlatformDriver client = new PlatformDriver(folder, settings, hook, Map.of()).reconcile()) {
                venue.report(id, "150=F|39=1|17=E1|32=4|31=99|14=4");
                client.expect("filled 7 E1 T 4 99 0");
                client.platform.inquire(StubOrderRequest.limit(7));
                assertThat(venue.take().getString(11)).isEqualTo(id);
                client.platform.cancel(StubOrderRequest.limit(7).request(1, 0, 4));
                final Message cancel = venue.take();
                assertThat(cancel.getString(41)).isEqualTo(id).isNotEqualTo(cancel.getString(11));
                venue.send("9", "37=V1|39=1|434=1|102=2|58=no|11=" + cancel.getString(11));
                client.expect("cancelRejected 7 1 VENUE no");
            }
        }
    }

    private String lines(String dialect) throws IOException {
        return "Dialect=" + dialect + "\nUsername=${TEST_FIX_USER}\n"
                + switch (dialect) {
                    case "binance" -> "PrivateKeyFile=" + keyFile() + "\n";
                    case "coinbase" -> "BeginString=FIXT.1.1\nMarketData=trades\n" + SECRET + PASSWORD;
                    case "kraken" -> SECRET;
                    default -> "";
                };
    }

    private Path keyFile() throws IOException {
        return Files.writeString(
                folder.resolve("key.pem"),
                "-----BEGIN PRIVATE KEY-----\n" + PRIVATE_KEY + "\n-----END PRIVATE KEY-----\n");
    }

    private static String firstMessage(InputStream in) throws IOException {
        final StringBuilder text = new StringBuilder();
        while (text.indexOf("\u000110=") < 0) {
            final byte[] next = in.readNBytes(1);
            assertThat(next).as("the rest of " + text).isNotEmpty();
            text.append(new String(next, ISO_8859_1));
        }
        return text.toString();
    }
}

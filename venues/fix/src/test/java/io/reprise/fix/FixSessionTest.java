package io.reprise.fix;

import static io.reprise.fix.PlatformDriver.RUN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The session layer: gaps, resends, resets, secrets and TLS. */
class FixSessionTest {
    private static final String FILL = "150=F|39=1|17=E1|32=4|31=99|14=4";

    @TempDir
    Path folder;

    @Test
    void shouldRepeatAResendRequestThatWasLostWithTheConnection() throws Exception {
        try (MockVenue venue = new MockVenue();
                PlatformDriver client = new PlatformDriver(folder, settings(venue)).reconcile()) {
            venue.cutAt = "2";
            venue.loseOutgoing(() -> {
                venue.report(RUN + "-1", "150=0");
                venue.report(RUN + "-1", FILL);
                venue.session().generateHeartbeat();
            });
            venue.report(RUN + "-2", "150=0");
            assertThat(client.next()).startsWith("disconnected");
            assertThat(client.connect()).containsExactly("accepted 1", "filled 1 E1 T 4 99 0", "accepted 2");
        }
    }

    @Test
    void shouldNeverResendAnOrderThatWasLostOrMadeWhileLoggedOut() throws Exception {
        try (MockVenue venue = new MockVenue();
                PlatformDriver client =
                        new PlatformDriver(folder, settings(venue) + "PersistMessages=Y\n").reconcile()) {
            venue.cutAt = "D";
            client.platform.send(StubOrderRequest.limit(1));
            assertThat(client.next()).startsWith("disconnected");
            client.platform.send(StubOrderRequest.limit(2));
            client.reconcile().platform.send(StubOrderRequest.limit(3));
            assertThat(venue.take().getString(11)).isEqualTo(RUN + "-3");
        }
    }

    @Test
    void shouldAskAgainForAFillThatWasReceivedButNotJournaled() throws Exception {
        try (MockVenue venue = new MockVenue()) {
            final Map<Integer, Long> journaled;
            try (PlatformDriver client = new PlatformDriver(folder, settings(venue)).reconcile()) {
                journaled = Map.copyOf(client.checkpoints);
                venue.report(RUN + "-1", FILL);
                client.expect("filled 1 E1 T 4 99 0");
            }
            try (PlatformDriver client = new PlatformDriver(folder, settings(venue), message -> {}, journaled)) {
                assertThat(client.connect()).containsExactly("filled 1 E1 T 4 99 0");
            }
        }
    }

    @Test
    void shouldReconcileAgainWhenAnOrderIsLostOnAConnectionThatStaysUp() throws Exception {
        try (MockVenue venue = new MockVenue();
                PlatformDriver client = new PlatformDriver(folder, settings(venue)).reconcile()) {
            venue.dropAt = "D";
            client.platform.send(StubOrderRequest.limit(1));
            client.platform.send(StubOrderRequest.limit(2));
            client.expect("disconnected the venue missed messages which are never resent");
            client.reconcile().platform.send(StubOrderRequest.limit(3));
            assertThat(venue.take().getString(11)).isEqualTo(RUN + "-3");
            assertThat(venue.logons).hasSize(1);
        }
    }

    @Test
    void shouldNotUseTheJournalsNumberAfterAReset() throws Exception {
        try (MockVenue venue = new MockVenue()) {
            final Map<Integer, Long> journaled;
            try (PlatformDriver client = new PlatformDriver(folder, settings(venue)).reconcile()) {
                for (int order = 1; order <= 20; order++) {
                    venue.report(RUN + "-" + order, "150=0");
                    client.expect("accepted " + order);
                }
                journaled = Map.copyOf(client.checkpoints);
            }
            try (PlatformDriver client = new PlatformDriver(folder, settings(venue) + "ResetOnLogon=Y").reconcile()) {
                venue.report(RUN + "-1", FILL);
                client.expect("filled 1 E1 T 4 99 0");
            }
            try (PlatformDriver client = new PlatformDriver(folder, settings(venue), message -> {}, journaled)) {
                assertThat(client.connect()).containsExactly("filled 1 E1 T 4 99 0");
            }
        }
    }

    @Test
    void shouldStopAfterThreeLogonsThatAreDropped() throws Exception {
        try (ServerSocket door = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
                MockVenue venue = new MockVenue();
                PlatformDriver client = new PlatformDriver(
                        folder, settings(venue).replaceFirst("Port=\\d+", "Port=" + door.getLocalPort()))) {
            door.setSoTimeout(60_000);
            for (int attempt = 0; attempt < 3; attempt++) {
                try (Socket link = door.accept()) {
                    assertThat(link.getInputStream().read()).isEqualTo('8');
                }
            }
            assertThat(client.await("failed")).isEqualTo("failed the logon failed 3 times: the connection was closed");
        }
    }

    @Test
    void shouldFollowAVenueThatBeginsItsNumbersAgainUnannounced() throws Exception {
        try (MockVenue venue = new MockVenue();
                PlatformDriver client = new PlatformDriver(folder, settings(venue)).reconcile()) {
            for (int order = 1; order <= 9; order++) {
                venue.report(RUN + "-" + order, "150=0");
                client.expect("accepted " + order);
            }
            venue.session().disconnect("the week has ended", false);
            venue.session().getStore().reset();
            venue.report(RUN + "-1", FILL);
            assertThat(client.connect()).containsExactly("filled 1 E1 T 4 99 0");
        }
    }

    @Test
    void shouldSayWhenItCannotConnect() throws Exception {
        try (Socket notListening = new Socket();
                MockVenue venue = new MockVenue()) {
            notListening.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            final int port = notListening.getLocalPort();
            final String settings = settings(venue).replaceFirst("Port=\\d+", "Port=" + port);
            try (PlatformDriver client = new PlatformDriver(folder, settings)) {
                client.expect("disconnected cannot connect to 127.0.0.1:" + port);
            }
        }
    }

    @Test
    void shouldKeepASecondRunOffTheSession() throws Exception {
        try (MockVenue venue = new MockVenue();
                PlatformDriver client = new PlatformDriver(folder, settings(venue)).reconcile()) {
            assertThatThrownBy(() -> new PlatformDriver(folder, settings(venue)))
                    .hasMessageContaining("in use by another run");
            client.platform.send(StubOrderRequest.limit(1));
            assertThat(venue.take().getString(11)).isEqualTo(RUN + "-1");
        }
    }

    @Test
    void shouldSendNoLogonThatTheHookSplits() throws Exception {
        try (MockVenue venue = new MockVenue();
                PlatformDriver client = new PlatformDriver(
                        folder, settings(venue), logon -> logon.setString(553, "a\u0001141=Y"), Map.of())) {
            assertThat(client.await("failed")).endsWith("tag 553 holds the field separator");
            assertThat(venue.logons).isEmpty();
        }
    }

    @Test
    void shouldKeepSecretsOutOfTheStoreTheLogAndTheFeed() throws Exception {
        final String password = System.getenv("TEST_FIX_PASSWORD");
        try (MockVenue venue = new MockVenue()) {
            venue.refusing = true;
            final String settings = settings(venue)
                    + "Username=${TEST_FIX_USER}\nPassword=${TEST_FIX_PASSWORD}\nFileLogPath=" + folder.resolve("log");
            try (PlatformDriver client = new PlatformDriver(folder, settings)) {
                assertThat(client.await("failed")).isEqualTo("failed the logon failed 3 times: wrong password ***");
            }
            assertThat(MockVenue.body(venue.logons.get(0))).isEqualTo("35=A|98=0|108=30|553=trader-7|554=" + password);
        }
        final StringBuilder written = new StringBuilder();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                written.append(Files.readString(file, StandardCharsets.ISO_8859_1));
            }
        }
        assertThat(written).contains("554=***").doesNotContain(password, "trader-7");
    }

    @Test
    void shouldLogOnOverTlsOnlyToATrustedCertificateForTheRightHost() throws Exception {
        final Path right = certificate("right", "ip:127.0.0.1");
        final Path misnamed = certificate("misnamed", "dns:venue.invalid");
        try (MockVenue venue = secure(right);
                PlatformDriver client = new PlatformDriver(folder, trusting(venue, right)).reconcile()) {
            client.platform.send(StubOrderRequest.limit(1));
            assertThat(venue.take().getString(11)).isEqualTo(RUN + "-1");
        }
        try (MockVenue venue = secure(right);
                PlatformDriver client = new PlatformDriver(folder, settings(venue) + "SocketUseSSL=Y")) {
            assertThat(client.await("failed")).contains("is not trusted");
        }
        assertDistrusted(right, misnamed, "");
        assertDistrusted(misnamed, misnamed, "127.0.0.1 found");
    }

    private void assertDistrusted(Path shown, Path trusted, String why) throws Exception {
        try (MockVenue venue = secure(shown);
                PlatformDriver client = new PlatformDriver(folder, trusting(venue, trusted))) {
            assertThat(client.await("failed")).contains("the certificate of 127.0.0.1 is not trusted", why);
            assertThat(venue.logons).isEmpty();
        }
    }

    private Path certificate(String name, String host) throws Exception {
        final Path store = folder.resolve(name + ".p12");
        final Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=" + name,
                        "-ext",
                        "san=" + host,
                        "-keystore",
                        store.toString(),
                        "-storepass:env",
                        "TEST_FIX_STORE_PASSWORD")
                .start();
        assertThat(keytool.waitFor()).isZero();
        return store;
    }

    private static MockVenue secure(Path keys) throws Exception {
        return new MockVenue(
                "SocketUseSSL=Y",
                "SocketKeyStore=" + keys,
                "SocketKeyStorePassword=" + System.getenv("TEST_FIX_STORE_PASSWORD"));
    }

    private String trusting(MockVenue venue, Path store) {
        return settings(venue) + "SocketUseSSL=Y\nSocketTrustStore=" + store
                + "\nSocketTrustStorePassword=${TEST_FIX_STORE_PASSWORD}\n";
    }

    private String settings(MockVenue venue) {
        return venue.session(folder) + "Symbols=ABC\n";
    }
}

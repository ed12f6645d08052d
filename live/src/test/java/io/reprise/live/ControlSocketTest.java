package io.reprise.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Clients of the control socket that misbehave. */
class ControlSocketTest extends SocketFixture {
    private final List<SocketChannel> clients = new ArrayList<>();

    @AfterEach
    void closeClients() {
        CloseHelper.quietCloseAll(clients);
    }

    @Test
    void shouldTakeACommandPastClientsThatAreSilentOrDoNotRead() throws IOException {
        serve();
        RunningLive run = start().trading();
        for (int i = 0; i < 300; i++) {
            connect(i % 2 == 0 ? "" : "{\"do\": \"bu");
        }
        for (int i = 0; i < 6; i++) {
            connect("x".repeat(2_000_000));
        }
        connect("{\"" + "k".repeat(40_000) + "\": 1, \"do\": 1}").shutdownOutput();

        run.command("halt").awaitStatus(status -> status.get("halted").asBoolean());

        assertThat(run.values("Notice", "text")).containsExactly("{\"do\":\"halt\"}");
    }

    @Test
    void shouldRefuseHalfARequestAndOneThatIsTooLong() throws IOException {
        serve();
        RunningLive run = start().trading();

        assertThat(answerTo("{\"do\": \"ha")).startsWith("the run refuses it: not valid JSON");
        assertThat(answerTo("{\"do\": \"halt\"}" + " ".repeat(3_000_000))).contains("longer than the limit");
        assertThat(run.values("Notice", "text")).isEmpty();
    }

    private String answerTo(String request) throws IOException {
        return new String(
                Channels.newInputStream(connect(request).shutdownOutput()).readAllBytes(), UTF_8);
    }

    private SocketChannel connect(String opening) throws IOException {
        SocketChannel client = SocketChannel.open(UnixDomainSocketAddress.of(run().resolve("control/socket")));
        clients.add(client);
        Channels.newOutputStream(client).write(opening.getBytes(UTF_8));
        return client;
    }
}

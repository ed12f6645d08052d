package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.EndType;
import io.reprise.codecs.HeaderDecoder;
import io.reprise.codecs.HelloEncoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.live.internal.wire.FramedConnection;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

/** The handshake, and peers that are wrong or go away. */
class SocketProtocolTest extends SocketFixture {
    private static final String TOKEN = "made-up-t0ken";

    @Test
    void shouldCloseAConnectionThatSendsABadFrameAndHarmNothingElse() throws IOException {
        serve();
        RunningLive run = start().trading();
        byte[] unknownType = hello(FramedConnection.PROTOCOL, "R");
        unknownType[HeaderDecoder.templateIdEncodingOffset()] = 99;
        byte[] noise = new byte[1_000];
        new Random(1).nextBytes(noise);

        for (byte[] frame : List.of(
                withLength(FramedConnection.MAX_FRAME + 1),
                withLength(-1),
                withLength(Event.HEADER_LENGTH),
                unknownType,
                noise,
                hello(FramedConnection.PROTOCOL, "a\nb"),
                bytes(ControlEvents.stop(EndType.STOPPED)))) {
            assertThat(answerTo(frame)).doesNotContain("another client");
        }

        run.command("buy").awaitLog("filled 1").stop();
        assertThat(run.warnings()).isEmpty();
        assertThat(server.log())
                .filteredOn(line -> line.startsWith("closed a connection"))
                .hasSize(7);
    }

    @Test
    void shouldTellAClientOfAnotherVersionSo() throws IOException {
        serve();

        assertThat(answerTo(hello(2, "R"))).contains("it speaks protocol 2, and the server 1");
    }

    @Test
    void shouldKeepASecondClientWaitingUntilTheFirstHasGone() {
        serve();
        RunningLive first = start().trading();

        RunningLive second = start(folder.resolve("second"), tap(), live -> live);

        second.await(() -> second.warnings().toString().contains("the server has another client"));
        first.stop();
        second.trading().stop();
        assertThat(first.warnings()).isEmpty();
    }

    @Test
    void shouldRefuseAWrongTokenAndKeepTheRightOneSecret() throws IOException {
        serve(options -> endless().apply(options).token(TOKEN));

        assertThatThrownBy(start(run(), withToken(TOKEN + "!"), live -> live)::end)
                .hasMessageContaining("its token is wrong")
                .hasMessageNotContaining(TOKEN);
        RunningLive run =
                start(run(), withToken(TOKEN), live -> live.reports(true)).trading();
        run.stop();

        assertThat(server.log() + " " + run.warnings()).doesNotContain(TOKEN);
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                try (InputStream in = Files.newInputStream(file)) {
                    // The journal's file is sparse, and far longer than what it holds.
                    assertThat(new String(in.readNBytes(4 << 20), StandardCharsets.ISO_8859_1).contains(TOKEN))
                            .as("%s", file)
                            .isFalse();
                }
            }
        }
    }

    @Test
    void shouldTellOfALostConnectionRejectOrdersAndRefuseAnotherServer() {
        serve();
        RunningLive run = start().trading();
        int port = server.port();

        server.close();
        run.awaitState("disconnected").command("buy");
        serve(options -> endless().apply(options).port(port));

        assertThat(run.log())
                .contains("error disconnected")
                .anyMatch(line -> line.startsWith("rejected 1 NOT_TRADING"));
        assertThatThrownBy(run::end)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("it began with another server");
        assertThat(run.tap().orders).isZero();
    }

    @Test
    void shouldDropAServerThatSendsAnOversizedFrame() throws IOException {
        try (ServerSocket wrong = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            RunningLive run = start(
                    run(),
                    new FaultInjectingPlatform(new SocketPlatform("127.0.0.1", wrong.getLocalPort())),
                    live -> live);
            try (Socket socket = wrong.accept()) {
                socket.getOutputStream().write(withLength(Integer.MAX_VALUE));

                run.await(() -> run.warnings().toString().contains("a frame's length is not from"));
            }
        }
    }

    private FaultInjectingPlatform withToken(String token) {
        return new FaultInjectingPlatform(new SocketPlatform("127.0.0.1", server.port(), token));
    }

    /** All that the server says before it closes the connection. */
    private String answerTo(byte[] frame) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            socket.setSoTimeout(60_000);
            socket.getOutputStream().write(frame);
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
        }
    }

    private static byte[] withLength(int length) {
        return ByteBuffer.wrap(hello(FramedConnection.PROTOCOL, "R"))
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(HeaderDecoder.lengthEncodingOffset(), length)
                .array();
    }

    private static byte[] hello(int protocol, String run) {
        EventWriter writer = new EventWriter();
        HelloEncoder hello = writer.begin(new HelloEncoder(), EventWriter.room(run, ""));
        return bytes(writer.finish(hello.protocol(protocol).run(run).token(""), 0));
    }

    private static byte[] bytes(Event event) {
        byte[] bytes = new byte[event.length()];
        event.copyTo(new UnsafeBuffer(bytes), 0);
        return bytes;
    }
}

package io.reprise.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.backtest.Backtest;
import io.reprise.codecs.ConnectedDecoder;
import io.reprise.codecs.ConnectedEncoder;
import io.reprise.codecs.HeaderDecoder;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.ReduceOnlyDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.data.DataBuilder;
import io.reprise.data.MarketData;
import io.reprise.replay.StrategyCode;
import io.reprise.report.Summary;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A run in lockstep decides and fills as a backtest does. */
class LockstepTest extends SocketFixture {
    private static final MarketData FALLING = MarketData.bars("X", Duration.ofDays(1))
            .add("2024-01-02", 100, 100, 100, 100, 1000)
            .add("2024-01-03", 100, 100, 100, 100, 1000)
            .add("2024-01-04", 99, 99, 90, 90, 1000)
            .add("2024-01-05", 90, 90, 90, 90, 1000)
            .build();

    /** Buys 10, and then sends a reduce-only stop for all of them and sells 4. */
    public static final class Protects extends Strategy {
        private int bars;

        @Override
        protected void onNext() {
            if (++bars == 1) {
                instrument(0).buy(10);
            } else if (bars == 2) {
                instrument(0).toSell(10).stop(95).reduceOnly().send();
                instrument(0).sell(4);
            }
        }
    }

    /** Buys 10 of the second instrument at each interval. */
    public static final class Accumulates extends Strategy {
        @Override
        protected void onNext() {
            instrument(1).buy(10);
        }
    }

    @Test
    void shouldKeepAReduceOnlyOrderWithinThePositionThroughACrash() {
        final StrategyCode code = StrategyCode.of(Protects.class);
        final Path backtest = folder.resolve("backtest");
        final Summary expected = Backtest.of(code)
                .data(FALLING)
                .out(backtest)
                .reports(false)
                .run()
                .summary();
        serve(options -> options.data(FALLING).lockstep(true));

        final FaultInjectingPlatform crashing = tap();
        crashing.crashAfter = 2;
        assertThatThrownBy(start(run(), crashing, live -> live.strategy(code))::end)
                .hasMessage("crashed");
        final Summary summary =
                keep(new RunningLive(run(), tap(), live -> live)).end().summary();
        server.end();

        assertThat(server.fills())
                .containsExactly("1,X,buy,10,100,0", "3,X,sell,4,99,0", "2,X,sell,6,95,0")
                .isEqualTo(RunningServer.fillsIn(backtest));
        assertThat(summary.digest()).isEqualTo(expected.digest());
    }

    @Test
    void shouldKeepAReduceOnlyOrderWithinThePositionOnPaper() {
        serve(options -> options.data(FALLING).lockstep(true));

        start(live -> live.strategy(StrategyCode.of(Protects.class)).paper(true))
                .end();

        assertThat(RunningServer.fillsIn(run()))
                .containsExactly("1,X,buy,10,100,0", "3,X,sell,4,99,0", "2,X,sell,6,95,0");
    }

    @Test
    void shouldSendNothingNewToAServerThatDoesNotOfferToTakeIt() throws IOException {
        serve(options -> options.data(FALLING).lockstep(true));
        final Set<Integer> sent = ConcurrentHashMap.newKeySet();
        try (ServerSocket relay = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            final RunningLive live = start(
                    run(),
                    new FaultInjectingPlatform(new SocketPlatform("127.0.0.1", relay.getLocalPort())),
                    options -> options.strategy(StrategyCode.of(Protects.class)));
            try (Socket client = relay.accept();
                    Socket venue = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
                forward(client, venue, frame -> sent.add(frame.type()));
                forward(venue, client, frame -> {
                    if (frame.type() == ConnectedDecoder.TEMPLATE_ID) {
                        new ConnectedEncoder()
                                .wrap(frame.buffer(), Event.HEADER_LENGTH)
                                .features(RunHeader.ALL_FEATURES);
                    }
                });
                live.end();
            }
        }

        assertThat(sent).contains(NewOrderDecoder.TEMPLATE_ID).doesNotContain(ReduceOnlyDecoder.TEMPLATE_ID);
    }

    /** X has no bar on the 4th, when Y's fall passes the loss limit, and Y has none on the 8th. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shouldHaltAsABacktestDoesWhenOnlyAnotherInstrumentThanTheLeadHasABar(boolean paper) {
        final MarketData x = flat("X", "02", "03", "05", "08", "09").build();
        final MarketData y = flat("Y", "02", "03")
                .add("2024-01-04", 100, 100, 80, 80, 1000)
                .add("2024-01-05", 100, 100, 100, 100, 1000)
                .add("2024-01-09", 100, 100, 100, 100, 1000)
                .build();
        final StrategyCode code = StrategyCode.of(Accumulates.class);
        final Json config = Json.parse("{\"risk\": {\"maxLoss\": 100}}");
        final Summary expected = Backtest.of(code)
                .data(x)
                .data(y)
                .config(config)
                .out(folder.resolve("backtest"))
                .reports(false)
                .run()
                .summary();
        serve(options -> options.data(x).data(y).lockstep(true));

        final RunningLive live =
                start(options -> options.strategy(code).config(config).paper(paper));
        final Summary summary = live.end().summary();

        assertThat(live.values("HaltChanged", "time")).containsExactly("2024-01-04T23:59:59Z");
        assertThat(summary.digest()).isEqualTo(expected.digest());
    }

    private static DataBuilder.Bars flat(String symbol, String... days) {
        final DataBuilder.Bars bars = MarketData.bars(symbol, Duration.ofDays(1));
        List.of(days).forEach(day -> bars.add("2024-01-" + day, 100, 100, 100, 100, 1000));
        return bars;
    }

    /** Passes frames on until either socket closes. */
    private static void forward(Socket from, Socket to, Consumer<Event> visitor) {
        new Thread(() -> {
                    final byte[] frame = new byte[4096];
                    final UnsafeBuffer buffer = new UnsafeBuffer(frame);
                    try (to) {
                        to.setTcpNoDelay(true);
                        final InputStream in = from.getInputStream();
                        while (in.readNBytes(frame, 0, Event.HEADER_LENGTH) == Event.HEADER_LENGTH) {
                            final int length =
                                    buffer.getInt(HeaderDecoder.lengthEncodingOffset(), ByteOrder.LITTLE_ENDIAN);
                            in.readNBytes(frame, Event.HEADER_LENGTH, length - Event.HEADER_LENGTH);
                            visitor.accept(new Event().wrap(buffer, 0));
                            to.getOutputStream().write(frame, 0, length);
                        }
                    } catch (IOException closed) {
                        // The other direction has ended first.
                    }
                })
                .start();
    }
}

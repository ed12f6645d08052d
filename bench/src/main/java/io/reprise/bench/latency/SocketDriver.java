package io.reprise.bench.latency;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Platform;
import io.reprise.live.SocketPlatform;
import io.reprise.live.spi.LoopbackServer;
import io.reprise.live.spi.ServerSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;
import org.agrona.concurrent.YieldingIdleStrategy;
import org.jspecify.annotations.Nullable;

/**
 * Wire to wire: from when the strategy server is meant to play a quote, to when it has read the order from its socket.
 * The server, the client's reader and the engine each have a thread.
 */
final class SocketDriver implements Source {
    private static final int IN_FLIGHT = 1 << 20;

    /** The server moves its schedule after a long stall. Its clock is held this close to ours, so that it sees none. */
    private static final long MAX_SEEN_LAG = Times.SECOND / 100;

    private final AtomicLongArray causes = new AtomicLongArray(IN_FLIGHT);
    private final long[] intended = new long[IN_FLIGHT];
    private final LatencyRun measurement;
    private final Source data;

    private int requestsSent;
    private int requestsReceived;
    private long recordsRead;
    private long serverNanos;
    private volatile @Nullable RuntimeException failure;

    SocketDriver(LatencyRun measurement, Source data) {
        this.measurement = measurement;
        this.data = data;
    }

    void run(Config config, Path folder, Consumer<String> warnings) {
        final double rate = Times.SECOND / (measurement.schedule.period + 0.5);
        final ServerSettings setup = new ServerSettings(this, config, rate, 0, false, "", 1, folder, line -> {});
        try (LoopbackServer server = new LoopbackServer(setup, 0, this::clock, this::onRequestReceived)) {
            final Thread serving = new Thread(() -> serve(server), "reprise-server");
            serving.start();
            try {
                final Platform socket = new SocketPlatform("127.0.0.1", server.port());
                measurement.run.run(
                        new TimingPlatform(measurement.run, socket, this::onRequestSent),
                        new YieldingIdleStrategy(),
                        () -> failure != null,
                        warnings);
            } finally {
                server.stop();
                serving.join();
            }
        } catch (InterruptedException e) {
            throw new BadInputException("cannot measure over a socket: " + e, e);
        }
        if (failure != null) {
            throw failure;
        }
    }

    @Override
    public List<StreamInfo> streams() {
        return data.streams();
    }

    /** The server reads one record ahead, so it asks for the second just as it has played the first. */
    @Override
    public Cursor open(long from) {
        // The server also opens the data beforehand, to see that there is some.
        recordsRead = 0;
        final Cursor records = data.open(from);
        return new Cursor() {
            private long time;
            private long instant;

            @Override
            public @Nullable Event next() {
                if (recordsRead == 1) {
                    measurement.schedule.startAt(serverNanos);
                }
                if (recordsRead > 0) {
                    intended[(int) ((recordsRead - 1) % IN_FLIGHT)] = measurement.schedule.intended(instant);
                }
                final Event record = recordsRead < measurement.schedule.count ? records.next() : null;
                // The records of one instant are played together.
                if (record != null && record.time() != time) {
                    time = record.time();
                    instant = recordsRead;
                }
                measurement.beforeEvent(recordsRead++);
                return record;
            }

            @Override
            public void close() {
                records.close();
            }
        };
    }

    private long clock() {
        final long now = System.nanoTime();
        final boolean playing = recordsRead > 1 && recordsRead <= measurement.schedule.count;
        serverNanos = playing ? Math.min(now, measurement.schedule.intended(recordsRead) + MAX_SEEN_LAG) : now;
        return serverNanos;
    }

    private void serve(LoopbackServer server) {
        try {
            server.serve(true);
        } catch (RuntimeException e) {
            failure = e;
        }
    }

    private void onRequestSent(long cause, long taken, long handed) {
        causes.set(requestsSent++ & (IN_FLIGHT - 1), cause);
        measurement.recordService(cause, handed - taken);
    }

    private void onRequestReceived() {
        final long cause = causes.get(requestsReceived++ & (IN_FLIGHT - 1));
        if (cause != TimingPlatform.UNTIMED) {
            measurement.recordTotal(cause, System.nanoTime() - intended[(int) (cause % IN_FLIGHT)]);
        }
    }
}

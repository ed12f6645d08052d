package io.reprise.live;

import static java.util.Objects.requireNonNull;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.wire.Endpoint;
import io.reprise.live.internal.wire.SocketClient;
import io.reprise.live.internal.wire.Tcp;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The platform for a {@link StrategyServer}. It retries until it connects, and resumes after a disconnection. */
public final class SocketPlatform implements Platform {
    private static final long MEMORY_WAIT = Times.SECOND / 10;
    private static final long GOODBYE_WAIT = 2 * Times.SECOND;
    private static final long CLOSE_MILLIS = 5_000;

    private final String host;
    private final int port;
    private final String token;
    private @Nullable RunDetails details;
    private @Nullable SocketClient client;
    private @Nullable Thread thread;
    private volatile boolean closed;

    public SocketPlatform(String host, int port) {
        this(host, port, "");
    }

    /** @param token what the server was given, if it asks for one. It is sent in the clear, and never journaled */
    public SocketPlatform(String host, int port, String token) {
        if (host.isBlank() || port < 1 || port > 65_535) {
            throw new BadInputException(
                    "\"" + host + ":" + port + "\" is not an address; give a host, and a port from 1 to 65535");
        }
        this.host = host;
        this.port = port;
        this.token = token;
    }

    @Override
    public void prepare(RunDetails run) {
        details = run;
    }

    @Override
    public void start(RunInfo run, Feed feed) {
        final Endpoint endpoint = new Tcp.Connector(host, port);
        final SocketClient started = new SocketClient(endpoint, host + ":" + port, token, System::nanoTime);
        if (details != null) {
            started.prepare(details);
        }
        started.start(run, feed);
        client = started;
        thread = new Thread(() -> read(started, endpoint, feed), "reprise-socket");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void subscribe(List<Subscription> subscriptions) {
        requireNonNull(client).subscribe(subscriptions);
    }

    @Override
    public void send(OrderRequest order) {
        requireNonNull(client).send(order);
    }

    @Override
    public void cancel(OrderRequest order) {
        requireNonNull(client).cancel(order);
    }

    @Override
    public void replace(OrderRequest order) {
        requireNonNull(client).replace(order);
    }

    @Override
    public void inquire(OrderRequest order) {
        requireNonNull(client).inquire(order);
    }

    @Override
    public void requestAccount() {
        requireNonNull(client).requestAccount();
    }

    @Override
    public boolean requestOpenOrders() {
        return requireNonNull(client).requestOpenOrders();
    }

    @Override
    public void close() {
        closed = true;
        try {
            if (thread != null) {
                thread.join(CLOSE_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void read(SocketClient reader, Endpoint endpoint, Feed feed) {
        try (endpoint;
                reader) {
            boolean lostFrame = false;
            while (!closed) {
                try {
                    if (lostFrame) {
                        // A new connection goes on after the last frame that was passed on.
                        reader.close();
                        feed.disconnected("there was no memory to read from " + host + ":" + port);
                    }
                    lostFrame = true;
                    final boolean busy = reader.poll();
                    lostFrame = false;
                    if (!busy) {
                        endpoint.await();
                    }
                } catch (OutOfMemoryError e) {
                    // The strategy is about to fail too, and this thread must then carry its cancels.
                    LockSupport.parkNanos(MEMORY_WAIT);
                }
            }
            final long since = System.nanoTime();
            while (reader.isSayingGoodbye() && System.nanoTime() - since < GOODBYE_WAIT) {
                step(reader, endpoint);
            }
        } catch (RuntimeException | Error fault) {
            feed.failed("the connection to " + host + ":" + port + " failed: " + fault);
        }
    }

    private static void step(SocketClient reader, Endpoint endpoint) {
        if (!reader.poll()) {
            endpoint.await();
        }
    }
}

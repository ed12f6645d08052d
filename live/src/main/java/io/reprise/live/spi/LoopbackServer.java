package io.reprise.live.spi;

import io.reprise.core.BadInputException;
import io.reprise.live.Holdings;
import io.reprise.live.internal.server.SocketServer;
import io.reprise.live.internal.wire.Tcp;
import java.io.IOException;
import org.agrona.CloseHelper;
import org.agrona.concurrent.NanoClock;

/** The strategy server on a port of 127.0.0.1. */
public final class LoopbackServer implements AutoCloseable {
    private final Tcp.Listener listener;
    private final SocketServer server;

    /**
     * Listens, and makes the server's folder.
     *
     * @param port 0 for any that is free
     * @param ticks nanoseconds that never step back, by which the data is paced
     * @param onRequest runs as each order, cancel or replace has been read
     */
    public LoopbackServer(ServerSettings settings, int port, NanoClock ticks, Runnable onRequest) {
        settings.requireServable();
        try {
            listener = new Tcp.Listener(port);
        } catch (IOException e) {
            throw new BadInputException(
                    "cannot listen on port " + port + ": " + e.getMessage() + "; give another with --port", e);
        }
        try {
            settings.createFolder();
            server = new SocketServer(settings, listener, ticks);
        } catch (RuntimeException e) {
            listener.close();
            throw e;
        }
        server.onRequest(onRequest);
    }

    public int port() {
        return listener.port();
    }

    /**
     * Serves on the calling thread until the data has ended and every run has finished, or the thread is interrupted.
     *
     * @param spin whether to yield, and not to sleep, while there is nothing to do
     * @return the account at the end
     */
    @SuppressWarnings("ThreadPriorityCheck") // Yielding only lets the other threads have a core.
    public Holdings serve(boolean spin) {
        while (!server.isOver() && !Thread.currentThread().isInterrupted()) {
            if (server.step()) {
                continue;
            }
            if (spin) {
                Thread.yield();
            } else {
                listener.await();
            }
        }
        return server.holdings();
    }

    /** From any thread. */
    public void stop() {
        server.stop();
    }

    @Override
    public void close() {
        CloseHelper.closeAll(server, listener);
    }
}

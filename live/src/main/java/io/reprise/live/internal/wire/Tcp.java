package io.reprise.live.internal.wire;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.channels.ByteChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** The client and server endpoints on TCP. Each is used by one thread. */
public abstract class Tcp implements Endpoint {
    private static final int CONNECT_MILLIS = 2_000;

    private final long awaitMillis;
    final Selector selector;

    private Tcp(long awaitMillis) {
        this.awaitMillis = awaitMillis;
        try {
            selector = Selector.open();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void await() {
        try {
            selector.select(key -> {}, awaitMillis);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        CloseHelper.quietClose(selector);
    }

    final ByteChannel register(SocketChannel channel) throws IOException {
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
        channel.register(selector, SelectionKey.OP_READ);
        return channel;
    }

    /** Connects to a server. */
    public static final class Connector extends Tcp {
        private final String host;
        private final int port;

        public Connector(String host, int port) {
            super(10);
            this.host = host;
            this.port = port;
        }

        @Override
        public ByteChannel next() throws IOException {
            final SocketChannel channel = SocketChannel.open();
            try {
                channel.socket().connect(new InetSocketAddress(host, port), CONNECT_MILLIS);
                return register(channel);
            } catch (IOException e) {
                channel.close();
                throw e instanceof UnknownHostException ? new IOException("the host is unknown", e) : e;
            }
        }
    }

    /** Listens on 127.0.0.1, and nowhere else. */
    public static final class Listener extends Tcp {
        private final ServerSocketChannel socket;

        /** @param port 0 for any that is free */
        public Listener(int port) throws IOException {
            super(1);
            socket = ServerSocketChannel.open(StandardProtocolFamily.INET);
            try {
                socket.setOption(StandardSocketOptions.SO_REUSEADDR, true)
                        .bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port))
                        .configureBlocking(false)
                        .register(selector, SelectionKey.OP_ACCEPT);
            } catch (IOException e) {
                close();
                throw e;
            }
        }

        public int port() {
            return socket.socket().getLocalPort();
        }

        @Override
        public @Nullable ByteChannel next() throws IOException {
            // The server calls this in its loop, and accept() allocates even when no client is waiting.
            if (selector.selectNow(key -> {}) == 0) {
                return null;
            }
            final SocketChannel channel = socket.accept();
            return channel == null ? null : register(channel);
        }

        @Override
        public void close() {
            CloseHelper.quietClose(socket);
            super.close();
        }
    }
}

package io.reprise.live.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * The connections of a control socket whose requests are still arriving. One thread reads them all and waits for none, so a
 * client that falls silent holds up no other. If too many wait, or they have sent too much, the oldest is dropped.
 */
final class ControlClients implements AutoCloseable {
    /** The longest request. A character takes up to three bytes. */
    static final int MAX_BYTES = 3 * Json.MAX_LENGTH;

    private static final int MAX_WAITING = 128;
    private static final int MAX_WAITING_BYTES = 4 * MAX_BYTES;

    private final Map<SocketChannel, ByteArrayOutputStream> waiting = new LinkedHashMap<>();
    private final ByteBuffer block = ByteBuffer.allocate(1 << 16);
    private final ServerSocketChannel socket;
    private final Selector selector;

    /**
     * All that a client sent before it closed its side. The taker closes the channel, which does not block.
     *
     * @param text null if it was too long
     */
    record Request(SocketChannel channel, @Nullable String text) {}

    ControlClients(ServerSocketChannel socket) throws IOException {
        this.socket = socket;
        selector = Selector.open();
        socket.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
    }

    /** Waits until there is something to do or {@link #wakeUp} is called, and gives a request if that completed one. */
    @Nullable
    Request poll() throws IOException {
        if (selector.selectedKeys().isEmpty()) {
            selector.select();
        }
        final Iterator<SelectionKey> ready = selector.selectedKeys().iterator();
        if (!ready.hasNext()) {
            return null;
        }
        final SelectionKey key = ready.next();
        ready.remove();
        if (key.channel() instanceof SocketChannel client) {
            return key.isValid() ? read(client, key) : null;
        }
        accept();
        return null;
    }

    /** From any thread. */
    void wakeUp() {
        selector.wakeup();
    }

    @Override
    public void close() {
        CloseHelper.quietCloseAll(waiting.keySet());
        CloseHelper.quietClose(selector);
    }

    private void accept() throws IOException {
        final SocketChannel client = socket.accept();
        if (client != null) {
            waiting.put(client, new ByteArrayOutputStream());
            client.configureBlocking(false).register(selector, SelectionKey.OP_READ);
            dropOldest();
        }
    }

    private @Nullable Request read(SocketChannel client, SelectionKey key) {
        final ByteArrayOutputStream received = requireNonNull(waiting.get(client));
        final int count;
        try {
            count = client.read(block.clear());
        } catch (IOException clientLeft) {
            drop(client);
            return null;
        }
        if (count >= 0) {
            // The rest of a request that is too long is read and thrown away, so that its sender can hear the refusal.
            received.write(block.array(), 0, Math.min(count, MAX_BYTES + 1 - received.size()));
            dropOldest();
            return null;
        }
        key.cancel();
        waiting.remove(client);
        return new Request(client, received.size() > MAX_BYTES ? null : received.toString(UTF_8));
    }

    private void dropOldest() {
        while (waiting.size() > MAX_WAITING
                || waiting.values().stream()
                                .mapToInt(ByteArrayOutputStream::size)
                                .sum()
                        > MAX_WAITING_BYTES) {
            drop(waiting.keySet().iterator().next());
        }
    }

    private void drop(SocketChannel client) {
        waiting.remove(client);
        CloseHelper.quietClose(client);
    }
}

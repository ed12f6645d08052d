package io.reprise.bench.latency;

import io.reprise.core.spi.event.Event;
import io.reprise.live.internal.wire.Endpoint;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** A server's endpoint that says when an order, a cancel or a replace has been read whole from its connection. */
record RequestTap(Endpoint listener, Runnable onRequest) implements Endpoint {
    @Override
    public @Nullable ByteChannel next() throws IOException {
        final ByteChannel channel = listener.next();
        return channel == null ? null : new Tapped(channel, onRequest);
    }

    @Override
    public void await() {
        listener.await();
    }

    @Override
    public void close() {
        listener.close();
    }

    private static final class Tapped implements ByteChannel {
        private final UnsafeBuffer header = new UnsafeBuffer(new byte[Event.HEADER_LENGTH]);
        private final Event frame = new Event();
        private final ByteChannel channel;
        private final Runnable onRequest;
        private int seen;

        Tapped(ByteChannel channel, Runnable onRequest) {
            this.channel = channel;
            this.onRequest = onRequest;
        }

        @Override
        public int read(ByteBuffer into) throws IOException {
            final int start = into.position();
            final int count = channel.read(into);
            for (int at = start; at < into.position(); at++) {
                if (seen < Event.HEADER_LENGTH) {
                    header.putByte(seen, into.get(at));
                }
                if (++seen >= Event.HEADER_LENGTH
                        && seen == frame.wrap(header, 0).length()) {
                    seen = 0;
                    if (frame.isDecision()) {
                        onRequest.run();
                    }
                }
            }
            return count;
        }

        @Override
        public int write(ByteBuffer from) throws IOException {
            return channel.write(from);
        }

        @Override
        public boolean isOpen() {
            return channel.isOpen();
        }

        @Override
        public void close() throws IOException {
            channel.close();
        }
    }
}

package io.reprise.live.internal.wire;

import java.io.IOException;
import java.nio.channels.ByteChannel;
import org.jspecify.annotations.Nullable;

/** A source of connections: either a listening socket, or a client that connects to one. */
public interface Endpoint extends AutoCloseable {
    /** A new connection, whose reads and writes never block; or null if there is none yet. */
    @Nullable
    ByteChannel next() throws IOException;

    /** Waits a moment, or until a connection has something to read. */
    void await();

    @Override
    void close();
}

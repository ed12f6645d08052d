package io.reprise.live.internal.wire;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.HeaderDecoder;
import io.reprise.codecs.HeaderEncoder;
import io.reprise.codecs.HeartbeatDecoder;
import io.reprise.codecs.HeartbeatEncoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.feed.LiveMessages;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ByteChannel;
import org.agrona.CloseHelper;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** One connection's frames and heartbeats. One thread reads; any may write, and none waits for the peer. */
public final class FramedConnection implements AutoCloseable {
    public static final int PROTOCOL = 1;

    /** Among the features in {@code Connected}: the server takes {@code ReduceOnly}, at which an earlier one would hang up. */
    public static final long TAKES_REDUCE_ONLY = 1 << 6;

    /** Likewise: the server takes {@code LastOrderRequest}, and then a subscription that differs from the run's last. */
    public static final long TAKES_SUCCESSORS = 1 << 7;

    /** Likewise: the server takes {@code OpenOrdersRequest}. */
    public static final long LISTS_OPEN_ORDERS = 1 << 8;

    /**
     * Added to the protocol in {@code Hello} by a run that shares its account. An earlier server would cancel the other run's
     * orders, and this makes it refuse the client as one of another release.
     */
    public static final int SHARES_ACCOUNT = 1 << 16;

    public static final int MAX_FRAME = 2 << 20;

    private static final int INITIAL_BYTES = 4 << 10;
    private static final int MAX_UNSENT = 16 << 20;
    private static final long HEARTBEAT_INTERVAL = Times.SECOND;
    private static final long READ_TIMEOUT = 10 * Times.SECOND;

    private final FrameValidator validator = new FrameValidator();
    private final Event heartbeat = LiveMessages.withoutFields(new HeartbeatEncoder());
    private final UnsafeBuffer frameBytes = new UnsafeBuffer(0, 0);
    private final Event frame = new Event();
    private final HeaderEncoder header = new HeaderEncoder();
    private final ByteChannel channel;
    private ByteBuffer in =
            ByteBuffer.allocate(INITIAL_BYTES).order(ByteOrder.LITTLE_ENDIAN).limit(0);
    private ByteBuffer out = ByteBuffer.allocate(INITIAL_BYTES);
    private long lastReadAt;
    private long lastHeartbeatAt;
    private volatile @Nullable IOException writeFailure;

    public FramedConnection(ByteChannel channel, long ticks) {
        this.channel = channel;
        lastReadAt = ticks;
        lastHeartbeatAt = ticks;
    }

    /** Whether the protocol of a {@code Hello} is this release's. */
    public static boolean speaks(int protocol) {
        return (protocol & ~SHARES_ACCOUNT) == PROTOCOL;
    }

    /**
     * The next frame, valid until the next call; or null if none has come. It also keeps the connection alive.
     *
     * @throws IOException if the connection is closed, broken or silent, or the frame is not valid
     */
    public @Nullable Event read(long ticks) throws IOException {
        if (ticks - lastHeartbeatAt >= HEARTBEAT_INTERVAL) {
            lastHeartbeatAt = ticks;
            write(heartbeat);
        }
        while (true) {
            final int length = lengthWanted();
            if (in.remaining() < length) {
                if (!fill(length, ticks)) {
                    return null;
                }
            } else if (take(length).type() != HeartbeatDecoder.TEMPLATE_ID) {
                return frame;
            }
        }
    }

    /** Adds a frame to those that {@link #flush} sends. After a failure, which {@link #read} reports, it drops them all. */
    public synchronized void write(Event event) {
        if (writeFailure != null) {
            return;
        }
        if (out.remaining() < event.length()) {
            if (out.position() > MAX_UNSENT) {
                writeFailure = new IOException("the other side has stopped reading");
                return;
            }
            out = ByteBuffer.allocate(2 * (out.position() + event.length())).put(out.flip());
        }
        event.buffer().getBytes(event.offset(), out.array(), out.position(), event.length());
        out.position(out.position() + event.length());
    }

    /** Sends what the socket will take, and says how many bytes are left. */
    public synchronized int flush() {
        if (out.position() > 0 && writeFailure == null) {
            try {
                channel.write(out.flip());
            } catch (IOException e) {
                writeFailure = e;
            }
            out.compact();
        }
        return out.position();
    }

    public void send(Event event) {
        write(event);
        flush();
    }

    @Override
    public void close() {
        CloseHelper.quietClose(channel);
    }

    private int lengthWanted() throws IOException {
        if (in.remaining() < Event.HEADER_LENGTH) {
            return Event.HEADER_LENGTH;
        }
        final int length = in.getInt(in.position() + HeaderDecoder.lengthEncodingOffset());
        if (length < Event.HEADER_LENGTH || length > MAX_FRAME) {
            throw new IOException(
                    "a frame's length is not from " + Event.HEADER_LENGTH + " to " + MAX_FRAME + " bytes");
        }
        return length;
    }

    private boolean fill(int length, long ticks) throws IOException {
        in = in.capacity() >= length
                ? in.compact()
                : ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN).put(in);
        final int read = channel.read(in);
        in.flip();
        if (read > 0) {
            lastReadAt = ticks;
            return true;
        }
        final IOException failure = writeFailure;
        if (read < 0 || failure != null) {
            throw read < 0 ? new IOException("the other side closed the connection") : requireNonNull(failure);
        }
        if (ticks - lastReadAt > READ_TIMEOUT) {
            throw new IOException("nothing has been heard for " + READ_TIMEOUT / Times.SECOND + " s");
        }
        return false;
    }

    private Event take(int length) throws IOException {
        frameBytes.wrap(in.array(), in.position(), length);
        in.position(in.position() + length);
        if (!validator.isValid(frame.wrap(frameBytes, 0))) {
            throw new IOException("a frame of type " + frame.type() + " is not valid");
        }
        // A valid frame has this release's layout, so neither a newer version nor a flag may reach the journal with it.
        header.wrap(frameBytes, 0).version(Math.min(frame.version(), HeaderEncoder.SCHEMA_VERSION));
        return frame;
    }
}

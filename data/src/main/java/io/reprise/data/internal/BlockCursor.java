package io.reprise.data.internal;

import io.reprise.core.spi.event.ArrayBuffer;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Reads records a block at a time. Each block is copied into this cursor's own buffer. */
public abstract class BlockCursor implements Cursor {
    /** A block ends with the record that takes it to this size: small enough to stay in the processor's cache. */
    public static final int BLOCK_BYTES = 16 << 10;

    private final UnsafeBuffer buffer = new ArrayBuffer(0);
    private final Event event = new Event();
    private int left;

    @Override
    public final @Nullable Event next() {
        if (left > 0) {
            event.advance();
        } else {
            left = fill();
            if (left == 0) {
                return null;
            }
            event.wrap(buffer, 0);
        }
        left -= event.length();
        return event;
    }

    /** Puts the next block at the start of {@link #block}, and returns its length: 0 if there are no more. */
    protected abstract int fill();

    protected final byte[] block(int length) {
        if (buffer.capacity() < length) {
            buffer.wrap(new byte[length + length / 8]);
        }
        return buffer.byteArray();
    }
}

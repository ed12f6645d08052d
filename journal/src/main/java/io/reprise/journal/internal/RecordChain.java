package io.reprise.journal.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * The hash that a mark carries. Each record's bytes are folded into the hash of those before it, so it does not depend
 * on how records are grouped or stored. Snapshots and segments keep it, so it never changes.
 */
public final class RecordChain {
    /** The hash of no records. */
    public static final long EMPTY = 0;

    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, LITTLE_ENDIAN);
    private static final int STEP = 2 * Long.BYTES;
    private static final long LEFT = 0x9E37_79B9_7F4A_7C15L;
    private static final long RIGHT = 0xC2B2_AE3D_27D4_EB4FL;

    private RecordChain() {}

    /** A record is longer than a step, and holds its own length, so the last step may overlap the one before. */
    public static long add(long hash, byte[] bytes, int offset, int length) {
        final int last = offset + length - STEP;
        long chain = hash;
        for (int at = offset; at < last; at += STEP) {
            chain = fold(chain, bytes, at);
        }
        return fold(chain, bytes, last);
    }

    private static long fold(long hash, byte[] bytes, int at) {
        final long left = (long) LONGS.get(bytes, at) ^ LEFT;
        final long right = (long) LONGS.get(bytes, at + Long.BYTES) ^ RIGHT ^ hash;
        return (left * right ^ Math.multiplyHigh(left, right)) + hash;
    }
}

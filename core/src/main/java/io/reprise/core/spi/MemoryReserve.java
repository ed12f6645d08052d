package io.reprise.core.spi;

import org.jspecify.annotations.Nullable;

/**
 * Heap that is set aside, so that a run can still cancel its orders and say what happened when its strategy holds all the
 * rest. It is given up in two halves, since {@code onEnd} runs after a failure and may use up the first.
 */
public final class MemoryReserve {
    private static final long USUAL_HALF = 16L << 20;
    private static final byte[] @Nullable [] HALVES = new byte[2][];

    private MemoryReserve() {}

    /** Sets it aside for the whole JVM, unless that has been done or there is no room for it. */
    public static synchronized void hold() {
        final long heap = Runtime.getRuntime().maxMemory();
        // A collector reuses only whole regions, each of which may be a thousandth of a large heap.
        final long half = Math.max(Math.min(heap / 16, USUAL_HALF), Math.min(heap / 512, 4 * USUAL_HALF));
        try {
            for (int i = 0; i < HALVES.length; i++) {
                if (HALVES[i] == null) {
                    HALVES[i] = new byte[(int) half];
                }
            }
        } catch (OutOfMemoryError noRoom) {
            // The run may still fit in what is left.
        }
    }

    /** Gives up a half if this is a lack of memory. It allocates nothing, so it comes first where a fault is caught. */
    public static void releaseFor(@Nullable Throwable fault) {
        if (fault instanceof OutOfMemoryError) {
            releaseHalf();
        }
    }

    private static synchronized void releaseHalf() {
        HALVES[HALVES[0] != null ? 0 : 1] = null;
    }
}

package io.reprise.core.internal.state;

import org.jspecify.annotations.Nullable;

/**
 * One object of a saved state, matched to today's code.
 *
 * @param opening the object that it is laid over, or null if it must be made
 * @param slots the place in its shape of each of {@code fields}
 * @param fields each a {@linkplain Values value} or a {@link Reference}, as its parts are
 * @param parts null if none were saved
 */
@SuppressWarnings("ArrayRecordComponent")
record SavedObject(Shape shape, @Nullable Node opening, int[] slots, Object[] fields, Object @Nullable [] parts) {
    /** To the saved object with that number. */
    record Reference(int number) {}
}

/** Looks into a replay without changing it: its state, the strategy's fields, and what sent each order. */
@org.jspecify.annotations.NullMarked
package io.reprise.replay.internal.inspect;

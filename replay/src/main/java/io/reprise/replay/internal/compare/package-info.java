/** Pairs two runs' orders, and accounts for the difference in their profit. */
@org.jspecify.annotations.NullMarked
package io.reprise.replay.internal.compare;

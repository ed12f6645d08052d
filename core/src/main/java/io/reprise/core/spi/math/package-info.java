/** Exact decimal arithmetic on scaled {@code long}s. */
@org.jspecify.annotations.NullMarked
package io.reprise.core.spi.math;

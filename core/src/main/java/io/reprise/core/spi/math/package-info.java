/** Exact decimal arithmetic on scaled {@code long}s. */
@NullMarked
package io.reprise.core.spi.math;

import org.jspecify.annotations.NullMarked;

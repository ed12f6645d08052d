/** Parses rows by their layout, sorts them, and turns them into bars, ticks, depth and series. */
@NullMarked
package io.reprise.data.internal.rows;

import org.jspecify.annotations.NullMarked;

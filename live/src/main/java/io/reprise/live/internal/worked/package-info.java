/** Works the kinds of order that a venue lacks, from market and limit orders. */
@org.jspecify.annotations.NullMarked
package io.reprise.live.internal.worked;

/** The arithmetic of indicators, knowing nothing of the graph: each takes one record at a time, and gives NaN until it has had enough. */
@org.jspecify.annotations.NullMarked
package io.reprise.core.internal.series.indicator;

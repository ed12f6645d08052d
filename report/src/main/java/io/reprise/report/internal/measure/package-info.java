/** Turns records into trades, an equity curve and metrics. Nothing here grows with the number of records. */
@org.jspecify.annotations.NullMarked
package io.reprise.report.internal.measure;

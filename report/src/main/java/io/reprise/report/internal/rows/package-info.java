/** The report's files that only grow, a row at a time. */
@org.jspecify.annotations.NullMarked
package io.reprise.report.internal.rows;

/** Finds the reasons to doubt a run's result, in the pass that measures it. */
@org.jspecify.annotations.NullMarked
package io.reprise.report.internal.warning;

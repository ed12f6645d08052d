/** Saves a live run's report part-way, and goes on from there. */
@org.jspecify.annotations.NullMarked
package io.reprise.report.internal.progress;

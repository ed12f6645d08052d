/** Reads a run's journal as JSON, without running its strategy. */
@org.jspecify.annotations.NullMarked
package io.reprise.journal;

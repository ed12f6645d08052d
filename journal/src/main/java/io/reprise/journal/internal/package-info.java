/** The event log on Chronicle Queue: its format, its one writer, and its readers. */
@org.jspecify.annotations.NullMarked
package io.reprise.journal.internal;

/** The pass that makes a run's files, with its corrections of a live run's fills. */
@org.jspecify.annotations.NullMarked
package io.reprise.report.internal;

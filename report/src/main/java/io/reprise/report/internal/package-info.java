/** Corrects a live run's fills, and writes the files of fills and orders. */
@org.jspecify.annotations.NullMarked
package io.reprise.report.internal;

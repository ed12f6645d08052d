/** Corrects a live run's fills, and writes the files of fills and orders. */
@NullMarked
package io.reprise.report.internal;

import org.jspecify.annotations.NullMarked;

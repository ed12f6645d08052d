/** Makes a run's metrics and files from its records. */
@NullMarked
package io.reprise.report.spi;

import org.jspecify.annotations.NullMarked;

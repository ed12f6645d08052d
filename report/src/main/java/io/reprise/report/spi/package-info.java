/** Makes a run's metrics and files from its records. */
@org.jspecify.annotations.NullMarked
package io.reprise.report.spi;

/** The run's instruments and streams, as the strategy sees them. */
@org.jspecify.annotations.NullMarked
package io.reprise.core.internal.instrument;

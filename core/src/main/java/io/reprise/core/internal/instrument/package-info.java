/** The run's instruments and streams, as the strategy sees them. */
@NullMarked
package io.reprise.core.internal.instrument;

import org.jspecify.annotations.NullMarked;

/** Nanosecond times, zones and trading sessions, without allocation. */
@NullMarked
package io.reprise.core.spi.time;

import org.jspecify.annotations.NullMarked;

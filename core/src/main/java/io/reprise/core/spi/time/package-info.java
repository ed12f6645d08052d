/** Nanosecond times, zones and trading sessions, without allocation. */
@org.jspecify.annotations.NullMarked
package io.reprise.core.spi.time;

/** What mock venues and the latency benchmark need of a live run beyond its public API. */
@org.jspecify.annotations.NullMarked
package io.reprise.live.spi;

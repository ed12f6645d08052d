/** What mock venues and the latency benchmark need of a live run beyond its public API. */
@NullMarked
package io.reprise.live.spi;

import org.jspecify.annotations.NullMarked;

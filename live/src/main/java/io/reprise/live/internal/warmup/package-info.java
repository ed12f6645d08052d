/** The real live pipeline with no venue behind it: to warm the compiler before a run, and to measure latency. */
@NullMarked
package io.reprise.live.internal.warmup;

import org.jspecify.annotations.NullMarked;

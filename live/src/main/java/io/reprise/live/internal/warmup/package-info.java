/** The real live pipeline with no venue behind it: to warm the compiler before a run, and to measure latency. */
@org.jspecify.annotations.NullMarked
package io.reprise.live.internal.warmup;

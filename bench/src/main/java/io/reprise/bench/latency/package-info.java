/** Tick to order through the live path, beside the floor of its libraries and the machine's own jitter. */
@org.jspecify.annotations.NullMarked
package io.reprise.bench.latency;

/** Benchmarks. Each figure is a ratio to a peer or a floor that was measured beside it, in the same run. */
@org.jspecify.annotations.NullMarked
package io.reprise.bench;

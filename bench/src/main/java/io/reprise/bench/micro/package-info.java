/** JMH benchmarks of each step on the hot path. */
@org.jspecify.annotations.NullMarked
package io.reprise.bench.micro;

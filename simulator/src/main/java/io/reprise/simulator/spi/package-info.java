/** The loop that drives the simulated venue, for backtests, paper runs and servers. */
@org.jspecify.annotations.NullMarked
package io.reprise.simulator.spi;

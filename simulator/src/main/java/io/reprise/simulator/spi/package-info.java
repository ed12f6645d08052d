/** The loop that drives the simulated venue, for backtests, paper runs and servers. */
@NullMarked
package io.reprise.simulator.spi;

import org.jspecify.annotations.NullMarked;

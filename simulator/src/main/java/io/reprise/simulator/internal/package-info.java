/** The simulated venue: it matches orders against bars, quotes, trades and depth, and reports as a real one would. */
@org.jspecify.annotations.NullMarked
package io.reprise.simulator.internal;

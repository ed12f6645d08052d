/** The simulated venue: it matches orders against bars, quotes, trades and depth, and reports as a real one would. */
@NullMarked
package io.reprise.simulator.internal;

import org.jspecify.annotations.NullMarked;

/** Runs a strategy on past data, against a simulated venue. Begin with {@link io.reprise.backtest.Backtest}. */
@org.jspecify.annotations.NullMarked
package io.reprise.backtest;

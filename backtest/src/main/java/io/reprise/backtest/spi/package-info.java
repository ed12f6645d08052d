/** What the command line, Spark and the benchmarks need of a backtest beyond its public API. */
@org.jspecify.annotations.NullMarked
package io.reprise.backtest.spi;

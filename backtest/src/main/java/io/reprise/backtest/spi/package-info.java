/** What the command line, Spark and the benchmarks need of a backtest beyond its public API. */
@NullMarked
package io.reprise.backtest.spi;

import org.jspecify.annotations.NullMarked;

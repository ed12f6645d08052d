/** Many backtests on one copy of the data: the grid, the workers, the checkpoint, and what is made of the rows. */
@org.jspecify.annotations.NullMarked
package io.reprise.backtest.internal.sweep;

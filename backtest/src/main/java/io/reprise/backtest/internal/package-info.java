/** The threads, order of events and folder of a backtest. */
@org.jspecify.annotations.NullMarked
package io.reprise.backtest.internal;

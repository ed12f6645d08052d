package io.reprise.backtest.spi;

import java.io.Serializable;

/**
 * One run of a {@link SweepJob}.
 *
 * @param arguments those that vary, as a JSON object
 * @param from when the data begins; {@code tradeFrom} ends the warm-up, and {@code to} the run
 */
public record SweepTask(String arguments, long from, long tradeFrom, long to) implements Serializable {}

/** The verifier that replay and recovery share, and the code behind a {@code StrategyCode}. */
@NullMarked
package io.reprise.replay.spi;

import org.jspecify.annotations.NullMarked;

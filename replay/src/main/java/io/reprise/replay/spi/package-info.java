/** The verifier that replay and recovery share, and the code behind a {@code StrategyCode}. */
@org.jspecify.annotations.NullMarked
package io.reprise.replay.spi;

/** The engine thread: the ring that feeds it, the sequencer, and the processor that runs the strategy. */
@org.jspecify.annotations.NullMarked
package io.reprise.core.spi.engine;

/** The engine thread: the ring that feeds it, the sequencer, and the processor that runs the strategy. */
@NullMarked
package io.reprise.core.spi.engine;

import org.jspecify.annotations.NullMarked;

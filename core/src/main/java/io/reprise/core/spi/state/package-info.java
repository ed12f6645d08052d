/** Saving and restoring the state of a run, with no code in the classes that hold it. */
@org.jspecify.annotations.NullMarked
package io.reprise.core.spi.state;

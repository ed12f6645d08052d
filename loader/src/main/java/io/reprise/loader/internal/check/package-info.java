/** The determinism check: finds, in a strategy's bytecode, what could make a replay differ from its run. */
@org.jspecify.annotations.NullMarked
package io.reprise.loader.internal.check;

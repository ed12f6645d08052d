/** The determinism check: finds, in a strategy's bytecode, what could make a replay differ from its run. */
@NullMarked
package io.reprise.loader.internal.check;

import org.jspecify.annotations.NullMarked;

/** A strategy's code as files: gathered, compiled, hashed, kept in a run's folder, and loaded from there. */
@NullMarked
package io.reprise.loader.spi;

import org.jspecify.annotations.NullMarked;

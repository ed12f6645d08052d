/** A strategy's code as files: gathered, compiled, hashed, kept in a run's folder, and loaded from there. */
@org.jspecify.annotations.NullMarked
package io.reprise.loader.spi;

/** Compiles source files, gathers class files, and loads both. */
@org.jspecify.annotations.NullMarked
package io.reprise.loader.internal;

/** Compiles source files, gathers class files, and loads both. */
@NullMarked
package io.reprise.loader.internal;

import org.jspecify.annotations.NullMarked;

/** Detects from a sample of a file what its columns hold and how they are written. */
@NullMarked
package io.reprise.data.internal.layout;

import org.jspecify.annotations.NullMarked;

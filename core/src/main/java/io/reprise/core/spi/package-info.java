/** Small things that every module needs. */
@NullMarked
package io.reprise.core.spi;

import org.jspecify.annotations.NullMarked;

/** The record that carries every message, and the ports through which records are read and written. */
@NullMarked
package io.reprise.core.spi.event;

import org.jspecify.annotations.NullMarked;

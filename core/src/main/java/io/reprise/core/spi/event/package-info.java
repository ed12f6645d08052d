/** The record that carries every message, and the ports through which records are read and written. */
@org.jspecify.annotations.NullMarked
package io.reprise.core.spi.event;

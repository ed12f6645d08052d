/** A run's configuration: read from JSON, checked once, and journaled in full. */
@org.jspecify.annotations.NullMarked
package io.reprise.core.spi.config;

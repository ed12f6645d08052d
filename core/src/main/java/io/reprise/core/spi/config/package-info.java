/** A run's configuration: read from JSON, checked once, and journaled in full. */
@NullMarked
package io.reprise.core.spi.config;

import org.jspecify.annotations.NullMarked;

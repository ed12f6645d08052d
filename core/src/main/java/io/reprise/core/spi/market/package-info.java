/** The state of a market, as its data shows it. */
@NullMarked
package io.reprise.core.spi.market;

import org.jspecify.annotations.NullMarked;

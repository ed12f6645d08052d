/** The state of a market, as its data shows it. */
@org.jspecify.annotations.NullMarked
package io.reprise.core.spi.market;

/** The reflection and the byte format behind {@link io.reprise.core.spi.state.ObjectGraph}. */
@org.jspecify.annotations.NullMarked
package io.reprise.core.internal.state;

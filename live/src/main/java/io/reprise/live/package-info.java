/** Runs a strategy live: the runner, the port for a broker's connectivity, and the strategy server. */
@org.jspecify.annotations.NullMarked
package io.reprise.live;

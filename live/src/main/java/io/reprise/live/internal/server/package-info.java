/** The strategy server: plays data to one client, and fills its orders in the simulated venue. */
@org.jspecify.annotations.NullMarked
package io.reprise.live.internal.server;

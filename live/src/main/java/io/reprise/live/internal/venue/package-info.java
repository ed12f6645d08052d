/** The venue session: for each platform, the connection's state, the open requests, and reconciliation. */
@org.jspecify.annotations.NullMarked
package io.reprise.live.internal.venue;

/** A live run's folder, threads, control channel and status. */
@org.jspecify.annotations.NullMarked
package io.reprise.live.internal;

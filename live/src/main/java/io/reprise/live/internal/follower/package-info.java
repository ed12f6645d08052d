/** Proves a live run as it goes, takes its snapshots, and prunes its journal. */
@org.jspecify.annotations.NullMarked
package io.reprise.live.internal.follower;

/** Encodes a platform's calls as records, and carries them across the ring to the engine thread. */
@org.jspecify.annotations.NullMarked
package io.reprise.live.internal.feed;

/** Encodes a platform's calls as records, and carries them across the ring to the engine thread. */
@NullMarked
package io.reprise.live.internal.feed;

import org.jspecify.annotations.NullMarked;

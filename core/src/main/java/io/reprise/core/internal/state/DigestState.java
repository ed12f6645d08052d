package io.reprise.core.internal.state;

import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.state.StateException;
import java.security.MessageDigest;
import java.util.Arrays;

/**
 * A digest's parts: its count of decisions, and SHA-256's state as FIPS 180-4 defines it, which is the length so far, the
 * eight words of the hash value, and the bytes of the unfinished block. The JDK has no method for those, so they are taken
 * from its fields, and each saving is proved by making the digest again from them.
 */
final class DigestState {
    private static final int BLOCK = 64;
    private static final int WORDS = 8;

    private DigestState() {}

    static Object[] parts(Digest digest) {
        digest.hashPending();
        final Object sha = shaOf(digest);
        final long length = (long) RawFields.get(sha, "bytesProcessed");
        final Object[] parts = {
            digest.decisions(),
            length,
            new Packed(((int[]) RawFields.get(sha, "state")).clone()),
            new Packed(Arrays.copyOf((byte[]) RawFields.get(sha, "buffer"), (int) (length % BLOCK)))
        };
        final Digest again = new Digest();
        fill(again, parts);
        if (!again.hex().equals(digest.hex())) {
            throw new StateException("a SHA-256 whose state this JDK does not show");
        }
        return parts;
    }

    static void fill(Digest digest, Object[] parts) {
        final long length = (long) parts[1];
        final int[] words = (int[]) ((Packed) parts[2]).array();
        final byte[] unfinished = (byte[]) ((Packed) parts[3]).array();
        if (words.length != WORDS || unfinished.length != length % BLOCK) {
            throw new IllegalArgumentException("this is no state of SHA-256");
        }
        digest.hashPending();
        final MessageDigest sha = (MessageDigest) RawFields.get(digest, "sha");
        sha.reset();
        sha.update(unfinished);
        RawFields.set(shaOf(digest), "state", words.clone());
        RawFields.set(shaOf(digest), "bytesProcessed", length);
        RawFields.set(digest, "decisions", parts[0]);
    }

    private static Object shaOf(Digest digest) {
        return RawFields.get(RawFields.get(digest, "sha"), "digestSpi");
    }
}

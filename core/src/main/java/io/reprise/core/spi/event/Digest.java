package io.reprise.core.spi.event;

import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/**
 * SHA-256 over a run's decisions in order: each one's time, type and body. The schema's version is left out, so a later
 * release gives the same digest.
 */
public final class Digest {
    private static final int PREFIX_LENGTH = Long.BYTES + Short.BYTES;

    private final MessageDigest sha = sha256();
    /** Decisions are gathered, since SHA-256 is much faster in bulk, and an order on its way out need not wait for it. */
    private final ArrayBuffer pending = new ArrayBuffer(4096);

    private int length;
    private long decisions;

    public static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    /** Whether two decisions would add the same to a digest. */
    public static boolean same(Event a, Event b) {
        return a.type() == b.type() && a.time() == b.time() && a.hasBodyOf(b);
    }

    public void add(Event decision) {
        final int body = decision.length() - Event.HEADER_LENGTH;
        if (PREFIX_LENGTH + body > pending.capacity() - length) {
            hashPending();
            if (PREFIX_LENGTH + body > pending.capacity()) {
                pending.wrap(new byte[PREFIX_LENGTH + body]);
            }
        }
        pending.putLong(length, decision.time(), ByteOrder.LITTLE_ENDIAN);
        pending.putShort(length + Long.BYTES, (short) decision.type(), ByteOrder.LITTLE_ENDIAN);
        decision.copyBodyTo(pending.byteArray(), length + PREFIX_LENGTH);
        length += PREFIX_LENGTH + body;
        decisions++;
    }

    /** How many have been added. */
    public long decisions() {
        return decisions;
    }

    /** Takes in what has been gathered. It happens unasked, but a live run does it while it waits. */
    public void hashPending() {
        if (length > 0) {
            sha.update(pending.byteArray(), 0, length);
            length = 0;
        }
    }

    /** The digest so far. More can be added after. */
    public String hex() {
        hashPending();
        try {
            return HexFormat.of().formatHex(((MessageDigest) sha.clone()).digest());
        } catch (CloneNotSupportedException e) {
            throw new IllegalStateException("the JDK's SHA-256 can be cloned", e);
        }
    }
}

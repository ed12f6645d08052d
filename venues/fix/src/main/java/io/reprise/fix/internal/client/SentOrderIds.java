package io.reprise.fix.internal.client;

import io.reprise.fix.internal.FixFields;
import io.reprise.fix.internal.message.MessageType;
import io.reprise.fix.internal.message.Outgoing;
import io.reprise.fix.internal.message.Tag;
import io.reprise.fix.internal.orders.ClientOrderId;
import io.reprise.fix.internal.settings.Dialect;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import java.util.regex.Pattern;
import quickfix.Message;

/** Translates between Reprise's own {@code ClOrdID}s and those that the venue sees, where a hook or a dialect changes them. */
final class SentOrderIds {
    private static final Pattern UUID_FORM = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
    private static final int REQUEST_BITS = 22;
    private static final long UUID_VARIANT = Long.MIN_VALUE;

    private final String run;
    private final Dialect dialect;
    private final AliasFile aliases;
    private long lastTimestamp;

    SentOrderIds(String run, Dialect dialect, AliasFile aliases) {
        this.run = run;
        this.dialect = dialect;
        this.aliases = aliases;
    }

    /** Reprise's id for one that the venue names, or that one itself. */
    String toOwn(String sent) {
        final String own = aliases.ownerOf(sent);
        if (own != null) {
            return own;
        }
        if (dialect == Dialect.COINBASE && UUID_FORM.matcher(sent).matches()) {
            final UUID uuid = UUID.fromString(sent);
            if (uuid.getMostSignificantBits() == uuidPrefix(run)) {
                final long numbers = uuid.getLeastSignificantBits() & ~UUID_VARIANT;
                return new ClientOrderId(run, numbers >>> REQUEST_BITS, (int) (numbers & ((1 << REQUEST_BITS) - 1)))
                        .format();
            }
        }
        return sent;
    }

    /**
     * Gives a message the ids that the venue is to see. A request keeps the id with which it was first sent, whatever the hook
     * makes of a later reference to it.
     *
     * @param written as Reprise wrote it
     * @param message as the hook left it
     * @throws IllegalArgumentException if the hook gave it the id of another request
     */
    void apply(Outgoing written, Message message) {
        for (int tag : new int[] {Tag.ORIG_CL_ORD_ID, Tag.CL_ORD_ID}) {
            final String own = written.text(tag);
            final String hooked = FixFields.text(message, tag);
            if (!own.isEmpty() && !hooked.isEmpty()) {
                final boolean first = tag == Tag.CL_ORD_ID && !written.type().equals(MessageType.ORDER_STATUS_REQUEST);
                message.setString(tag, toSent(own, hooked, first));
            }
        }
    }

    private String toSent(String own, String hooked, boolean first) {
        final String alias = aliases.aliasOf(own);
        // Kraken takes an id only soon after the time that it holds, so a request that never arrived gets a new one.
        if (alias != null && !(first && dialect == Dialect.KRAKEN)) {
            return alias;
        }
        if (hooked.equals(own) && dialect != Dialect.KRAKEN) {
            final ClientOrderId id = dialect == Dialect.COINBASE ? ClientOrderId.parse(own) : null;
            return id == null ? own : uuid(id);
        }
        final String sent = hooked.equals(own) ? nextTimestamp() : hooked;
        final String owner = aliases.ownerOf(sent);
        if (owner != null && !owner.equals(own)) {
            throw new IllegalArgumentException(
                    "the hook gave it the ClOrdID " + sent + ", which " + owner + " has had");
        }
        aliases.put(own, sent);
        return sent;
    }

    /** Microseconds since the epoch, rising with each call. */
    private String nextTimestamp() {
        lastTimestamp = Math.max(lastTimestamp + 1, System.currentTimeMillis() * 1000);
        return Long.toString(lastTimestamp);
    }

    /** It has the form of a version 4 UUID. The first half stands for the run, and the second holds the two numbers. */
    private static String uuid(ClientOrderId id) {
        return new UUID(uuidPrefix(id.run()), UUID_VARIANT | id.order() << REQUEST_BITS | id.request()).toString();
    }

    private static long uuidPrefix(String run) {
        final long hash =
                UUID.nameUUIDFromBytes(run.getBytes(StandardCharsets.US_ASCII)).getMostSignificantBits();
        return (hash & ~0xF000L) | 0x4000L;
    }
}

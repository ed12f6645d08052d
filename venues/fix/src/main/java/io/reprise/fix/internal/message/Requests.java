package io.reprise.fix.internal.message;

import java.util.Arrays;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Sends the requests of one session, and traces each rejection back to its request. */
public final class Requests {
    private static final int HISTORY = 1 << 14;
    private static final int[] ID_TAGS = {Tag.CL_ORD_ID, Tag.MASS_STATUS_REQ_ID, Tag.POS_REQ_ID};

    /** The latest requests by sequence number, which is all that a session Reject need refer to. */
    private final @Nullable Sent[] sent = new Sent[HISTORY];

    private final ToIntFunction<Outgoing> session;
    private long lastId = System.currentTimeMillis() * 1000;

    private record Sent(int sequence, String type, String id) {}

    /** @param session sends a message, and gives its sequence number; or 0 if the connection is lost */
    public Requests(ToIntFunction<Outgoing> session) {
        this.session = session;
    }

    /** An id that no other request of this process or an earlier one has had. */
    public String newId() {
        return Long.toString(++lastId, Character.MAX_RADIX);
    }

    /** @throws IllegalArgumentException if the message cannot be sent as it is, or the user's hook fails on it */
    public void send(Outgoing message) {
        final int sequence = session.applyAsInt(message);
        if (sequence > 0) {
            String id = "";
            for (int tag : ID_TAGS) {
                id = id.isEmpty() ? message.text(tag) : id;
            }
            sent[sequence & (HISTORY - 1)] = new Sent(sequence, message.type(), id);
        }
    }

    /** After a reset of the sequence numbers, an old one would name the wrong message. */
    public void onLogon() {
        Arrays.fill(sent, null);
    }

    public Rejection trace(Fields reject) {
        final int sequence = reject.integer(Tag.REF_SEQ_NUM, 0);
        final Sent request = sent[sequence & (HISTORY - 1)];
        final String type = reject.text(Tag.REF_MSG_TYPE);
        return request != null && request.sequence() == sequence && (type.isEmpty() || type.equals(request.type()))
                ? new Rejection(request.type(), request.id(), reject)
                : new Rejection(type, reject.text(Tag.BUSINESS_REJECT_REF_ID), reject);
    }
}

package io.reprise.fix.internal.message;

/**
 * A session Reject or a BusinessMessageReject, and the request that it refuses.
 *
 * @param type the request's {@code MsgType}, or empty if that cannot be told
 * @param id the request's own id, such as its {@code ClOrdID}; or empty
 */
public record Rejection(String type, String id, Fields reject) {
    private static final String INVALID_MSG_TYPE = "11";
    private static final String UNSUPPORTED_MESSAGE_TYPE = "3";

    /** Whether the venue takes no message of this type at all. */
    public boolean isUnsupported() {
        return reject.text(Tag.BUSINESS_REJECT_REASON).equals(UNSUPPORTED_MESSAGE_TYPE)
                || reject.text(Tag.SESSION_REJECT_REASON).equals(INVALID_MSG_TYPE);
    }

    /** Whether the message was refused for its form, as the next of its kind would be. */
    public boolean isPermanent() {
        return isUnsupported() || reject.type().equals(MessageType.REJECT);
    }

    public String text() {
        return (reject.has(Tag.TEXT) ? reject.text(Tag.TEXT) : "the venue gave no reason")
                + (reject.has(Tag.REF_TAG_ID) ? " (tag " + reject.text(Tag.REF_TAG_ID) + ")" : "");
    }
}

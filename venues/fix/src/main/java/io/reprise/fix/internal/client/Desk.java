package io.reprise.fix.internal.client;

import io.reprise.api.RejectReason;
import io.reprise.fix.FixHook;
import io.reprise.fix.internal.FixFields;
import io.reprise.live.Feed;
import io.reprise.live.RunInfo;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import quickfix.FieldNotFound;
import quickfix.Message;
import quickfix.field.BusinessRejectReason;
import quickfix.field.BusinessRejectRefID;
import quickfix.field.ClOrdID;
import quickfix.field.MsgType;
import quickfix.field.RefMsgType;
import quickfix.field.RefSeqNum;
import quickfix.field.RefTagID;

/** The order side of the gateway: sends requests, and sees that each answer reaches the request that it is for. */
final class Desk {
    private static final int REMEMBERED = 1 << 14;

    /** The latest messages by sequence number, which is all that a session reject gives. */
    private final @Nullable Sent[] sent = new Sent[REMEMBERED];

    private final Chains chains = new Chains();
    private final String run;
    private final FixHook hook;
    private final Link link;
    private final OrderMessages messages;
    private final Reports reports;
    private final Inquiries inquiries;

    private record Sent(int sequence, String type, String id) {}

    /** @param startOver makes the run settle afresh, for the reason given */
    Desk(ClientSettings settings, FixHook hook, RunInfo run, Feed feed, Link link, Consumer<String> startOver) {
        this.run = run.id();
        this.hook = hook;
        this.link = link;
        messages = new OrderMessages(settings, run.id(), chains);
        reports = new Reports(run, feed, chains, settings.orders().secrets());
        inquiries = new Inquiries(
                feed, messages, reports, chains, status -> transmit(dressed(status)), link::resetAt, startOver);
    }

    Inquiries inquiries() {
        return inquiries;
    }

    void onConnected() {
        chains.onConnected();
    }

    /** The hook runs here and not in {@code toApp}, from which an exception would not stop the order. */
    void request(String type, Request request) {
        final Message message;
        try {
            message = dressed(messages.request(type, request));
        } catch (RuntimeException e) {
            final ClientId id = new ClientId(request.order(), request.number());
            reports.refuse(type, id, RejectReason.BAD_ORDER, "it was not sent: " + FixFields.cause(e));
            return;
        }
        transmit(message);
    }

    void onMessage(Message message) throws FieldNotFound {
        switch (FixFields.type(message)) {
            case MsgType.EXECUTION_REPORT -> {
                if (!inquiries.take(message)) {
                    reports.onExecution(message);
                }
            }
            case MsgType.ORDER_CANCEL_REJECT -> reports.onCancelReject(message);
            case MsgType.REJECT, MsgType.BUSINESS_MESSAGE_REJECT -> onReject(message);
            default -> {}
        }
    }

    private void onReject(Message reject) throws FieldNotFound {
        final int sequence = reject.isSetField(RefSeqNum.FIELD) ? reject.getInt(RefSeqNum.FIELD) : 0;
        final Sent slot = sent[sequence & (REMEMBERED - 1)];
        final Sent original = slot != null && slot.sequence() == sequence ? slot : new Sent(0, "", "");
        final String type = reject.getOptionalString(RefMsgType.FIELD).orElse(original.type());
        final ClientId named = ClientId.parse(run, FixFields.text(reject, BusinessRejectRefID.FIELD));
        final ClientId id = named != null || !type.equals(original.type()) ? named : ClientId.parse(run, original.id());
        final String text = reports.text(reject)
                + reject.getOptionalString(RefTagID.FIELD)
                        .map(tag -> " (tag " + tag + ")")
                        .orElse("");
        final String reason = FixFields.text(reject, BusinessRejectReason.FIELD);
        if (id != null && type.equals(MsgType.ORDER_STATUS_REQUEST)) {
            inquiries.onRefused(id, reason.equals(String.valueOf(BusinessRejectReason.UNKNOWN_ID)), text);
        } else if (id != null && type.matches("[DFG]")) {
            final boolean unsupported = reason.equals(String.valueOf(BusinessRejectReason.UNSUPPORTED_MESSAGE_TYPE));
            reports.refuse(type, id, unsupported ? RejectReason.UNSUPPORTED : RejectReason.VENUE, text);
        } else {
            reports.error("the venue rejected message " + sequence + " of type " + type + ": " + text);
        }
    }

    /** After a reset of the sequence numbers, an old one would name the wrong message. */
    void onLogon() {
        Arrays.fill(sent, null);
    }

    private Message dressed(Message message) {
        hook.outgoing(message);
        FixFields.requireWhole(message);
        return message;
    }

    private void transmit(Message message) {
        final int sequence = link.send(message);
        if (sequence == 0) {
            link.drop("a request could not be sent");
        } else {
            sent[sequence & (REMEMBERED - 1)] =
                    new Sent(sequence, FixFields.type(message), FixFields.text(message, ClOrdID.FIELD));
        }
    }
}

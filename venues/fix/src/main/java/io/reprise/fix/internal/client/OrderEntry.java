package io.reprise.fix.internal.client;

import io.reprise.api.RejectReason;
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

/** Sends orders, cancels and replaces, and routes each of the venue's answers to the request that it is for. */
final class OrderEntry {
    private static final int SENT_HISTORY = 1 << 14;

    /** The latest sent messages by sequence number, which is all that a session-level reject may refer to. */
    private final @Nullable Sent[] sent = new Sent[SENT_HISTORY];

    private final OrderChains chains = new OrderChains();
    private final String run;
    private final InitiatorSession session;
    private final OrderMessageWriter messages;
    private final ExecutionReportReader reports;
    final OrderStatusRequests statusRequests;

    private record Sent(int sequence, String type, String id) {}

    /** @param resync makes the run reconcile again, for the reason given */
    OrderEntry(ClientSettings settings, RunInfo run, Feed feed, InitiatorSession session, Consumer<String> resync) {
        this.run = run.id();
        this.session = session;
        messages = new OrderMessageWriter(settings, run.id(), chains);
        reports = new ExecutionReportReader(run, feed, chains, settings.orders().secrets());
        statusRequests = new OrderStatusRequests(
                feed, messages, reports, chains, status -> transmit(session.prepare(status)), session::resetAt, resync);
    }

    void onConnected() {
        chains.onConnected();
    }

    void request(String type, OrderRequestCopy request) {
        final Message message;
        try {
            message = session.prepare(messages.request(type, request));
        } catch (RuntimeException e) {
            final ClientOrderId id = new ClientOrderId(request.order(), request.number());
            reports.reject(type, id, RejectReason.BAD_ORDER, "it was not sent: " + FixFields.rootCause(e));
            return;
        }
        transmit(message);
    }

    void onMessage(Message message) throws FieldNotFound {
        switch (FixFields.type(message)) {
            case MsgType.EXECUTION_REPORT -> {
                if (!statusRequests.tryHandle(message)) {
                    reports.onExecutionReport(message);
                }
            }
            case MsgType.ORDER_CANCEL_REJECT -> reports.onCancelReject(message);
            case MsgType.REJECT, MsgType.BUSINESS_MESSAGE_REJECT -> onReject(message);
            default -> {}
        }
    }

    private void onReject(Message reject) throws FieldNotFound {
        final int sequence = reject.isSetField(RefSeqNum.FIELD) ? reject.getInt(RefSeqNum.FIELD) : 0;
        final Sent slot = sent[sequence & (SENT_HISTORY - 1)];
        final Sent original = slot != null && slot.sequence() == sequence ? slot : new Sent(0, "", "");
        final String type = reject.getOptionalString(RefMsgType.FIELD).orElse(original.type());
        final ClientOrderId referenced = ClientOrderId.parse(run, FixFields.text(reject, BusinessRejectRefID.FIELD));
        final ClientOrderId id = referenced != null || !type.equals(original.type())
                ? referenced
                : ClientOrderId.parse(run, original.id());
        final String text = reports.text(reject)
                + (reject.isSetField(RefTagID.FIELD) ? " (tag " + reject.getString(RefTagID.FIELD) + ")" : "");
        final String reason = FixFields.text(reject, BusinessRejectReason.FIELD);
        if (id != null && type.equals(MsgType.ORDER_STATUS_REQUEST)) {
            statusRequests.onRequestRejected(id, reason.equals(String.valueOf(BusinessRejectReason.UNKNOWN_ID)), text);
        } else if (id != null && type.matches("[DFG]")) {
            final boolean unsupported = reason.equals(String.valueOf(BusinessRejectReason.UNSUPPORTED_MESSAGE_TYPE));
            reports.reject(type, id, unsupported ? RejectReason.UNSUPPORTED : RejectReason.VENUE, text);
        } else {
            reports.error("the venue rejected message " + sequence + " of type " + type + ": " + text);
        }
    }

    /** After a reset of the sequence numbers, an old one would name the wrong message. */
    void onLogon() {
        Arrays.fill(sent, null);
    }

    private void transmit(Message message) {
        final int sequence = session.send(message);
        if (sequence == 0) {
            session.disconnect("a request could not be sent");
        } else {
            sent[sequence & (SENT_HISTORY - 1)] =
                    new Sent(sequence, FixFields.type(message), FixFields.text(message, ClOrdID.FIELD));
        }
    }
}

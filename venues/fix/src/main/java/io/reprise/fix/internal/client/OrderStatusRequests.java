package io.reprise.fix.internal.client;

import io.reprise.api.RejectReason;
import io.reprise.fix.internal.FixFields;
import io.reprise.fix.internal.client.OrderChains.Chain;
import io.reprise.live.Feed;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import quickfix.FieldNotFound;
import quickfix.Message;
import quickfix.field.AvgPx;
import quickfix.field.CumQty;
import quickfix.field.ExecType;
import quickfix.field.MsgType;
import quickfix.field.OrdRejReason;
import quickfix.field.OrdStatus;
import quickfix.field.OrdStatusReqID;
import quickfix.field.OrderID;
import quickfix.field.OrderQty;

/**
 * Reconciles open orders by status requests. It asks under an order's latest {@code ClOrdID} and then under each
 * earlier one, and reports the order unknown only if the venue knows none of them. Venues forget finished orders, so
 * even that proves nothing once a sequence reset keeps their reports from being resent.
 */
final class OrderStatusRequests {
    private final Map<Long, Query> pending = new LinkedHashMap<>();
    private final Feed feed;
    private final OrderMessageWriter messages;
    private final ExecutionReportReader reports;
    private final OrderChains chains;
    private final Consumer<Message> sender;
    private final LongSupplier resetAt;
    private final Consumer<String> resync;
    private long lastRequestId = System.currentTimeMillis();
    private int accountRequests;

    private record Query(OrderRequestCopy order, int requestNumber, String id) {}

    OrderStatusRequests(
            Feed feed,
            OrderMessageWriter messages,
            ExecutionReportReader reports,
            OrderChains chains,
            Consumer<Message> sender,
            LongSupplier resetAt,
            Consumer<String> resync) {
        this.feed = feed;
        this.messages = messages;
        this.reports = reports;
        this.chains = chains;
        this.sender = sender;
        this.resetAt = resetAt;
        this.resync = resync;
    }

    boolean isWaiting() {
        return !pending.isEmpty();
    }

    void clear() {
        pending.clear();
        accountRequests = 0;
    }

    void request(OrderRequestCopy order) {
        request(order, order.number());
    }

    /** FIX 4.4 has no account query that venues agree on, so the answer is null, after all pending status requests. */
    void requestAccount() {
        accountRequests++;
        answerAccount();
    }

    /** Handles an execution report if it answers a status request, even an outdated one, and returns whether it did. */
    boolean tryHandle(Message report) throws FieldNotFound {
        final char type = FixFields.code(report, ExecType.FIELD);
        final String statusRequestId = FixFields.text(report, OrdStatusReqID.FIELD);
        final boolean unknown =
                FixFields.text(report, OrdRejReason.FIELD).equals(String.valueOf(OrdRejReason.UNKNOWN_ORDER));
        if (type != ExecType.ORDER_STATUS && !(type == ExecType.REJECTED && (unknown || !statusRequestId.isEmpty()))) {
            return false;
        }
        final ClientOrderId id = reports.idOf(report);
        final Query query = statusRequestId.isEmpty() && id != null
                ? pending.get(id.order())
                : pending.values().stream()
                        .filter(each -> each.id().equals(statusRequestId))
                        .findAny()
                        .orElse(null);
        if (query == null) {
            return !statusRequestId.isEmpty();
        }
        // A rejected status for the ClOrdID of a cancel or a replace says nothing about the order itself.
        if (unknown || (query.requestNumber() > 0 && report.getChar(OrdStatus.FIELD) == OrdStatus.REJECTED)) {
            onUnknownOrder(query);
        } else {
            onStatus(query, id != null ? id : new ClientOrderId(query.order().order(), query.requestNumber()), report);
        }
        return true;
    }

    /** The venue rejected the status request. The order is assumed to exist, unless the reject calls it unknown. */
    void onRequestRejected(ClientOrderId id, boolean unknownOrder, String text) {
        final Query query = pending.get(id.order());
        if (query != null && unknownOrder) {
            onUnknownOrder(query);
        } else if (query != null) {
            reports.error("the venue will not give the status of order " + id.order() + ", which is taken to be"
                    + " working; check it there: " + text);
            complete(query, query.order().number());
        }
    }

    private void request(OrderRequestCopy order, int number) {
        final Query query = new Query(order, number, Long.toString(++lastRequestId, Character.MAX_RADIX));
        pending.put(order.order(), query);
        sender.accept(messages.status(order, number, query.id()));
    }

    private void onUnknownOrder(Query query) {
        final OrderRequestCopy order = query.order();
        if (query.requestNumber() > 0) {
            request(order, query.requestNumber() - 1);
        } else if (order.time() < resetAt.getAsLong()) {
            reports.error("the venue does not know order " + order.order() + ", which is from before a reset of the"
                    + " session and may have filled; it counts as cancelled, so check the account");
            feed.cancelled(order.order());
            complete(query, order.number());
        } else {
            pending.remove(order.order());
            feed.unknown(order.order());
            answerAccount();
        }
    }

    private void onStatus(Query query, ClientOrderId id, Message report) throws FieldNotFound {
        final long order = id.order();
        final char status = report.getChar(OrdStatus.FIELD);
        if (status == OrdStatus.REJECTED) {
            reports.reject(MsgType.ORDER_SINGLE, id, RejectReason.VENUE, reports.text(report));
        } else {
            chains.setVenueOrderId(order, FixFields.text(report, OrderID.FIELD));
            if (status != OrdStatus.PENDING_NEW) {
                feed.accepted(order);
            }
            final boolean undecided = status == OrdStatus.PENDING_CANCEL || status == OrdStatus.PENDING_REPLACE;
            if (id.request() > 0 && !undecided && status != OrdStatus.CANCELED && report.isSetField(OrderQty.FIELD)) {
                reports.restate(order, id.request(), report);
            }
            if (!reconcile(query, report)) {
                return;
            }
            reports.closeIfEnded(order, report);
        }
        complete(query, id.request());
    }

    /** Compares the venue's {@code CumQty} with what the run has booked, and returns whether they now agree. */
    private boolean reconcile(Query query, Message report) throws FieldNotFound {
        final OrderRequestCopy order = query.order();
        final Chain chain = chains.of(order.order());
        final BigDecimal total = FixFields.decimal(report.getDouble(CumQty.FIELD));
        final BigDecimal missing = total.subtract(FixFields.decimal(order.filled() + chain.filledSinceConnect));
        if (missing.signum() == 0) {
            return true;
        }
        final String summary = "the venue has filled " + total.toPlainString() + " of order " + order.order();
        final double average = FixFields.number(report, AvgPx.FIELD);
        if (chain.changedSinceConnect) {
            resync.accept("order " + order.order() + " changed while its status was asked for");
        } else if (missing.signum() < 0) {
            feed.failed(summary + ", which is less than the run has booked; check the account, and begin a new run");
        } else if (!(Math.abs(average) > 0)) {
            feed.failed(summary + ", which is more than the run has booked, and gives no price; check the account, and"
                    + " begin a new run");
        } else {
            inferFill(query, total, missing, report);
            reports.error(summary + ", but never reported " + missing.toPlainString()
                    + " of that; it is booked with no fee, at the price that gives the venue's average");
            return true;
        }
        return false;
    }

    /** Books lost fills as one, from {@code CumQty} and {@code AvgPx}. After a sequence reset they cannot be resent. */
    private void inferFill(Query query, BigDecimal total, BigDecimal missing, Message report) throws FieldNotFound {
        final OrderRequestCopy order = query.order();
        final BigDecimal booked =
                order.filled() == 0 ? BigDecimal.ZERO : FixFields.decimal(order.filled() * order.averagePrice());
        final double price = total.multiply(report.getDecimal(AvgPx.FIELD))
                .subtract(booked)
                .divide(missing, MathContext.DECIMAL64)
                .doubleValue();
        feed.filled(order.order(), "status " + query.id(), reports.time(report), missing.doubleValue(), price, 0);
        chains.of(order.order()).inferredCumQty = total.doubleValue();
    }

    private void complete(Query query, int request) {
        pending.remove(query.order().order());
        feed.known(query.order().order(), request);
        answerAccount();
    }

    private void answerAccount() {
        for (; accountRequests > 0 && pending.isEmpty(); accountRequests--) {
            feed.account(null);
        }
    }
}

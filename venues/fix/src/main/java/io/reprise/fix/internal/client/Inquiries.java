package io.reprise.fix.internal.client;

import io.reprise.api.RejectReason;
import io.reprise.fix.internal.FixFields;
import io.reprise.fix.internal.client.Chains.Chain;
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
 * Settles open orders by status requests. An order is asked for under its latest {@code ClOrdID} and then under each
 * earlier one, and is unknown only if the venue denies them all. Venues forget finished orders, so even that is no proof
 * once the reports can no longer be resent.
 */
final class Inquiries {
    private final Map<Long, Inquiry> open = new LinkedHashMap<>();
    private final Feed feed;
    private final OrderMessages messages;
    private final Reports reports;
    private final Chains chains;
    private final Consumer<Message> venue;
    private final LongSupplier resetAt;
    private final Consumer<String> startOver;
    private long count = System.currentTimeMillis();
    private int accountsOwed;

    private record Inquiry(Request order, int asked, String name) {}

    Inquiries(
            Feed feed,
            OrderMessages messages,
            Reports reports,
            Chains chains,
            Consumer<Message> venue,
            LongSupplier resetAt,
            Consumer<String> startOver) {
        this.feed = feed;
        this.messages = messages;
        this.reports = reports;
        this.chains = chains;
        this.venue = venue;
        this.resetAt = resetAt;
        this.startOver = startOver;
    }

    boolean isWaiting() {
        return !open.isEmpty();
    }

    void clear() {
        open.clear();
        accountsOwed = 0;
    }

    void ask(Request order) {
        ask(order, order.number());
    }

    /** FIX 4.4 has no account query that venues agree on. The answer, that there is none, follows all the others. */
    void requestAccount() {
        accountsOwed++;
        answerAccount();
    }

    /** Takes an execution report if it answers a status request, which may be one of the past. */
    boolean take(Message report) throws FieldNotFound {
        final char type = FixFields.code(report, ExecType.FIELD);
        final String name = FixFields.text(report, OrdStatusReqID.FIELD);
        final boolean unknown =
                FixFields.text(report, OrdRejReason.FIELD).equals(String.valueOf(OrdRejReason.UNKNOWN_ORDER));
        if (type != ExecType.ORDER_STATUS && !(type == ExecType.REJECTED && (unknown || !name.isEmpty()))) {
            return false;
        }
        final ClientId id = reports.idOf(report);
        final Inquiry inquiry = name.isEmpty() && id != null
                ? open.get(id.order())
                : open.values().stream()
                        .filter(each -> each.name().equals(name))
                        .findAny()
                        .orElse(null);
        if (inquiry == null) {
            return !name.isEmpty();
        }
        // That the name of a cancel or a replace is rejected says nothing of the order.
        if (unknown || (inquiry.asked() > 0 && report.getChar(OrdStatus.FIELD) == OrdStatus.REJECTED)) {
            onDenied(inquiry);
        } else {
            onStatus(inquiry, id != null ? id : new ClientId(inquiry.order().order(), inquiry.asked()), report);
        }
        return true;
    }

    /** The venue would not take the request. Unless it denies the order, that must be taken to exist. */
    void onRefused(ClientId id, boolean denied, String text) {
        final Inquiry inquiry = open.get(id.order());
        if (inquiry != null && denied) {
            onDenied(inquiry);
        } else if (inquiry != null) {
            reports.error("the venue will not give the status of order " + id.order() + ", which is taken to be"
                    + " working; check it there: " + text);
            known(inquiry, inquiry.order().number());
        }
    }

    private void ask(Request order, int number) {
        final Inquiry inquiry = new Inquiry(order, number, Long.toString(++count, Character.MAX_RADIX));
        open.put(order.order(), inquiry);
        venue.accept(messages.status(order, number, inquiry.name()));
    }

    private void onDenied(Inquiry inquiry) {
        final Request order = inquiry.order();
        if (inquiry.asked() > 0) {
            ask(order, inquiry.asked() - 1);
        } else if (order.time() < resetAt.getAsLong()) {
            reports.error("the venue does not know order " + order.order() + ", which is from before a reset of the"
                    + " session and may have filled; it counts as cancelled, so check the account");
            feed.cancelled(order.order());
            known(inquiry, order.number());
        } else {
            open.remove(order.order());
            feed.unknown(order.order());
            answerAccount();
        }
    }

    private void onStatus(Inquiry inquiry, ClientId id, Message report) throws FieldNotFound {
        final long order = id.order();
        final char status = report.getChar(OrdStatus.FIELD);
        if (status == OrdStatus.REJECTED) {
            reports.refuse(MsgType.ORDER_SINGLE, id, RejectReason.VENUE, reports.text(report));
        } else {
            chains.name(order, FixFields.text(report, OrderID.FIELD));
            if (status != OrdStatus.PENDING_NEW) {
                feed.accepted(order);
            }
            final boolean undecided = status == OrdStatus.PENDING_CANCEL || status == OrdStatus.PENDING_REPLACE;
            if (id.request() > 0 && !undecided && status != OrdStatus.CANCELED && report.isSetField(OrderQty.FIELD)) {
                reports.restate(order, id.request(), report);
            }
            if (!reconcile(inquiry, report)) {
                return;
            }
            reports.closeIfEnded(order, report);
        }
        known(inquiry, id.request());
    }

    /** Compares what has filled with what is booked, and says whether they now agree. */
    private boolean reconcile(Inquiry inquiry, Message report) throws FieldNotFound {
        final Request order = inquiry.order();
        final Chain chain = chains.of(order.order());
        final BigDecimal total = FixFields.decimal(report.getDouble(CumQty.FIELD));
        final BigDecimal missing = total.subtract(FixFields.decimal(order.filled() + chain.fresh));
        if (missing.signum() == 0) {
            return true;
        }
        final String sums = "the venue has filled " + total.toPlainString() + " of order " + order.order();
        final double average = FixFields.number(report, AvgPx.FIELD);
        if (chain.moved) {
            startOver.accept("order " + order.order() + " changed while its status was asked for");
        } else if (missing.signum() < 0) {
            feed.failed(sums + ", which is less than the run has booked; check the account, and begin a new run");
        } else if (!(Math.abs(average) > 0)) {
            feed.failed(
                    sums
                            + ", which is more than the run has booked, and gives no price; check the account, and begin a new run");
        } else {
            makeUp(inquiry, total, missing, report);
            reports.error(sums + ", but never reported " + missing.toPlainString()
                    + " of that; it is booked with no fee, at the price that gives the venue's average");
            return true;
        }
        return false;
    }

    /** Fills cannot be asked for again once the sequence numbers have been reset, but their sum can. */
    private void makeUp(Inquiry inquiry, BigDecimal total, BigDecimal missing, Message report) throws FieldNotFound {
        final Request order = inquiry.order();
        final BigDecimal booked =
                order.filled() == 0 ? BigDecimal.ZERO : FixFields.decimal(order.filled() * order.averagePrice());
        final double price = total.multiply(report.getDecimal(AvgPx.FIELD))
                .subtract(booked)
                .divide(missing, MathContext.DECIMAL64)
                .doubleValue();
        feed.filled(order.order(), "status " + inquiry.name(), reports.time(report), missing.doubleValue(), price, 0);
        chains.of(order.order()).madeUp = total.doubleValue();
    }

    private void known(Inquiry inquiry, int request) {
        open.remove(inquiry.order().order());
        feed.known(inquiry.order().order(), request);
        answerAccount();
    }

    private void answerAccount() {
        for (; accountsOwed > 0 && open.isEmpty(); accountsOwed--) {
            feed.account(null);
        }
    }
}

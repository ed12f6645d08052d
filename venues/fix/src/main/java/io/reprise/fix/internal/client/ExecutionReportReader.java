package io.reprise.fix.internal.client;

import io.reprise.api.RejectReason;
import io.reprise.fix.internal.FixFields;
import io.reprise.fix.internal.Secrets;
import io.reprise.fix.internal.client.OrderChains.Chain;
import io.reprise.live.Feed;
import io.reprise.live.RunInfo;
import org.jspecify.annotations.Nullable;
import quickfix.FieldNotFound;
import quickfix.Message;
import quickfix.field.ClOrdID;
import quickfix.field.CumQty;
import quickfix.field.CxlRejReason;
import quickfix.field.CxlRejResponseTo;
import quickfix.field.ExecID;
import quickfix.field.ExecRefID;
import quickfix.field.ExecRestatementReason;
import quickfix.field.ExecType;
import quickfix.field.LastPx;
import quickfix.field.LastQty;
import quickfix.field.LeavesQty;
import quickfix.field.MsgType;
import quickfix.field.OrdRejReason;
import quickfix.field.OrdStatus;
import quickfix.field.OrdType;
import quickfix.field.OrderID;
import quickfix.field.OrderQty;
import quickfix.field.OrigClOrdID;
import quickfix.field.OrigSendingTime;
import quickfix.field.Price;
import quickfix.field.SendingTime;
import quickfix.field.StopPx;
import quickfix.field.Text;
import quickfix.field.TimeInForce;
import quickfix.field.TransactTime;

/** Turns execution reports and cancel rejects into the run's reports. */
final class ExecutionReportReader {
    /** The key of the checkpoint that keeps revision numbers rising across a recovery. */
    static final int REVISION = 1;

    /** The values of {@code ExecType} that move a position. */
    private static final String TRADE_EXEC_TYPES = "12FGH";

    private final String run;
    private final Feed feed;
    private final OrderChains chains;
    private final Secrets secrets;
    private int revision;

    ExecutionReportReader(RunInfo run, Feed feed, OrderChains chains, Secrets secrets) {
        this.run = run.id();
        this.feed = feed;
        this.chains = chains;
        this.secrets = secrets;
        revision = run.checkpoints().getOrDefault(REVISION, 0L).intValue();
    }

    /** The request that a message concerns, or null if its order is not this run's. */
    @Nullable
    ClientOrderId idOf(Message message) {
        final ClientOrderId own = ClientOrderId.parse(run, FixFields.text(message, ClOrdID.FIELD));
        final ClientOrderId id =
                own != null ? own : ClientOrderId.parse(run, FixFields.text(message, OrigClOrdID.FIELD));
        if (id != null || message.isSetField(ClOrdID.FIELD)) {
            return id;
        }
        final Long order = chains.findByVenueOrderId(FixFields.text(message, OrderID.FIELD));
        return order == null ? null : new ClientOrderId(order, chains.of(order).lastReplace);
    }

    void onExecutionReport(Message report) throws FieldNotFound {
        final ClientOrderId id = idOf(report);
        final char type = report.getChar(ExecType.FIELD);
        if (id == null) {
            if (TRADE_EXEC_TYPES.indexOf(type) >= 0) {
                error("a trade on an order that is not this run's was not booked: " + report);
            }
            return;
        }
        final long order = id.order();
        if (type != ExecType.REJECTED) {
            chains.setVenueOrderId(order, FixFields.text(report, OrderID.FIELD));
        }
        switch (type) {
            case ExecType.NEW -> feed.accepted(order);
            case ExecType.TRADE, ExecType.PARTIAL_FILL, ExecType.FILL -> onTrade(order, report);
            case ExecType.TRADE_CORRECT -> onCorrection(order, report, report.getDouble(LastQty.FIELD));
            case ExecType.TRADE_CANCEL -> onCorrection(order, report, 0);
            case ExecType.CANCELED -> feed.cancelled(order);
            case ExecType.EXPIRED -> feed.expired(order);
            case ExecType.REJECTED -> onRejected(id, report);
            case ExecType.REPLACED -> restate(order, id.request(), report);
            case ExecType.RESTATED -> {
                restate(order, 0, report);
                closeIfEnded(order, report);
                if (FixFields.code(report, ExecRestatementReason.FIELD) == '0') {
                    error("a corporate action changed order " + order + "; the run's position is not adjusted for it");
                }
            }
            case ExecType.DONE_FOR_DAY, ExecType.CALCULATED -> closeIfEnded(order, report);
            case ExecType.SUSPENDED -> error("the venue has suspended order " + order + ": " + text(report));
            case ExecType.STOPPED,
                    ExecType.PENDING_NEW,
                    ExecType.PENDING_CANCEL,
                    ExecType.PENDING_REPLACE,
                    ExecType.ORDER_STATUS -> {}
            default -> error("a report of an unknown ExecType was not read: " + report);
        }
    }

    void onCancelReject(Message reject) throws FieldNotFound {
        final ClientOrderId id = ClientOrderId.parse(run, reject.getString(ClOrdID.FIELD));
        if (id == null) {
            return;
        }
        final boolean tooLate = FixFields.text(reject, CxlRejReason.FIELD).equals("0");
        final boolean replace =
                FixFields.code(reject, CxlRejResponseTo.FIELD) == CxlRejResponseTo.ORDER_CANCEL_REPLACE_REQUEST;
        final String type = replace ? MsgType.ORDER_CANCEL_REPLACE_REQUEST : MsgType.ORDER_CANCEL_REQUEST;
        reject(type, id, tooLate ? RejectReason.TOO_LATE : RejectReason.VENUE, text(reject));
    }

    /** @param type the {@code MsgType} of the new order, cancel or replace that was rejected */
    void reject(String type, ClientOrderId id, RejectReason reason, String text) {
        switch (type) {
            case MsgType.ORDER_SINGLE -> feed.rejected(id.order(), reason, safe(text));
            case MsgType.ORDER_CANCEL_REQUEST -> feed.cancelRejected(id.order(), id.request(), reason, safe(text));
            default -> feed.replaceRejected(id.order(), id.request(), reason, safe(text));
        }
    }

    /** Reports an order's current terms, unless the venue has already accepted a later replace. */
    void restate(long order, int request, Message report) throws FieldNotFound {
        final Chain chain = chains.of(order);
        if (request != 0 && request < chain.lastReplace) {
            return;
        }
        chain.lastReplace = Math.max(chain.lastReplace, request);
        final char type = FixFields.code(report, OrdType.FIELD);
        final double quantity = report.isSetField(OrderQty.FIELD)
                ? report.getDouble(OrderQty.FIELD)
                : report.getDouble(CumQty.FIELD) + report.getDouble(LeavesQty.FIELD);
        // Some venues write a price of 0 where the order has none.
        final boolean hasLimit = type != OrdType.MARKET && type != OrdType.STOP_STOP_LOSS;
        final boolean hasStop = type != OrdType.MARKET && type != OrdType.LIMIT;
        feed.checkpoint(REVISION, ++revision);
        final double limit = hasLimit ? FixFields.number(report, Price.FIELD) : Double.NaN;
        final double stop = hasStop ? FixFields.number(report, StopPx.FIELD) : Double.NaN;
        feed.replaced(order, request, revision, quantity, limit, stop);
    }

    /** Reports an order as cancelled or expired if its {@code OrdStatus} says so, and returns whether it did. */
    boolean closeIfEnded(long order, Message report) throws FieldNotFound {
        final char status = report.getChar(OrdStatus.FIELD);

        if (status == OrdStatus.CANCELED) {
            feed.cancelled(order);
        } else if (status == OrdStatus.EXPIRED || (status == OrdStatus.DONE_FOR_DAY && endsWithTheDay(report))) {
            feed.expired(order);
        } else {
            return false;
        }
        return true;
    }

    long time(Message report) throws FieldNotFound {
        if (report.isSetField(TransactTime.FIELD)) {
            return FixFields.time(report, TransactTime.FIELD);
        }
        final Message.Header header = report.getHeader();
        return FixFields.time(
                header, header.isSetField(OrigSendingTime.FIELD) ? OrigSendingTime.FIELD : SendingTime.FIELD);
    }

    String text(Message message) {
        return message.getOptionalString(Text.FIELD).orElse("the venue gave no reason");
    }

    void error(String text) {
        feed.error(safe(text));
    }

    private String safe(String text) {
        return FixFields.printable(secrets.redact(text));
    }

    private void onTrade(long order, Message report) throws FieldNotFound {
        final Chain chain = chains.of(order);
        final double quantity = report.getDouble(LastQty.FIELD);
        final double price = report.getDouble(LastPx.FIELD);
        if (chain.inferredCumQty == 0 || report.getDouble(CumQty.FIELD) > chain.inferredCumQty) {
            final double fee = FeeReader.of(report, quantity, this::error);
            feed.filled(
                    order, report.getString(ExecID.FIELD), time(report), quantity, price, Double.isNaN(fee) ? 0 : fee);
            chain.filledSinceConnect += quantity;
            chain.changedSinceConnect = true;
        }

        closeIfEnded(order, report);
    }

    /** The run would treat a busted quantity as working again, so if nothing is left it first hears the order's end. */
    private void onCorrection(long order, Message report, double quantity) throws FieldNotFound {
        final double price = quantity == 0 ? Double.NaN : report.getDouble(LastPx.FIELD);
        if (!closeIfEnded(order, report) && FixFields.number(report, LeavesQty.FIELD) == 0) {
            feed.cancelled(order);
        }
        chains.of(order).inferredCumQty = 0;
        chains.of(order).changedSinceConnect = true;
        feed.corrected(
                order,
                report.getString(ExecID.FIELD),
                report.getString(ExecRefID.FIELD),
                time(report),
                quantity,
                price,
                quantity == 0 ? Double.NaN : FeeReader.of(report, quantity, this::error));
    }

    private void onRejected(ClientOrderId id, Message report) {
        final String code = FixFields.text(report, OrdRejReason.FIELD);
        if (code.equals(String.valueOf(OrdRejReason.DUPLICATE_ORDER))) {
            // The venue has the order already, so it is not dead.
            error("the venue took order " + id.order() + " for a duplicate: " + text(report));
            return;
        }
        final RejectReason reason = switch (code) {
            case "11" -> RejectReason.UNSUPPORTED;
            case "13" -> RejectReason.BAD_QUANTITY;
            default -> RejectReason.VENUE;
        };
        // A venue may refuse a cancel or a replace this way, and the order then works on.
        final boolean rejectsOrder = id.request() == 0 || id.request() == chains.of(id.order()).lastReplace;
        reject(rejectsOrder ? MsgType.ORDER_SINGLE : MsgType.ORDER_CANCEL_REPLACE_REQUEST, id, reason, text(report));
    }

    /** A GTC or GTD order works again tomorrow. If the report has no {@code TimeInForce}, {@code LeavesQty} decides. */
    private static boolean endsWithTheDay(Message report) throws FieldNotFound {
        return switch (FixFields.code(report, TimeInForce.FIELD)) {
            case TimeInForce.GOOD_TILL_CANCEL, TimeInForce.GOOD_TILL_DATE -> false;
            case ' ' -> FixFields.number(report, LeavesQty.FIELD) == 0;
            default -> true;
        };
    }
}

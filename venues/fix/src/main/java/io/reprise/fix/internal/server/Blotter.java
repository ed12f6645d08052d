package io.reprise.fix.internal.server;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.OrderAcceptedDecoder;
import io.reprise.codecs.OrderClosedDecoder;
import io.reprise.codecs.OrderReplacedDecoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.ReasonCode;
import io.reprise.codecs.RequestRejectedDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Decimals;
import io.reprise.fix.internal.FixFields;
import io.reprise.live.spi.SimulatedExchange;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import quickfix.FieldNotFound;
import quickfix.Message;
import quickfix.SessionID;
import quickfix.field.ClOrdID;
import quickfix.field.CommType;
import quickfix.field.Commission;
import quickfix.field.CxlRejReason;
import quickfix.field.CxlRejResponseTo;
import quickfix.field.ExecType;
import quickfix.field.LastPx;
import quickfix.field.LastQty;
import quickfix.field.LastRptRequested;
import quickfix.field.MassStatusReqID;
import quickfix.field.MassStatusReqType;
import quickfix.field.MsgType;
import quickfix.field.OrdRejReason;
import quickfix.field.OrdStatus;
import quickfix.field.OrdStatusReqID;
import quickfix.field.OrderID;
import quickfix.field.OrderQty;
import quickfix.field.OrigClOrdID;
import quickfix.field.Side;
import quickfix.field.Symbol;
import quickfix.field.Text;
import quickfix.field.TotNumReports;

/** The clients' orders: passes their requests to the simulated venue, and its reports back. */
final class Blotter {
    private final RequestEncoder decisions = new RequestEncoder();
    private final Map<Long, ClientOrder> byId = new HashMap<>();
    private final Map<String, ClientOrder> byClientId = new HashMap<>();
    private final SimulatedExchange exchange;
    private final List<String> symbols;
    private long executions;

    Blotter(SimulatedExchange exchange, List<StreamInfo> streams) {
        this.exchange = exchange;
        symbols = streams.stream().map(StreamInfo::symbol).toList();
    }

    void request(SessionID session, Message request, long now) {
        switch (FixFields.type(request)) {
            case MsgType.ORDER_SINGLE -> place(session, request, now);
            case MsgType.ORDER_STATUS_REQUEST -> tell(session, request, now);
            case MsgType.ORDER_MASS_STATUS_REQUEST -> list(session, request, now);
            default -> amend(session, request, now);
        }
    }

    void report(Event report) {
        final long time = report.time();
        switch (report.type()) {
            case OrderAcceptedDecoder.TEMPLATE_ID -> {
                final ClientOrder order =
                        placed(report.as(new OrderAcceptedDecoder()).order());
                order.status = OrdStatus.NEW;
                FixAcceptor.send(order.session, write(order, ExecType.NEW, time));
            }
            case ExecutionDecoder.TEMPLATE_ID -> onFill(report.as(new ExecutionDecoder()));
            case OrderClosedDecoder.TEMPLATE_ID -> onClosed(report.as(new OrderClosedDecoder()), time);
            case OrderReplacedDecoder.TEMPLATE_ID -> {
                final OrderReplacedDecoder in = report.as(new OrderReplacedDecoder());
                final ClientOrder order = placed(in.order());
                order.terms = order.requests.get(in.request());
                order.quantity = requireNonNull(Decimals.toDecimal(in.quantity()));
                final Message out = write(order, ExecType.REPLACED, time);
                out.setString(OrigClOrdID.FIELD, FixFields.text(order.terms, OrigClOrdID.FIELD));
                FixAcceptor.send(order.session, out);
            }
            case RequestRejectedDecoder.TEMPLATE_ID -> {
                final RequestRejectedDecoder in = report.as(new RequestRejectedDecoder());
                final ClientOrder order = placed(in.order());
                final int reason =
                        in.reason() == ReasonCode.TOO_LATE ? CxlRejReason.TOO_LATE_TO_CANCEL : CxlRejReason.OTHER;
                refuse(order, order.requests.get(in.request()), reason, in.text());
            }
            default -> {}
        }
    }

    private void place(SessionID session, Message request, long now) {
        final ClientOrder order = new ClientOrder(byId.size() + 1L, session, request);
        final int stream = symbols.indexOf(FixFields.text(request, Symbol.FIELD));
        if (byClientId.putIfAbsent(name(session, request, ClOrdID.FIELD), order) != null) {
            final ClientOrder duplicate = new ClientOrder(0, session, request);
            reject(duplicate, OrdRejReason.DUPLICATE_ORDER, "this ClOrdID has been used", now);
            return;
        }
        byId.put(order.id, order);
        if (stream < 0) {
            reject(order, OrdRejReason.UNKNOWN_SYMBOL, "the server has only " + symbols, now);
            return;
        }
        try {
            order.quantity = request.getDecimal(OrderQty.FIELD);
            submit(decisions.order(order.id, stream, request, now), now);
        } catch (FieldNotFound | IllegalArgumentException | ArithmeticException e) {
            reject(order, OrdRejReason.UNSUPPORTED_ORDER_CHARACTERISTIC, FixFields.rootCause(e), now);
        }
    }

    private void amend(SessionID session, Message request, long now) {
        final ClientOrder order = byClientId.get(name(session, request, OrigClOrdID.FIELD));
        if (order == null) {
            final ClientOrder unknown = new ClientOrder(0, session, request);
            unknown.status = OrdStatus.REJECTED;
            refuse(unknown, request, CxlRejReason.UNKNOWN_ORDER, "there is no such order");
        } else if (byClientId.putIfAbsent(name(session, request, ClOrdID.FIELD), order) != null) {
            refuse(order, request, CxlRejReason.DUPLICATE_CLORDID_RECEIVED, "this ClOrdID has been used");
        } else {
            final int number = order.requests.size();
            order.requests.add(request);
            try {
                final Event decision = isCancel(request)
                        ? decisions.cancel(order.id, number, now)
                        : decisions.replace(order.id, number, request, now);
                submit(decision, now);
            } catch (FieldNotFound | ArithmeticException e) {
                refuse(order, request, CxlRejReason.OTHER, FixFields.rootCause(e));
            }
        }
    }

    /** The answer names the latest request that the order has had. */
    private void tell(SessionID session, Message request, long now) {
        final ClientOrder known = byClientId.get(name(session, request, ClOrdID.FIELD));
        final ClientOrder order = known != null ? known : new ClientOrder(0, session, request);
        order.status = known != null ? order.status : OrdStatus.REJECTED;
        final Message report = order.report(ExecType.ORDER_STATUS, "0", now);
        if (known == null) {
            report.setInt(OrdRejReason.FIELD, OrdRejReason.UNKNOWN_ORDER);
        } else if (order.status == OrdStatus.CANCELED) {
            report.setString(ClOrdID.FIELD, FixFields.text(request, ClOrdID.FIELD));
        }
        request.getOptionalString(OrdStatusReqID.FIELD).ifPresent(id -> report.setString(OrdStatusReqID.FIELD, id));
        FixAcceptor.send(session, report);
    }

    /** Lists the working orders of every session, or of one symbol. If there are none, one report says so. */
    private void list(SessionID session, Message request, long now) {
        final boolean oneSymbol = FixFields.code(request, MassStatusReqType.FIELD) == '1';
        final List<Message> reports = new ArrayList<>();
        for (ClientOrder order : byId.values()) {
            final boolean wanted = !oneSymbol
                    || FixFields.text(order.terms, Symbol.FIELD).equals(FixFields.text(request, Symbol.FIELD));
            if (wanted && order.isWorking()) {
                reports.add(order.report(ExecType.ORDER_STATUS, "0", now));
            }
        }
        final int count = reports.size();
        if (count == 0) {
            final Message terms = new Message();
            terms.setString(Symbol.FIELD, "[N/A]");
            terms.setChar(Side.FIELD, Side.UNDISCLOSED);
            final ClientOrder none = new ClientOrder(0, session, terms);
            none.status = OrdStatus.REJECTED;
            reports.add(none.report(ExecType.ORDER_STATUS, "0", now));
        }
        for (int i = 0; i < reports.size(); i++) {
            final Message report = reports.get(i);
            report.setString(MassStatusReqID.FIELD, FixFields.text(request, MassStatusReqID.FIELD));
            report.setInt(TotNumReports.FIELD, count);
            report.setBoolean(LastRptRequested.FIELD, i == reports.size() - 1);
            FixAcceptor.send(session, report);
        }
    }

    private void submit(Event decision, long now) {
        final Event refusal = exchange.request(decision);
        if (refusal != null) {
            report(refusal.time(now));
        }
    }

    private void onFill(ExecutionDecoder in) {
        final ClientOrder order = placed(in.order());
        final BigDecimal quantity = requireNonNull(Decimals.toDecimal(in.quantity()));
        final BigDecimal price = requireNonNull(Decimals.toDecimal(in.price()));
        order.filled = order.filled.add(quantity);
        order.value = order.value.add(quantity.multiply(price));
        order.status = order.filled.compareTo(order.quantity) < 0 ? OrdStatus.PARTIALLY_FILLED : OrdStatus.FILLED;
        final Message report = write(order, ExecType.TRADE, in.sourceTime());
        report.setString(LastQty.FIELD, quantity.toPlainString());
        report.setString(LastPx.FIELD, price.toPlainString());
        FixFields.put(report, Commission.FIELD, Decimals.toDouble(in.fee()));
        report.setChar(CommType.FIELD, CommType.ABSOLUTE);
        FixAcceptor.send(order.session, report);
    }

    private void onClosed(OrderClosedDecoder in, long time) {
        final ClientOrder order = placed(in.order());
        if (in.outcome() == OutcomeCode.REJECTED) {
            reject(order, OrdRejReason.OTHER, in.text(), time);
            return;
        }
        final boolean expired = in.outcome() == OutcomeCode.EXPIRED;
        order.status = expired ? OrdStatus.EXPIRED : OrdStatus.CANCELED;
        final Message report = write(order, expired ? ExecType.EXPIRED : ExecType.CANCELED, time);
        final Message latest = order.requests.get(order.requests.size() - 1);
        if (!expired && isCancel(latest)) {
            report.setString(ClOrdID.FIELD, FixFields.text(latest, ClOrdID.FIELD));
            report.setString(OrigClOrdID.FIELD, FixFields.text(order.terms, ClOrdID.FIELD));
        }
        FixAcceptor.send(order.session, report);
    }

    private void reject(ClientOrder order, int reason, String text, long time) {
        order.status = OrdStatus.REJECTED;
        final Message report = write(order, ExecType.REJECTED, time);
        report.setInt(OrdRejReason.FIELD, reason);
        report.setString(Text.FIELD, FixFields.printable(text));
        FixAcceptor.send(order.session, report);
    }

    private static void refuse(ClientOrder order, Message request, int reason, String text) {
        final Message reject = FixFields.message(MsgType.ORDER_CANCEL_REJECT);
        reject.setString(OrderID.FIELD, order.id == 0 ? "NONE" : Long.toString(order.id));
        reject.setString(ClOrdID.FIELD, FixFields.text(request, ClOrdID.FIELD));
        reject.setString(OrigClOrdID.FIELD, FixFields.text(request, OrigClOrdID.FIELD));
        reject.setChar(OrdStatus.FIELD, order.status);
        final char responseTo = isCancel(request)
                ? CxlRejResponseTo.ORDER_CANCEL_REQUEST
                : CxlRejResponseTo.ORDER_CANCEL_REPLACE_REQUEST;
        reject.setChar(CxlRejResponseTo.FIELD, responseTo);
        reject.setInt(CxlRejReason.FIELD, reason);
        reject.setString(Text.FIELD, FixFields.printable(text));
        FixAcceptor.send(order.session, reject);
    }

    private Message write(ClientOrder order, char type, long time) {
        return order.report(type, Long.toString(++executions), time);
    }

    private ClientOrder placed(long id) {
        return requireNonNull(byId.get(id));
    }

    private static boolean isCancel(Message request) {
        return FixFields.type(request).equals(MsgType.ORDER_CANCEL_REQUEST);
    }

    private static String name(SessionID session, Message message, int tag) {
        return session + " " + FixFields.text(message, tag);
    }
}

package io.reprise.fix.internal.server;

import io.reprise.fix.internal.FixFields;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import quickfix.Message;
import quickfix.SessionID;
import quickfix.field.Account;
import quickfix.field.AvgPx;
import quickfix.field.ClOrdID;
import quickfix.field.CumQty;
import quickfix.field.ExecID;
import quickfix.field.ExecType;
import quickfix.field.LeavesQty;
import quickfix.field.MsgType;
import quickfix.field.OrdStatus;
import quickfix.field.OrdType;
import quickfix.field.OrderID;
import quickfix.field.OrderQty;
import quickfix.field.Price;
import quickfix.field.Side;
import quickfix.field.StopPx;
import quickfix.field.Symbol;
import quickfix.field.TimeInForce;
import quickfix.field.TransactTime;

/** An order as its client knows it, from which each execution report is written. */
final class ClientOrder {
    private static final int[] ECHOED = {
        ClOrdID.FIELD,
        Account.FIELD,
        Symbol.FIELD,
        Side.FIELD,
        OrdType.FIELD,
        TimeInForce.FIELD,
        OrderQty.FIELD,
        Price.FIELD,
        StopPx.FIELD
    };

    final long id;
    final SessionID session;

    /** The new order and then each cancel and replace, indexed by request number. */
    final List<Message> requests = new ArrayList<>();

    /** The new order, or the latest replace that was accepted. */
    Message terms;

    char status = OrdStatus.PENDING_NEW;
    BigDecimal quantity = BigDecimal.ZERO;
    BigDecimal filled = BigDecimal.ZERO;
    BigDecimal value = BigDecimal.ZERO;

    ClientOrder(long id, SessionID session, Message order) {
        this.id = id;
        this.session = session;
        terms = order;
        requests.add(order);
    }

    boolean isWorking() {
        return status == OrdStatus.PENDING_NEW || status == OrdStatus.NEW || status == OrdStatus.PARTIALLY_FILLED;
    }

    /** @param time in the market data's clock, not the wall's */
    Message report(char type, String execution, long time) {
        final Message report = FixFields.message(MsgType.EXECUTION_REPORT);
        for (int tag : ECHOED) {
            terms.getOptionalString(tag).ifPresent(text -> report.setString(tag, text));
        }
        final boolean ended =
                status == OrdStatus.CANCELED || status == OrdStatus.EXPIRED || status == OrdStatus.REJECTED;
        report.setString(OrderID.FIELD, id == 0 ? "NONE" : Long.toString(id));
        report.setString(ExecID.FIELD, execution);
        report.setChar(ExecType.FIELD, type);
        report.setChar(OrdStatus.FIELD, status);
        report.setString(CumQty.FIELD, filled.toPlainString());
        report.setString(
                LeavesQty.FIELD, ended ? "0" : quantity.subtract(filled).toPlainString());
        FixFields.put(report, AvgPx.FIELD, filled.signum() == 0 ? 0 : value.doubleValue() / filled.doubleValue());
        FixFields.putTime(report, TransactTime.FIELD, time);
        return report;
    }
}

package io.reprise.fix.internal.server;

import io.reprise.fix.internal.FixFields;
import io.reprise.live.Holdings;
import java.math.BigDecimal;
import quickfix.Group;
import quickfix.Message;
import quickfix.SessionID;
import quickfix.field.Account;
import quickfix.field.AccountType;
import quickfix.field.ClearingBusinessDate;
import quickfix.field.LongQty;
import quickfix.field.MsgType;
import quickfix.field.NoPosAmt;
import quickfix.field.NoPositions;
import quickfix.field.PosAmt;
import quickfix.field.PosAmtType;
import quickfix.field.PosMaintRptID;
import quickfix.field.PosReqID;
import quickfix.field.PosReqResult;
import quickfix.field.PosReqStatus;
import quickfix.field.PosReqType;
import quickfix.field.PosType;
import quickfix.field.PriorSettlPrice;
import quickfix.field.SettlPrice;
import quickfix.field.SettlPriceType;
import quickfix.field.ShortQty;
import quickfix.field.Symbol;
import quickfix.field.TotalNumPosReports;

/** Answers each RequestForPositions with an acknowledgement, and a report for each position. */
final class PositionReports {
    private long reports;

    /** The server has no settlements, so the price at which a position was entered stands for them. */
    void answer(SessionID session, Message request, Holdings holdings) {
        final boolean supported = FixFields.code(request, PosReqType.FIELD) == '0';
        final int count = supported ? holdings.positions().size() : 0;
        final Message ack = begin(MsgType.REQUEST_FOR_POSITIONS_ACK, request, count);
        ack.setInt(PosReqStatus.FIELD, supported ? PosReqStatus.COMPLETED : PosReqStatus.REJECTED);
        if (!supported) {
            ack.setInt(PosReqResult.FIELD, PosReqResult.INVALID_OR_UNSUPPORTED_REQUEST);
        }
        FixAcceptor.send(session, ack);
        for (Holdings.Holding holding : holdings.positions().subList(0, count)) {
            final Message report = begin(MsgType.POSITION_REPORT, request, count);
            report.setString(ClearingBusinessDate.FIELD, FixFields.text(request, ClearingBusinessDate.FIELD));
            report.setString(Symbol.FIELD, holding.symbol());
            report.setString(SettlPrice.FIELD, holding.price().toPlainString());
            report.setInt(SettlPriceType.FIELD, SettlPriceType.THEORETICAL);
            report.setString(PriorSettlPrice.FIELD, holding.price().toPlainString());
            report.addGroup(quantities(holding.quantity()));
            final Group amount = new Group(NoPosAmt.FIELD, PosAmtType.FIELD);
            amount.setString(PosAmtType.FIELD, "FMTM");
            amount.setInt(PosAmt.FIELD, 0);
            report.addGroup(amount);
            FixAcceptor.send(session, report);
        }
    }

    private Message begin(String type, Message request, int count) {
        final Message message = FixFields.message(type);
        for (int tag : new int[] {PosReqID.FIELD, Account.FIELD, AccountType.FIELD}) {
            message.setString(tag, FixFields.text(request, tag));
        }
        message.setString(PosMaintRptID.FIELD, Long.toString(++reports));
        message.setInt(TotalNumPosReports.FIELD, count);
        message.setInt(
                PosReqResult.FIELD,
                count > 0 ? PosReqResult.VALID_REQUEST : PosReqResult.NO_POSITIONS_FOUND_THAT_MATCH_CRITERIA);
        return message;
    }

    private static Group quantities(BigDecimal position) {
        final Group entry = new Group(NoPositions.FIELD, PosType.FIELD);
        entry.setString(PosType.FIELD, "TOT");
        entry.setString(LongQty.FIELD, position.max(BigDecimal.ZERO).toPlainString());
        entry.setString(ShortQty.FIELD, position.negate().max(BigDecimal.ZERO).toPlainString());
        return entry;
    }
}

package io.reprise.fix.internal.client;

import io.reprise.api.OrderType;
import io.reprise.fix.internal.FixFields;
import quickfix.Message;
import quickfix.field.Account;
import quickfix.field.ClOrdID;
import quickfix.field.ExecInst;
import quickfix.field.ExpireTime;
import quickfix.field.MsgType;
import quickfix.field.OrdStatusReqID;
import quickfix.field.OrdType;
import quickfix.field.OrderID;
import quickfix.field.OrderQty;
import quickfix.field.OrigClOrdID;
import quickfix.field.Price;
import quickfix.field.Side;
import quickfix.field.StopPx;
import quickfix.field.Symbol;
import quickfix.field.TimeInForce;
import quickfix.field.TransactTime;

/** Writes orders, cancels, replaces and status requests. */
record OrderMessageWriter(ClientSettings settings, String run, OrderChains chains) {

    /** @param type the {@code MsgType} of a new order, a cancel or a replace */
    Message request(String type, OrderRequestCopy request) {
        final Message message = begin(type, request, request.number());
        FixFields.putTime(message, TransactTime.FIELD, System.currentTimeMillis() * 1_000_000);
        FixFields.put(message, OrderQty.FIELD, request.quantity());
        if (!type.equals(MsgType.ORDER_SINGLE)) {
            message.setString(OrigClOrdID.FIELD, new ClientOrderId(request.order(), request.previous()).format(run));
        }
        if (!type.equals(MsgType.ORDER_CANCEL_REQUEST)) {
            putTerms(message, request);
        }
        return message;
    }

    Message status(OrderRequestCopy request, int number, String statusRequestId) {
        final Message message = begin(MsgType.ORDER_STATUS_REQUEST, request, number);
        message.setString(OrdStatusReqID.FIELD, statusRequestId);
        return message;
    }

    private Message begin(String type, OrderRequestCopy request, int number) {
        final Message message = FixFields.message(type);
        message.setString(ClOrdID.FIELD, new ClientOrderId(request.order(), number).format(run));
        message.setString(Symbol.FIELD, settings.venueSymbol(request.symbol()));
        message.setChar(Side.FIELD, request.side() == io.reprise.api.Side.BUY ? Side.BUY : Side.SELL);
        final String venueOrderId = chains.of(request.order()).venueOrderId;
        if (!venueOrderId.isEmpty() && !type.equals(MsgType.ORDER_SINGLE)) {
            message.setString(OrderID.FIELD, venueOrderId);
        }
        if (settings.orders().has("Account")) {
            message.setString(Account.FIELD, settings.orders().require("Account"));
        }
        return message;
    }

    private void putTerms(Message message, OrderRequestCopy request) {
        message.setChar(
                OrdType.FIELD,
                switch (request.type()) {
                    case MARKET, MARKET_ON_CLOSE -> OrdType.MARKET;
                    case LIMIT -> OrdType.LIMIT;
                    case STOP -> OrdType.STOP_STOP_LOSS;
                    case STOP_LIMIT -> OrdType.STOP_LIMIT;
                    case TRAILING_STOP -> throw new IllegalArgumentException("a trailing stop is not sent over FIX");
                });
        message.setChar(TimeInForce.FIELD, timeInForce(request));
        FixFields.put(message, Price.FIELD, request.limit());
        FixFields.put(message, StopPx.FIELD, request.stop());
        if (request.timeInForce() == io.reprise.api.TimeInForce.GTD) {
            FixFields.putTime(message, ExpireTime.FIELD, request.expiry());
        }
        settings.orderTags().forEach(message::setString);
        if (request.postOnly()) {
            final String others = FixFields.text(message, ExecInst.FIELD);
            message.setString(ExecInst.FIELD, (others + " " + ExecInst.PARTICIPATE_DONT_INITIATE).strip());
        }
        if (!request.tag().isEmpty()) {
            message.setString(settings.tagField(), FixFields.printable(request.tag()));
        }
    }

    /** A market order does not rest, and many venues refuse one that is good till cancelled. */
    private static char timeInForce(OrderRequestCopy request) {
        if (request.type() == OrderType.MARKET_ON_CLOSE) {
            return TimeInForce.AT_THE_CLOSE;
        }
        return switch (request.timeInForce()) {
            case GTC -> request.type() == OrderType.MARKET ? TimeInForce.DAY : TimeInForce.GOOD_TILL_CANCEL;
            case DAY -> TimeInForce.DAY;
            case GTD -> TimeInForce.GOOD_TILL_DATE;
            case IOC -> TimeInForce.IMMEDIATE_OR_CANCEL;
            case FOK -> TimeInForce.FILL_OR_KILL;
        };
    }
}

package io.reprise.fix.internal.client;

import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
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
import quickfix.field.StopPx;
import quickfix.field.Symbol;
import quickfix.field.TransactTime;

/** Writes orders, cancels, replaces and status requests. */
final class OrderMessages {
    private final ClientSettings settings;
    private final String run;
    private final Chains chains;

    OrderMessages(ClientSettings settings, String run, Chains chains) {
        this.settings = settings;
        this.run = run;
        this.chains = chains;
    }

    /** @param type that of a new order, a cancel or a replace */
    Message request(String type, Request request) {
        final Message message = begin(type, request, request.number());
        FixFields.putTime(message, TransactTime.FIELD, System.currentTimeMillis() * 1_000_000);
        FixFields.put(message, OrderQty.FIELD, request.quantity());
        if (!type.equals(MsgType.ORDER_SINGLE)) {
            message.setString(OrigClOrdID.FIELD, new ClientId(request.order(), request.previous()).format(run));
        }
        if (!type.equals(MsgType.ORDER_CANCEL_REQUEST)) {
            putTerms(message, request);
        }
        return message;
    }

    Message status(Request request, int number, String inquiry) {
        final Message message = begin(MsgType.ORDER_STATUS_REQUEST, request, number);
        message.setString(OrdStatusReqID.FIELD, inquiry);
        return message;
    }

    private Message begin(String type, Request request, int number) {
        final Message message = FixFields.message(type);
        message.setString(ClOrdID.FIELD, new ClientId(request.order(), number).format(run));
        message.setString(Symbol.FIELD, settings.venueSymbol(request.symbol()));
        message.setChar(
                quickfix.field.Side.FIELD,
                request.side() == Side.BUY ? quickfix.field.Side.BUY : quickfix.field.Side.SELL);
        final String venueId = chains.of(request.order()).venueId;
        if (!venueId.isEmpty() && !type.equals(MsgType.ORDER_SINGLE)) {
            message.setString(OrderID.FIELD, venueId);
        }
        if (settings.orders().has("Account")) {
            message.setString(Account.FIELD, settings.orders().require("Account"));
        }
        return message;
    }

    private void putTerms(Message message, Request request) {
        message.setChar(
                OrdType.FIELD,
                switch (request.type()) {
                    case MARKET, MARKET_ON_CLOSE -> OrdType.MARKET;
                    case LIMIT -> OrdType.LIMIT;
                    case STOP -> OrdType.STOP_STOP_LOSS;
                    case STOP_LIMIT -> OrdType.STOP_LIMIT;
                    case TRAILING_STOP -> throw new IllegalArgumentException("a trailing stop is not sent over FIX");
                });
        message.setChar(quickfix.field.TimeInForce.FIELD, timeInForce(request));
        FixFields.put(message, Price.FIELD, request.limit());
        FixFields.put(message, StopPx.FIELD, request.stop());
        if (request.timeInForce() == TimeInForce.GTD) {
            FixFields.putTime(message, ExpireTime.FIELD, request.expiry());
        }
        settings.orderTags().forEach(message::setString);
        if (request.postOnly()) {
            message.setString(
                    ExecInst.FIELD,
                    (FixFields.text(message, ExecInst.FIELD) + " " + ExecInst.PARTICIPATE_DONT_INITIATE).strip());
        }
        if (!request.tag().isEmpty()) {
            message.setString(settings.tagField(), FixFields.plain(request.tag()));
        }
    }

    /** A market order does not rest, and many venues refuse one that is good till cancelled. */
    private static char timeInForce(Request request) {
        if (request.type() == OrderType.MARKET_ON_CLOSE) {
            return quickfix.field.TimeInForce.AT_THE_CLOSE;
        }
        return switch (request.timeInForce()) {
            case GTC ->
                request.type() == OrderType.MARKET
                        ? quickfix.field.TimeInForce.DAY
                        : quickfix.field.TimeInForce.GOOD_TILL_CANCEL;
            case DAY -> quickfix.field.TimeInForce.DAY;
            case GTD -> quickfix.field.TimeInForce.GOOD_TILL_DATE;
            case IOC -> quickfix.field.TimeInForce.IMMEDIATE_OR_CANCEL;
            case FOK -> quickfix.field.TimeInForce.FILL_OR_KILL;
        };
    }
}

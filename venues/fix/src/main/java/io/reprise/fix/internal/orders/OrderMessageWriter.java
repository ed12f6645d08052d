package io.reprise.fix.internal.orders;

import io.reprise.api.OrderType;
import io.reprise.api.TimeInForce;
import io.reprise.fix.internal.FixFields;
import io.reprise.fix.internal.message.MessageType;
import io.reprise.fix.internal.message.Outgoing;
import io.reprise.fix.internal.message.Tag;
import io.reprise.fix.internal.settings.ClientSettings;

/** Writes orders, cancels, replaces and status requests. */
record OrderMessageWriter(ClientSettings settings, OrderChains chains, ShortSales shortSales) {
    private static final String AUTOMATED_EXECUTION = "1";
    private static final String PARTICIPATE_DONT_INITIATE = "6";

    /**
     * @param type the {@code MsgType} of a new order, a cancel or a replace
     * @throws UnsupportedOperationException if the venue's dialect has no such request
     */
    Outgoing request(String type, OrderRequestCopy request) {
        final Outgoing message = begin(type, request, request.number())
                .setNow(Tag.TRANSACT_TIME)
                .setNumber(Tag.ORDER_QTY, request.quantity());
        if (!type.equals(MessageType.NEW_ORDER)) {
            message.set(Tag.ORIG_CL_ORD_ID, chains.clientOrderId(request.order(), request.previous()));
            message.set(Tag.ORDER_ID, chains.of(request.order()).venueOrderId);
        }
        if (type.equals(MessageType.CANCEL)) {
            return settings.orderDialect().adapt(message);
        }
        putTerms(message, request);
        settings.orderDialect().adapt(message);
        final String postOnly = message.text(Tag.EXEC_INST);
        settings.orderTags().forEach(message::set);
        if (!postOnly.isEmpty() && settings.orderTags().containsKey(Tag.EXEC_INST)) {
            message.set(Tag.EXEC_INST, message.text(Tag.EXEC_INST) + " " + postOnly);
        }
        return request.tag().isEmpty() ? message : message.set(settings.tagField(), FixFields.printable(request.tag()));
    }

    /**
     * The {@code OrderID} goes only with a {@code ClOrdID} that the venue has confirmed. Some venues find the order by it and
     * echo the {@code ClOrdID}, which would pass for proof that they have had a request that was lost.
     */
    Outgoing status(OrderRequestCopy request, int number, String statusRequestId) {
        final OrderChain chain = chains.of(request.order());
        return settings.orderDialect()
                .adapt(begin(MessageType.ORDER_STATUS_REQUEST, request, number)
                        .set(Tag.ORDER_ID, number <= chain.lastReplace ? chain.venueOrderId : "")
                        .set(Tag.ORD_STATUS_REQ_ID, settings.isFix42() ? "" : statusRequestId));
    }

    private Outgoing begin(String type, OrderRequestCopy request, int number) {
        return new Outgoing(type)
                .set(Tag.CL_ORD_ID, chains.clientOrderId(request.order(), number))
                .set(Tag.SYMBOL, settings.venueSymbol(request.symbol()))
                .set(Tag.SIDE, shortSales.sideOf(chains.of(request.order()), request.side()))
                .set(Tag.ACCOUNT, settings.account());
    }

    private void putTerms(Outgoing message, OrderRequestCopy request) {
        message.set(Tag.ORD_TYPE, orderType(request))
                .set(Tag.TIME_IN_FORCE, timeInForce(request))
                .setNumber(Tag.PRICE, request.limit())
                .setNumber(Tag.STOP_PX, request.stop())
                .set(Tag.EXEC_INST, request.postOnly() ? PARTICIPATE_DONT_INITIATE : "")
                .set(Tag.HANDL_INST, settings.isFix42() ? AUTOMATED_EXECUTION : "");
        if (request.timeInForce() == TimeInForce.GTD) {
            message.setTime(Tag.EXPIRE_TIME, request.expiry());
        }
    }

    /** Market-on-close is an order type in FIX 4.2, and a time in force after it. */
    private String orderType(OrderRequestCopy request) {
        return switch (request.type()) {
            case MARKET -> "1";
            case MARKET_ON_CLOSE -> settings.isFix42() ? "5" : "1";
            case LIMIT -> "2";
            case STOP -> "3";
            case STOP_LIMIT -> "4";
            case TRAILING_STOP -> throw new IllegalArgumentException("a trailing stop is not sent over FIX");
        };
    }

    /** A market order does not rest, and many venues refuse one that is good till cancelled. */
    private String timeInForce(OrderRequestCopy request) {
        if (request.type() == OrderType.MARKET_ON_CLOSE) {
            return settings.isFix42() ? "0" : "7";
        }
        return switch (request.timeInForce()) {
            case GTC -> request.type() == OrderType.MARKET ? "0" : "1";
            case DAY -> "0";
            case IOC -> "3";
            case FOK -> "4";
            case GTD -> "6";
        };
    }
}

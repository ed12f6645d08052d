package io.reprise.core.internal.order;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.codecs.CancelOrderEncoder;
import io.reprise.codecs.DenialTextEncoder;
import io.reprise.codecs.HaltChangedEncoder;
import io.reprise.codecs.NewOrderEncoder;
import io.reprise.codecs.OrderDeniedEncoder;
import io.reprise.codecs.ReduceOnlyEncoder;
import io.reprise.codecs.ReplaceOrderEncoder;
import io.reprise.codecs.RequestCode;
import io.reprise.codecs.RequestDeniedEncoder;
import io.reprise.codecs.TimeInForceCode;
import io.reprise.core.internal.dispatch.Outbox;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CodingErrorAction;
import org.agrona.sbe.MessageEncoderFlyweight;

/**
 * Encodes the order manager's decisions. Each is journaled, and then applied to the ledger as any reader would apply
 * it.
 */
final class OrderEncoder {
    private static final int MAX_TAG_BYTES = 3 * (OrderValidator.MAX_TAG_LENGTH + ".target".length());

    private final NewOrderEncoder newOrder = new NewOrderEncoder();
    private final ReduceOnlyEncoder reduceOnly = new ReduceOnlyEncoder();
    private final CancelOrderEncoder cancel = new CancelOrderEncoder();
    private final ReplaceOrderEncoder replace = new ReplaceOrderEncoder();
    private final transient CharBuffer tagChars = CharBuffer.allocate(MAX_TAG_BYTES);
    private final transient ByteBuffer tagBytes = ByteBuffer.allocate(MAX_TAG_BYTES);
    private final transient CharsetEncoder utf8 = UTF_8.newEncoder().onMalformedInput(CodingErrorAction.REPLACE);
    private final Outbox outbox;
    private final Ledger ledger;
    private final Scale prices;
    private final Scale quantities;

    OrderEncoder(Outbox outbox, Ledger ledger, Precision precision) {
        this.outbox = outbox;
        this.ledger = ledger;
        prices = precision.price();
        quantities = precision.quantity();
    }

    /** The order and, with the ids that follow, its exits. */
    void order(long id, OrderTicket ticket) {
        if (ticket.reduceOnly) {
            decide(outbox.writer().begin(reduceOnly).order(id));
        }
        begin(id, ticket, ticket.side, ticket.type(), ticket.limit, ticket.stop)
                .timeInForce(EnumCodes.TIME_IN_FORCE.encode(ticket.timeInForce))
                .postOnly(EnumCodes.of(ticket.postOnly))
                .expiry(ticket.expiry)
                .oco(ticket.oco)
                .exits((short) ticket.exits());
        prices.put(newOrder.trail(), ticket.trail);
        finish(ticket.tag, "");
        final boolean hasStop = ticket.stopLoss != Decimals.NONE;
        if (hasStop) {
            begin(id + 1, ticket, ticket.side.opposite(), OrderType.STOP, Decimals.NONE, ticket.stopLoss)
                    .parent(id);
            finish(ticket.tag, ticket.tag.isEmpty() ? "stop" : ".stop");
        }
        if (ticket.takeProfit != Decimals.NONE) {
            begin(
                            id + ticket.exits(),
                            ticket,
                            ticket.side.opposite(),
                            OrderType.LIMIT,
                            ticket.takeProfit,
                            Decimals.NONE)
                    .parent(id)
                    .oco(hasStop ? id + 1 : 0);
            finish(ticket.tag, ticket.tag.isEmpty() ? "target" : ".target");
        }
    }

    void cancel(OrderState order) {
        decide(outbox.writer().begin(cancel).order(order.id()).request(order.requests() + 1));
    }

    void replace(OrderState order, long quantity, long limit, long stop) {
        outbox.writer().begin(replace).order(order.id()).request(order.requests() + 1);
        quantities.put(replace.quantity(), quantity);
        prices.put(replace.limitPrice(), limit);
        prices.put(replace.stopPrice(), stop);
        decide(replace);
    }

    void orderDenied(long id, OrderTicket ticket, Denial denial) {
        explain(denial);
        final OrderDeniedEncoder out = outbox.writer().begin(new OrderDeniedEncoder(), MAX_TAG_BYTES);
        out.order(id).stream(ticket.position().stream())
                .side(EnumCodes.SIDE.encode(ticket.side))
                .orderType(EnumCodes.ORDER_TYPE.encode(ticket.type()))
                .timeInForce(EnumCodes.TIME_IN_FORCE.encode(ticket.timeInForce))
                .reason(EnumCodes.REASON.encode(denial.reason()));
        quantities.put(out.quantity(), ticket.quantity);
        prices.put(out.limitPrice(), ticket.limit);
        prices.put(out.stopPrice(), ticket.stop);
        decide(out.putTag(tagBytes.array(), 0, encodeTag(ticket.tag, "")));
    }

    void requestDenied(long id, RequestCode kind, Denial denial) {
        explain(denial);
        decide(outbox.writer()
                .begin(new RequestDeniedEncoder())
                .order(id)
                .kind(kind)
                .reason(EnumCodes.REASON.encode(denial.reason())));
    }

    void haltChanged(boolean halted, boolean byLossLimit) {
        decide(outbox.writer()
                .begin(new HaltChangedEncoder())
                .halted(EnumCodes.of(halted))
                .byLossLimit(EnumCodes.of(byLossLimit)));
    }

    private NewOrderEncoder begin(long id, OrderTicket ticket, Side side, OrderType type, long limit, long stop) {
        outbox.writer().begin(newOrder, MAX_TAG_BYTES).order(id).stream(ticket.position().stream())
                .side(EnumCodes.SIDE.encode(side))
                .orderType(EnumCodes.ORDER_TYPE.encode(type))
                .timeInForce(TimeInForceCode.GTC)
                .expiry(Times.NEVER);
        quantities.put(newOrder.quantity(), ticket.quantity);
        prices.put(newOrder.limitPrice(), limit);
        prices.put(newOrder.stopPrice(), stop);
        prices.put(newOrder.trail(), Decimals.NONE);
        return newOrder;
    }

    private void finish(String tag, String suffix) {
        decide(newOrder.putTag(tagBytes.array(), 0, encodeTag(tag, suffix)));
    }

    private int encodeTag(String tag, String suffix) {
        if (tag.isEmpty() && suffix.isEmpty()) {
            return 0;
        }
        tagChars.clear()
                .put(tag, 0, Math.min(tag.length(), OrderValidator.MAX_TAG_LENGTH))
                .put(suffix)
                .flip();
        utf8.reset().encode(tagChars, tagBytes.clear(), true);
        return tagBytes.position();
    }

    private void explain(Denial denial) {
        ledger.apply(outbox.note(outbox.writer()
                .begin(new DenialTextEncoder(), EventWriter.room(denial.text()))
                .text(denial.text())));
    }

    private void decide(MessageEncoderFlyweight message) {
        ledger.apply(outbox.decide(message));
    }
}

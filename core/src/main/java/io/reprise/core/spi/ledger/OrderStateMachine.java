package io.reprise.core.spi.ledger;

import static java.util.Objects.requireNonNull;

import io.reprise.api.OrderStatus;
import io.reprise.api.OrderType;
import io.reprise.codecs.Bool;
import io.reprise.codecs.CancelOrderDecoder;
import io.reprise.codecs.DecimalDecoder;
import io.reprise.codecs.DenialTextDecoder;
import io.reprise.codecs.ExecutionCorrectedDecoder;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OrderAcceptedDecoder;
import io.reprise.codecs.OrderClosedDecoder;
import io.reprise.codecs.OrderDeniedDecoder;
import io.reprise.codecs.OrderReleasedDecoder;
import io.reprise.codecs.OrderReplacedDecoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.ReasonCode;
import io.reprise.codecs.ReduceOnlyDecoder;
import io.reprise.codecs.ReplaceOrderDecoder;
import io.reprise.codecs.RequestRejectedDecoder;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.TimeInForceCode;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import org.jspecify.annotations.Nullable;

/** The order state machine: what each decision and each report does to an order. It is the same for every venue. */
final class OrderStateMachine {
    private final NewOrderDecoder newOrder = new NewOrderDecoder();
    private final OrderDeniedDecoder denied = new OrderDeniedDecoder();
    private final DenialTextDecoder denialText = new DenialTextDecoder();
    private final CancelOrderDecoder cancel = new CancelOrderDecoder();
    private final ReplaceOrderDecoder replace = new ReplaceOrderDecoder();
    private final OrderAcceptedDecoder accepted = new OrderAcceptedDecoder();
    private final ExecutionDecoder execution = new ExecutionDecoder();
    private final OrderClosedDecoder closed = new OrderClosedDecoder();
    private final OrderReplacedDecoder replaced = new OrderReplacedDecoder();
    private final RequestRejectedDecoder rejected = new RequestRejectedDecoder();
    private final OrderReleasedDecoder released = new OrderReleasedDecoder();
    private final Scale prices;
    private final Scale quantities;
    private final Scale money;
    private final Account account;
    private final OrderStore orders;
    private final LedgerListener listener;
    private final FillCorrections corrections;
    private String nextDenial = "";
    private long nextReduceOnly;
    private @Nullable AssetFee nextAssetFee;

    OrderStateMachine(Precision precision, Account account, OrderStore orders, LedgerListener listener) {
        prices = precision.price();
        quantities = precision.quantity();
        money = precision.money();
        this.account = account;
        this.orders = orders;
        this.listener = listener;
        corrections = new FillCorrections(precision, account, orders, listener);
    }

    void apply(Event event) {
        switch (event.type()) {
            case NewOrderDecoder.TEMPLATE_ID -> onNew(event.as(newOrder), event.time());
            case DenialTextDecoder.TEMPLATE_ID ->
                nextDenial = event.as(denialText).text();
            case ReduceOnlyDecoder.TEMPLATE_ID ->
                nextReduceOnly = event.longAt(ReduceOnlyDecoder.orderEncodingOffset());
            case OrderDeniedDecoder.TEMPLATE_ID -> onDenied(event.as(denied), event.time());
            case CancelOrderDecoder.TEMPLATE_ID -> onCancel(event.as(cancel));
            case ReplaceOrderDecoder.TEMPLATE_ID -> onReplace(event.as(replace));
            case OrderAcceptedDecoder.TEMPLATE_ID -> onAccepted(event.as(accepted));
            case ExecutionDecoder.TEMPLATE_ID -> onExecution(event.as(execution));
            case ExecutionCorrectedDecoder.TEMPLATE_ID -> corrections.apply(event.as(new ExecutionCorrectedDecoder()));
            case OrderReleasedDecoder.TEMPLATE_ID ->
                requireNonNull(orders.find(event.as(released).order())).release();
            case OrderClosedDecoder.TEMPLATE_ID -> onClosed(event.as(closed));
            case OrderReplacedDecoder.TEMPLATE_ID -> onReplaced(event.as(replaced));
            case RequestRejectedDecoder.TEMPLATE_ID -> onRejected(event.as(rejected));
            default -> {}
        }
    }

    /** It is booked with its fill, so it too is booked once however often the two are reported. */
    void expect(AssetFee fee) {
        nextAssetFee = fee;
    }

    private void onNew(NewOrderDecoder in, long time) {
        final OrderState order = orders.create(in.order(), time, account.position(in.stream()));
        describe(order, in.side(), in.orderType(), in.timeInForce());
        setTerms(order, in.quantity(), in.limitPrice(), in.stopPrice());
        in.getTag(order.tagOfLength(in.tagLength()), 0, in.tagLength());
        order.reduceOnly = order.id == nextReduceOnly;
        order.postOnly = in.postOnly() == Bool.TRUE;
        order.trail = prices.of(in.trail());
        order.expiry = in.expiry();
        order.parent = in.parent();
        order.sibling = in.oco();
        final OrderState parent = order.parent == 0 ? null : orders.find(order.parent);
        if (parent != null && order.type == OrderType.LIMIT) {
            parent.takeProfit = order.id;
        } else if (parent != null) {
            parent.stopLoss = order.id;
        }
        final OrderState sibling = order.sibling == 0 ? null : orders.find(order.sibling);
        if (sibling != null) {
            sibling.sibling = order.id;
        }
        if (orders.expectsWorkedOrders() && (!isPlain(in) || order.position.venueTerms() != null)) {
            order.pin();
            if (sibling != null) {
                sibling.pin();
            }
        }
        orders.update(order);
    }

    /** Whether it is an order that every venue works itself. */
    private static boolean isPlain(NewOrderDecoder in) {
        final boolean linked = in.parent() != 0 || in.exits() > 0 || in.oco() != 0;
        return !linked && (in.orderType() == OrderTypeCode.MARKET || in.orderType() == OrderTypeCode.LIMIT);
    }

    private void onDenied(OrderDeniedDecoder in, long time) {
        final OrderState order = orders.create(in.order(), time, account.position(in.stream()));
        describe(order, in.side(), in.orderType(), in.timeInForce());
        setTerms(order, in.quantity(), in.limitPrice(), in.stopPrice());
        in.getTag(order.tagOfLength(in.tagLength()), 0, in.tagLength());
        order.closedAs = OrderStatus.REJECTED;
        order.reason = EnumCodes.REASON.decode(in.reason());
        order.reasonText = nextDenial;
        orders.update(order);
    }

    private void onCancel(CancelOrderDecoder in) {
        final OrderState order = requireNonNull(orders.find(in.order()));
        // A repeated cancel names the order as the venue last confirmed it, and not by a cancel that may have been
        // lost.
        order.refuse(order.pendingCancel);
        order.requests = in.request();
        order.pendingCancel = in.request();
        order.latestCancel = in.request();
        orders.update(order);
    }

    private void onReplace(ReplaceOrderDecoder in) {
        final OrderState order = requireNonNull(orders.find(in.order()));
        order.requests = in.request();
        order.pendingReplace = in.request();
        order.requestedQuantity = quantities.of(in.quantity());
        order.requestedLimit = prices.of(in.limitPrice());
        order.requestedStop = prices.of(in.stopPrice());
        orders.update(order);
    }

    private void onAccepted(OrderAcceptedDecoder in) {
        final OrderState order = known(in.order(), "an acknowledgement");
        if (order != null) {
            final OrderStatus before = order.status();
            // What the order ties up stays as it is.
            order.accepted = true;
            if (order.status() != before) {
                listener.onChange(order, before, false);
            }
        }
    }

    private void onExecution(ExecutionDecoder in) {
        final long quantity = quantities.of(in.quantity());
        final long price = prices.ofPrecisely(in.price());
        final OrderState order = orders.find(in.order());
        if (order == null || quantity <= 0 || price == Decimals.NONE) {
            listener.onAnomaly(
                    in.order(),
                    "a fill (" + in.side() + " " + quantities.format(quantity) + " at " + prices.format(price)
                            + ") was not booked, as "
                            + (order == null
                                    ? "order " + in.order() + " is unknown"
                                    : "it lacks a quantity or a price"));
            return;
        }
        final OrderStatus before = order.status();
        final long fee = in.fee().mantissa() == Decimals.NONE ? 0 : money.of(in.fee());
        if (!order.executions.add(in.execution(), quantity, price, fee)) {
            return;
        }
        order.book(quantity, price);
        final Position position = order.position;
        position.fill(order.side.sign() * quantity, price, fee);
        // A bar's fills come before the bar, so until then the fill is the latest price that is known.
        if (position.lastPrice() == Decimals.NONE || position.terms().hasBars()) {
            account.markAtFill(position, price);
        }
        order.accepted = true;
        orders.update(order);
        listener.onFill(order, quantity, price, fee);
        if (nextAssetFee != null) {
            bookAssetFee(nextAssetFee, order, in.execution());
        }
        listener.onChange(order, before, true);
        if (order.filled > Math.max(order.quantity, order.requestedQuantity())) {
            listener.onAnomaly(
                    order.id,
                    "the venue filled " + quantities.format(order.filled) + " of order " + order.id + ", which was for "
                            + quantities.format(order.quantity) + "; all of it is booked");
        }
        corrections.bookWaiting(order);
    }

    private void bookAssetFee(AssetFee fee, OrderState order, long filled) {
        nextAssetFee = null;
        if (fee.order() == order.id && fee.execution() == filled) {
            fee.keepWith(order);
            fee.book(1, order, account, listener);
        }
    }

    private void onClosed(OrderClosedDecoder in) {
        final OrderState order = known(in.order(), "a closing report");
        if (order == null || order.closedAs != null) {
            return;
        }
        final OrderStatus before = order.status();
        order.closedAs = statusOf(in.outcome());
        order.reason = EnumCodes.REASON.decode(in.reason());
        order.reasonText = order.closedAs == OrderStatus.REJECTED ? in.text() : "";
        changed(order, before);
    }

    private void onReplaced(OrderReplacedDecoder in) {
        final OrderState order = known(in.order(), "a replacement");
        if (order == null) {
            return;
        }
        final OrderStatus before = order.status();
        order.accepted = true;
        if (in.revision() > order.revision || (in.revision() == 0 && order.revision == 0)) {
            order.revision = in.revision();
            setTerms(order, in.quantity(), in.limitPrice(), in.stopPrice());
        }
        if (in.request() >= order.pendingReplace) {
            order.pendingReplace = 0;
        }
        changed(order, before);
    }

    private void onRejected(RequestRejectedDecoder in) {
        final OrderState order = known(in.order(), "a refused request");
        if (order == null || !order.refuse(in.request())) {
            return;
        }
        final OrderStatus before = order.status();
        if (in.request() == order.pendingCancel) {
            order.pendingCancel = 0;
        } else if (in.request() == order.pendingReplace) {
            order.pendingReplace = 0;
        }
        orders.update(order);
        final boolean changed = order.status() != before;
        // A cut comes too late if the venue has made it itself, and the strategy need not hear of that.
        if (in.reason() != ReasonCode.TOO_LATE || in.request() < order.firstCut || in.request() > order.latestCut) {
            listener.onRequestRejected(order, in.kind(), EnumCodes.REASON.decode(in.reason()), in.text());
        }
        if (changed) {
            listener.onChange(order, before, false);
        }
    }

    private void changed(OrderState order, OrderStatus before) {
        orders.update(order);
        if (order.status() != before) {
            listener.onChange(order, before, false);
        }
    }

    private @Nullable OrderState known(long id, String report) {
        final OrderState order = orders.find(id);
        if (order == null) {
            listener.onAnomaly(id, report + " came for order " + id + ", which is unknown");
        }
        return order;
    }

    static OrderStatus statusOf(OutcomeCode outcome) {
        return switch (outcome) {
            case EXPIRED -> OrderStatus.EXPIRED;
            case REJECTED -> OrderStatus.REJECTED;
            default -> OrderStatus.CANCELLED;
        };
    }

    static void describe(OrderState order, SideCode side, OrderTypeCode type, TimeInForceCode timeInForce) {
        order.side = EnumCodes.SIDE.decode(side);
        order.type = EnumCodes.ORDER_TYPE.decode(type);
        order.timeInForce = EnumCodes.TIME_IN_FORCE.decode(timeInForce);
    }

    private void setTerms(OrderState order, DecimalDecoder quantity, DecimalDecoder limit, DecimalDecoder stop) {
        order.quantity = quantities.of(quantity);
        order.limit = prices.of(limit);
        order.stop = prices.of(stop);
    }
}

package io.reprise.simulator.internal;

import io.reprise.codecs.OutcomeCode;
import io.reprise.core.spi.time.Times;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** Takes in the requests that reach the venue, and answers each one once. */
final class RequestHandler {
    private final ArrayDeque<VenueRequest> pool = new ArrayDeque<>();
    private final VenueOrders orders;
    private final ReportQueue reports;
    private int outstanding;

    RequestHandler(VenueOrders orders, ReportQueue reports) {
        this.orders = orders;
        this.reports = reports;
    }

    VenueRequest newRequest(VenueRequest.Kind kind, long order, int number) {
        final VenueRequest request = pool.isEmpty() ? new VenueRequest() : pool.pop();
        request.kind = kind;
        request.order = order;
        request.number = number;
        outstanding++;
        return request;
    }

    boolean isIdle() {
        return outstanding == 0;
    }

    void receive(VenueRequest request) {
        VenueOrder order = orders.find(request.order);
        if (order != null && request.kind == VenueRequest.Kind.NEW) {
            order = admit(order);
            if (order == null) {
                recycle(request);
                return;
            }
            request.order = order.id;
        }
        if (order == null || !order.market.defer(request, order)) {
            apply(request);
        }
    }

    /** Puts a request into effect, which on bars may be later than its arrival. */
    void apply(VenueRequest request) {
        final VenueOrder order = orders.find(request.order);
        if (order != null) {
            switch (request.kind) {
                case NEW -> order.market.start(order);
                case CANCEL -> orders.close(order, OutcomeCode.CANCELLED, VenueReason.REQUESTED);
                case REPLACE -> replace(order, request);
            }
        } else if (request.kind != VenueRequest.Kind.NEW) {
            reports.refused(request, VenueReason.ALREADY_ENDED);
        }
        recycle(request);
    }

    /** Accepts or rejects a new order. Returns the order to start, if any: an entry waits for its last exit. */
    private @Nullable VenueOrder admit(VenueOrder order) {
        final VenueOrder entry = order.isExit() ? orders.find(order.entryId) : null;
        final VenueOrder partner = order.partnerId != 0 ? orders.find(order.partnerId) : null;
        final VenueReason reason = partner != null && partner.partner != null
                ? VenueReason.PARTNER_ALREADY_LINKED
                : order.market.rejectReason(order);
        if (reason != null) {
            orders.close(order, OutcomeCode.REJECTED, reason);
        } else {
            reports.accepted(order);
            enter(order, entry, partner);
        }
        if (entry != null) {
            return --entry.pendingExits == 0 ? entry : null;
        }
        return order.open && order.pendingExits == 0 ? order : null;
    }

    private void enter(VenueOrder order, @Nullable VenueOrder entry, @Nullable VenueOrder partner) {
        if (order.isExit() && entry == null) {
            orders.close(order, OutcomeCode.CANCELLED, VenueReason.NOTHING_TO_EXIT);
        } else if (order.partnerId != 0 && partner == null) {
            orders.close(order, OutcomeCode.CANCELLED, VenueReason.PARTNER_DONE);
        } else if (order.expiry <= reports.now) {
            orders.close(order, OutcomeCode.EXPIRED, VenueReason.EXPIRED);
        } else {
            if (order.expiry != Times.NEVER) {
                orders.setDeadline(order, order.expiry);
            }
            if (entry != null) {
                attach(order, entry);
            }
            if (partner != null) {
                order.partner = partner;
                partner.partner = order;
                // The partner may have filled in part before this order came, even if the two were sent together.
                if (partner.filled > 0) {
                    orders.reduceOrCancel(order, partner, partner.filled);
                }
            }
        }
    }

    static void attach(VenueOrder exit, VenueOrder entry) {
        exit.entry = entry;
        // Until now the guard could not see that its shares are yet to be bought.
        exit.allowance = PositionGuard.NO_LIMIT;
        if (entry.firstExit == null) {
            entry.firstExit = exit;
        } else {
            entry.secondExit = exit;
        }
    }

    private void replace(VenueOrder order, VenueRequest request) {
        final long quantity =
                Math.min(request.quantity, Math.min(order.maxQuantity(), order.market.guard.maxQuantity(order)));
        final VenueReason reason = quantity <= order.filled ? VenueReason.ALREADY_FILLED : rejectReason(order, request);
        if (reason != null) {
            reports.refused(request, reason);
            return;
        }
        final long growth = quantity - order.quantity;
        final boolean losesPriority = growth > 0 || request.limit != order.limit || request.stop != order.stop;
        order.allowance = growth > 0 ? PositionGuard.NO_LIMIT : order.allowance;
        order.quantity = quantity;
        order.limit = request.limit;
        order.stop = request.stop;
        reports.replaced(order, request.number);
        orders.resizeExits(order, growth);
        if (losesPriority && order.queueNode.isQueued()) {
            order.market.withdraw(order);
            orders.resetPriority(order);
            order.market.start(order);
        }
    }

    private static @Nullable VenueReason rejectReason(VenueOrder order, VenueRequest replace) {
        if (order.isTrailing() && replace.stop != order.stop) {
            return VenueReason.TRAILING_STOP_PRICE;
        }
        return replace.limit != order.limit && order.market.violatesPostOnly(order, replace.limit)
                ? VenueReason.WOULD_TAKE
                : null;
    }

    private void recycle(VenueRequest request) {
        outstanding--;
        pool.push(request);
    }
}

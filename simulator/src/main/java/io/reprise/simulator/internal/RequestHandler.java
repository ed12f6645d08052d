package io.reprise.simulator.internal;

import io.reprise.codecs.OutcomeCode;
import io.reprise.core.spi.time.Times;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** Takes in the requests that reach the venue, and answers each one once. */
final class RequestHandler {
    private final ArrayDeque<VenueRequest> spare = new ArrayDeque<>();
    private final VenueOrders orders;
    private final ReportQueue reports;
    private int outstanding;

    RequestHandler(VenueOrders orders, ReportQueue reports) {
        this.orders = orders;
        this.reports = reports;
    }

    /** A request to fill in, which comes back through {@link #receive}. */
    VenueRequest open(VenueRequest.Kind kind, long order, int number) {
        final VenueRequest request = spare.isEmpty() ? new VenueRequest() : spare.pop();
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

    /** Puts a request into effect. */
    void apply(VenueRequest request) {
        final VenueOrder order = orders.find(request.order);
        if (order == null) {
            if (request.kind != VenueRequest.Kind.NEW) {
                reports.refused(request, Cause.ENDED);
            }
        } else {
            switch (request.kind) {
                case NEW -> order.market.start(order);
                case CANCEL -> orders.close(order, OutcomeCode.CANCELLED, Cause.ASKED);
                case REPLACE -> replace(order, request);
            }
        }
        recycle(request);
    }

    /** Answers a new order, and gives the one that can now start: a bracket's entry waits for its last exit. */
    private @Nullable VenueOrder admit(VenueOrder order) {
        final VenueOrder entry = order.isExit() ? orders.find(order.entryId) : null;
        final VenueOrder partner = order.partnerId != 0 ? orders.find(order.partnerId) : null;
        final Cause refusal =
                partner != null && partner.partner != null ? Cause.PARTNER_TAKEN : order.market.refusal(order);
        if (refusal != null) {
            orders.close(order, OutcomeCode.REJECTED, refusal);
        } else {
            reports.accepted(order);
            enter(order, entry, partner);
        }
        if (entry != null) {
            return --entry.exitsToCome == 0 ? entry : null;
        }
        return order.open && order.exitsToCome == 0 ? order : null;
    }

    private void enter(VenueOrder order, @Nullable VenueOrder entry, @Nullable VenueOrder partner) {
        if (order.isExit() && entry == null) {
            orders.close(order, OutcomeCode.CANCELLED, Cause.NOTHING_TO_EXIT);
        } else if (order.partnerId != 0 && partner == null) {
            orders.close(order, OutcomeCode.CANCELLED, Cause.PARTNER_DONE);
        } else if (order.expiry <= reports.now()) {
            orders.close(order, OutcomeCode.EXPIRED, Cause.TIME_UP);
        } else {
            if (order.expiry != Times.NEVER) {
                orders.setAlarm(order, order.expiry);
            }
            if (entry != null) {
                attach(order, entry);
            }
            if (partner != null) {
                link(order, partner);
            }
        }
    }

    private static void attach(VenueOrder exit, VenueOrder entry) {
        exit.entry = entry;
        if (entry.firstExit == null) {
            entry.firstExit = exit;
        } else {
            entry.secondExit = exit;
        }
    }

    /** The partner may have filled in part before this order came, even if the two were sent together. */
    private void link(VenueOrder order, VenueOrder partner) {
        order.partner = partner;
        partner.partner = order;
        if (partner.filled > 0) {
            orders.offset(order, partner, partner.filled);
        }
    }

    private void replace(VenueOrder order, VenueRequest request) {
        final long quantity = Math.min(request.quantity, order.ceiling());
        final Cause refusal = quantity <= order.filled ? Cause.FILLED_MORE : refusal(order, request);
        if (refusal != null) {
            reports.refused(request, refusal);
            return;
        }
        final long growth = quantity - order.quantity;
        final boolean losesPlace = growth > 0 || request.limit != order.limit || request.stop != order.stop;
        order.quantity = quantity;
        order.limit = request.limit;
        order.stop = request.stop;
        reports.replaced(order, request.number);
        orders.restateExits(order, growth);
        if (losesPlace && order.place.isPlaced()) {
            order.market.withdraw(order);
            orders.sendToBack(order);
            order.market.start(order);
        }
    }

    private static @Nullable Cause refusal(VenueOrder order, VenueRequest replace) {
        if (order.isTrailing() && replace.stop != order.stop) {
            return Cause.TRAILS;
        }
        return replace.limit != order.limit && order.market.breaksPostOnly(order, replace.limit)
                ? Cause.WOULD_TAKE
                : null;
    }

    private void recycle(VenueRequest request) {
        outstanding--;
        spare.push(request);
    }
}

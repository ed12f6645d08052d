package io.reprise.live.internal.engine;

import io.reprise.api.OrderStatus;
import io.reprise.api.RejectReason;
import io.reprise.codecs.CancelOrderDecoder;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OrderKnownDecoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.RequestCode;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.live.internal.feed.EventFeed;
import io.reprise.live.internal.feed.LiveMessages;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Sends requests to the platform, each at most once on a connection. While the run is reconciled a request leaves at
 * once. Any other is sent only after the venue has said that it never had it.
 */
final class RequestSender {
    private final RequestView view = new RequestView();

    /** By order id. An order with no entry was made after the inquiry, and has not been sent. */
    private final Map<Long, Integer> latestRequestAtVenue = new HashMap<>();

    private final Set<Long> awaitedOrders = new HashSet<>();
    private final RunState run;
    private final LiveEnvironment environment;
    private final SessionSettings settings;
    private final EventFeed feed;
    private final RequestStore requests;
    private final OrderStore orders;

    RequestSender(RunState run, LiveEnvironment environment, SessionSettings settings, EventFeed feed) {
        this.run = run;
        this.environment = environment;
        this.settings = settings;
        this.feed = feed;
        requests = run.requests;
        orders = run.processor().ledger().orders();
    }

    /** Sends what has been decided since the last call. */
    void flush() {
        final EventQueue fresh = requests.unsent;
        while (!fresh.isEmpty()) {
            send(fresh.remove());
        }
    }

    /** Journals each step that is due for the orders that the engine works, and sends what it causes. */
    void runWorkedOrders(boolean trading) {
        while (!run.worked.isIdle()) {
            final long now = run.now();
            final Event step = run.worked.next(now, trading);
            if (step == null) {
                return;
            }
            run.sequencer().input(step, now);
            flush();
        }
    }

    /** Asks the venue about each active order, except those that the engine works and has not released. */
    void inquire() {
        latestRequestAtVenue.clear();
        awaitedOrders.clear();
        for (OrderState order : orders.retained()) {
            if (order.isActive() && !run.worked.isHeld(order.id())) {
                awaitedOrders.add(order.id());
                final Event original = requests.original(order.id());
                if (feed.isCurrent()) {
                    environment.platform().inquire(view.wrap(original, original, order.requests(), order));
                }
            }
        }
    }

    void onAnswer(OrderKnownDecoder answer) {
        if (awaitedOrders.remove(answer.order())) {
            latestRequestAtVenue.put(answer.order(), answer.request());
        }
    }

    boolean awaitsAnswers() {
        return !awaitedOrders.isEmpty();
    }

    /**
     * Sends or rejects each request that the venue never had.
     *
     * @param trading false if only cancels may leave
     */
    void resolve(List<Event> unanswered, boolean trading) {
        closeOrdersUnknownToVenue();
        for (Event request : unanswered) {
            final OrderState order = orders.find(RequestStore.orderOf(request));
            if (order == null
                    || !order.isActive()
                    || RequestStore.numberOf(request)
                            <= latestRequestAtVenue.getOrDefault(order.id(), LiveMessages.NEVER_SEEN)) {
                continue;
            }
            if (mayStillBeSent(request, order, trading)) {
                send(request);
            } else {
                reject(
                        request,
                        RejectReason.NOT_TRADING,
                        trading
                                ? "it never reached the venue, and is now older than maxOrderAge"
                                : "it never reached the venue, whose positions differ from the run's");
            }
        }
    }

    /** A cancel is never too old, and nor is a stop that has fired, or the exit of an entry that the venue has. */
    private boolean mayStillBeSent(Event request, OrderState order, boolean trading) {
        if (request.type() == CancelOrderDecoder.TEMPLATE_ID) {
            return true;
        }
        if (request.type() == NewOrderDecoder.TEMPLATE_ID && run.worked.wasReleased(order.id())) {
            return trading && !run.worked.hasMissedClose(order.id(), run.now());
        }
        if (request.type() == NewOrderDecoder.TEMPLATE_ID && order.parent() != 0) {
            final OrderState entry = orders.find(order.parent());
            return entry != null && entry.status() != OrderStatus.REJECTED;
        }
        // A clock that has stepped back cannot say how long the run was away.
        final long now = run.now();
        return trading && now >= run.clock().now() && now - request.time() <= settings.maxOrderAge();
    }

    /** An order that the venue once acknowledged must not be sent again, whatever it says now. */
    private void closeOrdersUnknownToVenue() {
        for (OrderState order : orders.retained()) {
            if (order.isActive()
                    && order.isAccepted()
                    && latestRequestAtVenue.getOrDefault(order.id(), 0) == LiveMessages.NEVER_SEEN) {
                final String text = "the venue no longer knows order " + order.id() + ", so it counts as cancelled";
                run.sequencer().warn(text);
                run.sequencer()
                        .input(
                                LiveMessages.closed(order.id(), OutcomeCode.CANCELLED, RejectReason.VENUE, text),
                                run.now());
            }
        }
    }

    private void send(Event request) {
        final OrderState order = orders.find(RequestStore.orderOf(request));
        if (order == null || order.status() == OrderStatus.REJECTED || !feed.isCurrent()) {
            return;
        }
        if (settings.force()) {
            environment.journal().force();
        }
        final Event original = request.type() == NewOrderDecoder.TEMPLATE_ID ? request : requests.original(order.id());
        view.wrap(original, request, RequestStore.numberOf(request), order);
        switch (request.type()) {
            case NewOrderDecoder.TEMPLATE_ID -> environment.platform().send(view);
            case CancelOrderDecoder.TEMPLATE_ID -> environment.platform().cancel(view);
            default -> environment.platform().replace(view);
        }
    }

    private void reject(Event request, RejectReason reason, String text) {
        final long order = RequestStore.orderOf(request);
        final int number = RequestStore.numberOf(request);
        final Event report = number == 0
                ? LiveMessages.closed(order, OutcomeCode.REJECTED, reason, text)
                : LiveMessages.requestRejected(order, number, RequestCode.REPLACE, reason, text);
        run.input(report);
    }
}

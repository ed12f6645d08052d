package io.reprise.live.internal.engine;

import static java.util.Objects.requireNonNull;

import io.reprise.api.OrderStatus;
import io.reprise.codecs.CancelOrderDecoder;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.ReplaceOrderDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.Long2ObjectHashMap;

/** The orders, cancels and replaces that have been journaled, for as long as they could be needed again. */
final class RequestStore {
    private static final int MIN_BETWEEN_SWEEPS = 256;

    /** An order that is replaced without pause always has one replace unanswered, but not this many. */
    private static final int MAX_UNANSWERED = 64;

    private final Long2ObjectHashMap<EventQueue> originals = new Long2ObjectHashMap<>();
    private final ArrayDeque<EventQueue> spare = new ArrayDeque<>();
    private final EventQueue fresh = new EventQueue(1024);
    private final EventQueue recent = new EventQueue(1024);
    private final OrderStore orders;
    private EventQueue unanswered = new EventQueue(1024);
    private EventQueue swept = new EventQueue(1024);
    private int untilSweep = MIN_BETWEEN_SWEEPS;
    private boolean flowing;

    RequestStore(OrderStore orders) {
        this.orders = orders;
    }

    /** Each of the three messages begins with its order, and the last two go on with their number. */
    static long orderOf(Event request) {
        return request.buffer()
                .getLong(
                        request.offset() + Event.HEADER_LENGTH + CancelOrderDecoder.orderEncodingOffset(),
                        CancelOrderDecoder.BYTE_ORDER);
    }

    static int numberOf(Event request) {
        return request.type() == NewOrderDecoder.TEMPLATE_ID
                ? 0
                : request.buffer()
                        .getInt(
                                request.offset() + Event.HEADER_LENGTH + CancelOrderDecoder.requestEncodingOffset(),
                                CancelOrderDecoder.BYTE_ORDER);
    }

    void onDecision(Event decision) {
        final int type = decision.type();
        if (type != NewOrderDecoder.TEMPLATE_ID
                && type != CancelOrderDecoder.TEMPLATE_ID
                && type != ReplaceOrderDecoder.TEMPLATE_ID) {
            return;
        }
        recent.add(decision);
        if (flowing) {
            fresh.add(decision);
        }
    }

    /** Filing and forgetting touch cold memory, so they are done on a report, when no request is waiting to leave. */
    void onReport() {
        file();
        if (untilSweep < 0) {
            sweep();
        }
    }

    /** The {@code NewOrder} of an order that the ledger holds. */
    Event original(long order) {
        file();
        return requireNonNull(originals.get(order)).peek();
    }

    /** Those made since {@link #flow}, which the caller takes and sends. */
    EventQueue fresh() {
        return fresh;
    }

    /** From now on new requests are fresh. Gives the earlier ones that no report has answered, oldest first. */
    List<Event> flow() {
        sweep();
        flowing = true;
        final List<Event> copies = new ArrayList<>();
        while (!unanswered.isEmpty()) {
            copies.add(unanswered.remove().copy());
        }
        copies.forEach(unanswered::add);
        return copies;
    }

    void hold() {
        flowing = false;
        fresh.clear();
    }

    private void file() {
        while (!recent.isEmpty()) {
            final Event request = recent.remove();
            if (request.type() == NewOrderDecoder.TEMPLATE_ID) {
                final EventQueue original = spare.isEmpty() ? new EventQueue(request.length()) : spare.removeLast();
                original.add(request);
                originals.put(orderOf(request), original);
            }
            unanswered.add(request);
            untilSweep--;
        }
    }

    private void sweep() {
        file();
        int kept = 0;
        while (!unanswered.isEmpty()) {
            final Event request = unanswered.remove();
            if (isUnanswered(request)) {
                swept.add(request);
                kept++;
            }
        }
        final EventQueue emptied = unanswered;
        unanswered = swept;
        swept = emptied;
        final Long2ObjectHashMap<EventQueue>.EntryIterator entries =
                originals.entrySet().iterator();
        while (entries.hasNext()) {
            entries.next();
            if (orders.find(entries.getLongKey()) == null) {
                entries.getValue().clear();
                spare.addLast(entries.getValue());
                entries.remove();
            }
        }
        untilSweep = MIN_BETWEEN_SWEEPS + kept + originals.size();
    }

    private boolean isUnanswered(Event request) {
        final OrderState order = orders.find(orderOf(request));
        if (order == null || !order.isActive()) {
            return false;
        }
        final int number = numberOf(request);
        if (number == 0) {
            return !order.isAccepted();
        }
        final boolean pending =
                order.status() == OrderStatus.PENDING_CANCEL || order.status() == OrderStatus.PENDING_REPLACE;
        return pending && number > order.requests() - MAX_UNANSWERED && order.requestBefore(number + 1) == number;
    }
}

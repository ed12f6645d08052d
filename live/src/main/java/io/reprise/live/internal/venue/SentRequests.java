package io.reprise.live.internal.venue;

import io.reprise.codecs.CancelOrderDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.live.internal.engine.RequestStore;
import org.agrona.collections.LongArrayQueue;
import org.jspecify.annotations.Nullable;

/** Times the requests that have left on one connection, oldest first, without allocating. */
final class SentRequests {
    /** In place of a revision: the request is a cancel. */
    private static final int CANCEL = -1;

    /** For each request: its order, its number, the order's revision then, and the time. */
    private final LongArrayQueue queue = new LongArrayQueue(Long.MIN_VALUE);

    private final OrderStore orders;

    /** The oldest, which has been taken from the queue. No order is 0. */
    private long id;

    private int number;
    private int revision;
    private long sentAt;

    SentRequests(OrderStore orders) {
        this.orders = orders;
    }

    /** An order that is replaced without pause always has a later replace pending, so there a new revision shows an answer. */
    static boolean isReplaceUnanswered(OrderState order, int number, int revision) {
        return order.pendingReplace() != 0 && (order.pendingReplace() == number || order.revision() == revision);
    }

    void add(Event request, OrderState order, long ticks) {
        queue.addLong(order.id());
        queue.addLong(RequestStore.numberOf(request));
        queue.addLong(request.type() == CancelOrderDecoder.TEMPLATE_ID ? CANCEL : order.revision());
        queue.addLong(ticks);
    }

    void clear() {
        queue.clear();
        id = 0;
    }

    /** Forgets the oldest requests that have been answered. Gives the order of the next if that has waited too long, or null. */
    @Nullable
    OrderState nextOverdue(long ticks, long patience) {
        while (id != 0 || takeOldest()) {
            final OrderState order = orders.find(id);
            final boolean unanswered = order != null && isUnanswered(order);
            if (unanswered && ticks - sentAt < patience) {
                return null;
            }
            id = 0;
            if (unanswered) {
                return order;
            }
        }
        return null;
    }

    private boolean takeOldest() {
        if (queue.isEmpty()) {
            return false;
        }
        id = queue.pollLong();
        number = (int) queue.pollLong();
        revision = (int) queue.pollLong();
        sentAt = queue.pollLong();
        return true;
    }

    private boolean isUnanswered(OrderState order) {
        if (!order.isActive()) {
            return false;
        }
        if (number == 0) {
            return !order.isAccepted();
        }
        return revision == CANCEL
                ? order.pendingCancel() == number
                : isReplaceUnanswered(order, number, revision) && order.requestBefore(number + 1) == number;
    }
}

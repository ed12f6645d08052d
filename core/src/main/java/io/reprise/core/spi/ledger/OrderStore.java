package io.reprise.core.spi.ledger;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The active orders and the latest finished ones. Older ones are forgotten, and their objects reused. */
public final class OrderStore {
    private final OrderTable<OrderState> byId = new OrderTable<>();
    private final ArrayDeque<OrderState> finished = new ArrayDeque<>();
    private final ArrayDeque<OrderState> spare = new ArrayDeque<>();
    private final int finishedLimit;
    private final Account account;
    private final LedgerListener listener;
    private long lastId;
    private int active;
    private boolean expectsWorkedOrders;

    /** How many of the ids belong to the finished orders of earlier runs. */
    private long earlier;

    OrderStore(int finishedLimit, Account account, LedgerListener listener) {
        this.finishedLimit = finishedLimit;
        this.account = account;
        this.listener = listener;
    }

    /**
     * From now on, pins each order that a live engine might work. The engine would pin it anyway, but then a replay, which
     * works no orders, would reuse other objects than the run did, and its state would not match the run's snapshots.
     */
    public void expectWorkedOrders() {
        expectsWorkedOrders = true;
    }

    boolean expectsWorkedOrders() {
        return expectsWorkedOrders;
    }

    public @Nullable OrderState find(long id) {
        return byId.get(id);
    }

    /** Ids count from 1, and go on from those of a run that was taken over. */
    public long lastId() {
        return lastId;
    }

    /** How many orders the run has had, with the working ones that it took over. */
    public long count() {
        return lastId - earlier;
    }

    public int activeCount() {
        return active;
    }

    public int retainedCount() {
        return byId.size();
    }

    /** All that are held, by id. */
    public List<OrderState> retained() {
        return byId.values().stream()
                .sorted(Comparator.comparingLong(OrderState::id))
                .toList();
    }

    OrderState create(long id, long time, Position position) {
        final OrderState order = spare.isEmpty() ? new OrderState(position) : spare.removeLast();
        order.reset(id, time, position);
        byId.put(id, order);
        lastId = id;
        return order;
    }

    void continueAfter(long id) {
        lastId = id;
        earlier = id;
    }

    /** Holds an order of an earlier run's, whose state has been filled in. */
    void inherit(OrderState order) {
        expectWorkedOrders();
        order.pin();
        byId.put(order.id, order);
        order.inheritedFinished = !order.isActive();
        // An adopted order has the run's next id.
        earlier += Math.max(0, order.id - lastId);
        lastId = Math.max(lastId, order.id);
        earlier -= order.isActive() ? 1 : 0;
        update(order);
    }

    /** Brings everything that depends on an order's state into line with it. */
    void update(OrderState order) {
        final boolean isActive = order.isActive();
        if (isActive != order.linked) {
            active += isActive ? 1 : -1;
            order.position.link(order, isActive);
        }
        reserve(order);
        final OrderState sibling = order.sibling == 0 ? null : find(order.sibling);
        if (sibling != null) {
            reserve(sibling);
        }
        if (!isActive && !order.awaitingRetirement) {
            order.awaitingRetirement = true;
            finished.addLast(order);
        }
    }

    /** Forgets the oldest finished orders. Called between events, when nobody is in the middle of using one. */
    void retire() {
        while (finished.size() > finishedLimit) {
            final OrderState order = finished.removeFirst();
            order.awaitingRetirement = false;
            if (!order.linked) {
                listener.onRetired(order);
                byId.remove(order.id);
                if (!order.pinned) {
                    // Cleared here and not on reuse, so that a new order does not pay for the cache miss.
                    order.executions.clear();
                    spare.addLast(order);
                }
            }
        }
    }

    /** Of two orders that cancel each other, only one can fill, so the later reserves only what it has more. */
    private void reserve(OrderState order) {
        long quantity = order.isCounted() ? order.remaining() : 0;
        final OrderState sibling = order.sibling == 0 || order.sibling > order.id ? null : find(order.sibling);
        if (sibling != null && sibling.side == order.side && sibling.isCounted()) {
            quantity = Math.max(0, quantity - sibling.remaining());
        }
        final long price = Position.valuationPrice(order.requestedLimit(), order.requestedStop(), order.reference);
        order.position.reserve(
                order, quantity, quantity == 0 ? 0 : order.position.terms().capital(price, quantity));
        account.touch(order.position);
    }
}

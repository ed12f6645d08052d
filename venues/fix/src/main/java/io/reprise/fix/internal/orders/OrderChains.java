package io.reprise.fix.internal.orders;

import io.reprise.fix.internal.message.Fields;
import io.reprise.fix.internal.message.Tag;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The run's working orders and its latest finished ones, and the ids by which the venue names them. */
final class OrderChains {
    private static final int MAX_FINISHED = 10_000;

    private final String run;
    private final Map<Long, OrderChain> working = new HashMap<>();
    private final Map<Long, OrderChain> finished = new LinkedHashMap<>();
    private final Map<String, OrderChain> byVenueOrderId = new HashMap<>();

    /** The {@code ClOrdID} that each adopted order had when it was adopted. */
    private final Map<Long, ClientOrderId> adoptedIds = new HashMap<>();

    /** This run's number for each adopted order, by its original id in the earlier run. */
    private final Map<ClientOrderId, Long> adoptedOrders = new HashMap<>();

    OrderChains(String run) {
        this.run = run;
    }

    OrderChain of(long order) {
        final OrderChain chain = finished.get(order);
        return chain != null ? chain : working.computeIfAbsent(order, OrderChain::new);
    }

    Collection<OrderChain> working() {
        return working.values();
    }

    boolean isWorking(long order) {
        return working.containsKey(order);
    }

    void finish(OrderChain chain) {
        working.remove(chain.order);
        finished.put(chain.order, chain);
        if (finished.size() > MAX_FINISHED) {
            final OrderChain eldest = finished.values().iterator().next();
            finished.remove(eldest.order);
            byVenueOrderId.remove(eldest.venueOrderId, eldest);
        }
    }

    void reopen(OrderChain chain) {
        finished.remove(chain.order);
        working.put(chain.order, chain);
    }

    void adopt(long order, ClientOrderId earlier) {
        adoptedIds.put(order, earlier);
        adoptedOrders.put(earlier.original(), order);
    }

    void setVenueOrderId(OrderChain chain, String venueOrderId) {
        if (!venueOrderId.isEmpty() && !venueOrderId.equals("NONE") && !venueOrderId.equals(chain.venueOrderId)) {
            byVenueOrderId.remove(chain.venueOrderId, chain);
            chain.venueOrderId = venueOrderId;
            byVenueOrderId.put(venueOrderId, chain);
        }
    }

    /** The {@code ClOrdID} of an order, or of one of its cancels and replaces. */
    String clientOrderId(long order, int request) {
        final ClientOrderId earlier = request == 0 ? adoptedIds.get(order) : null;
        return (earlier != null ? earlier : new ClientOrderId(run, order, request)).format();
    }

    /** The request of this run that has this {@code ClOrdID}, or null. */
    @Nullable
    ClientOrderId find(String clientOrderId) {
        final ClientOrderId id = ClientOrderId.parse(clientOrderId);
        if (id == null || id.run().equals(run)) {
            return id;
        }
        final Long order = adoptedOrders.get(id.original());
        return order == null ? null : new ClientOrderId(run, order, 0);
    }

    /** The request of this run that a report concerns, or null. */
    @Nullable
    ClientOrderId find(Fields report) {
        final ClientOrderId own = find(report.text(Tag.CL_ORD_ID));
        final ClientOrderId id = own != null ? own : find(report.text(Tag.ORIG_CL_ORD_ID));
        // A venue may use an OrderID again on another day, so it counts only where there is no ClOrdID.
        if (id != null || report.has(Tag.CL_ORD_ID)) {
            return id;
        }
        final OrderChain chain = byVenueOrderId.get(report.text(Tag.ORDER_ID));
        return chain == null ? null : new ClientOrderId(run, chain.order, chain.lastReplace);
    }
}

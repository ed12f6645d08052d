package io.reprise.fix.internal.client;

import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the venue has reported on each recent order and its replaces. It is a cache, and may be incomplete. */
final class OrderChains {
    private static final int LIMIT = 100_000;

    private final Map<Long, Chain> byOrder = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<String, Long> byVenueOrderId = new HashMap<>();

    static final class Chain {
        /** The venue's {@code OrderID}, or empty. */
        String venueOrderId = "";

        /** The number of the latest replace that the venue has accepted. */
        int lastReplace;

        /** The quantity reported filled since the run was last told that it is connected. */
        double filledSinceConnect;

        /** Whether a fill or a correction has come since then. It may have repeated one that is already booked. */
        boolean changedSinceConnect;

        /** The {@code CumQty} up to which lost fills were inferred from a status report. */
        double inferredCumQty;
    }

    Chain of(long order) {
        final Chain chain = byOrder.computeIfAbsent(order, id -> new Chain());
        if (byOrder.size() > LIMIT) {
            final Iterator<Chain> eldest = byOrder.values().iterator();
            byVenueOrderId.remove(eldest.next().venueOrderId);
            eldest.remove();
        }
        return chain;
    }

    void setVenueOrderId(long order, String venueOrderId) {
        final Chain chain = of(order);
        if (!venueOrderId.isEmpty() && !venueOrderId.equals("NONE") && !venueOrderId.equals(chain.venueOrderId)) {
            byVenueOrderId.remove(chain.venueOrderId);
            chain.venueOrderId = venueOrderId;
            byVenueOrderId.put(venueOrderId, order);
        }
    }

    @Nullable
    Long findByVenueOrderId(String venueOrderId) {
        return byVenueOrderId.get(venueOrderId);
    }

    void onConnected() {
        for (Chain chain : byOrder.values()) {
            chain.filledSinceConnect = 0;
            chain.changedSinceConnect = false;
        }
    }
}

package io.reprise.fix.internal.client;

import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the venue has said of the latest orders since this process began. Nothing depends on its being complete. */
final class Chains {
    private static final int LIMIT = 100_000;

    private final Map<Long, Chain> byOrder = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<String, Long> byVenueId = new HashMap<>();

    static final class Chain {
        /** The venue's {@code OrderID}, or empty. */
        String venueId = "";

        /** The latest replace that the venue has taken. */
        int replace;

        /** How much has been reported filled since the connection was announced. */
        double fresh;

        /** Whether it has had a fill or a correction since then. One of those may have been a repeat. */
        boolean moved;

        /** The {@code CumQty} up to which a status report has stood in for fills that were lost. */
        double madeUp;
    }

    Chain of(long order) {
        final Chain chain = byOrder.computeIfAbsent(order, id -> new Chain());
        if (byOrder.size() > LIMIT) {
            final Iterator<Chain> eldest = byOrder.values().iterator();
            byVenueId.remove(eldest.next().venueId);
            eldest.remove();
        }
        return chain;
    }

    void name(long order, String venueId) {
        final Chain chain = of(order);
        if (!venueId.isEmpty() && !venueId.equals("NONE") && !venueId.equals(chain.venueId)) {
            byVenueId.remove(chain.venueId);
            chain.venueId = venueId;
            byVenueId.put(venueId, order);
        }
    }

    @Nullable
    Long find(String venueId) {
        return byVenueId.get(venueId);
    }

    void onConnected() {
        for (Chain chain : byOrder.values()) {
            chain.fresh = 0;
            chain.moved = false;
        }
    }
}

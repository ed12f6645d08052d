package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.RejectReason;
import io.reprise.live.Feed;
import io.reprise.live.OrderRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A small venue for market and limit orders, which shares no code with the product. It fills a part at a time. */
final class ReferenceExchange {
    static final List<String> SYMBOLS = List.of("A", "B");

    private final Map<Long, Entry> orders = new TreeMap<>();
    private final List<Consumer<Feed>> reports = new ArrayList<>();
    private final List<Long> arrivals = new ArrayList<>();
    private final List<String> fills = new ArrayList<>();
    private final Map<String, Double> positions = new TreeMap<>();
    private final Random random;

    /** A copy of a request. A market order's limit is NaN. */
    record Terms(long id, int request, int stream, int sign, double quantity, double limit) {
        Terms(OrderRequest of) {
            this(of.id(), of.request(), of.stream(), of.side().sign(), of.quantity(), of.limitPrice());
        }
    }

    private static final class Entry {
        private Terms terms;
        private double filled;
        private int latestRequest;
        private boolean open = true;
    }

    ReferenceExchange(Random random) {
        this.random = random;
    }

    List<Consumer<Feed>> reports() {
        return reports;
    }

    List<Long> arrivals() {
        return arrivals;
    }

    List<String> fills() {
        return fills;
    }

    Map<String, Double> positions() {
        return positions;
    }

    List<Long> working() {
        return orders.keySet().stream().filter(id -> orders.get(id).open).toList();
    }

    /** The latest request for an order, or -1 if it never came. */
    int latestRequest(long id) {
        return orders.containsKey(id) ? orders.get(id).latestRequest : -1;
    }

    void send(Terms terms) {
        arrivals.add(terms.id);
        Entry entry = new Entry();
        entry.terms = terms;
        entry.open = random.nextInt(20) > 0;
        orders.put(terms.id, entry);
        if (entry.open) {
            reports.add(feed -> feed.accepted(terms.id));
        } else {
            reports.add(feed -> feed.rejected(terms.id, RejectReason.VENUE, "no"));
        }
    }

    void cancel(Terms terms) {
        Entry entry = heard(terms);
        if (entry == null || !entry.open) {
            reports.add(feed -> feed.cancelRejected(terms.id, terms.request, RejectReason.TOO_LATE, "late"));
        } else {
            entry.open = false;
            reports.add(feed -> feed.cancelled(terms.id));
        }
    }

    void replace(Terms terms) {
        Entry entry = heard(terms);
        if (entry == null || !entry.open || terms.quantity <= entry.filled) {
            reports.add(feed -> feed.replaceRejected(terms.id, terms.request, RejectReason.TOO_LATE, "late"));
        } else {
            entry.terms = terms;
            reports.add(feed ->
                    feed.replaced(terms.id, terms.request, terms.request, terms.quantity, terms.limit, Double.NaN));
        }
    }

    void match(int stream, double price, long time) {
        for (Entry entry : orders.values()) {
            Terms terms = entry.terms;
            boolean reached = Double.isNaN(terms.limit) || terms.sign * (terms.limit - price) >= 0;
            if (entry.open && terms.stream == stream && reached) {
                double size = Math.min(terms.quantity - entry.filled, 1 + random.nextInt(4));
                String name = "E" + fills.size();
                entry.filled += size;
                entry.open = entry.filled < terms.quantity;
                fills.add(RandomOrderStrategy.fill(terms.id, terms.sign * size, price));
                positions.merge(SYMBOLS.get(stream), terms.sign * size, (a, b) -> a + b == 0 ? null : a + b);
                reports.add(feed -> feed.filled(terms.id, name, time, size, price, 0));
            }
        }
    }

    private Entry heard(Terms terms) {
        Entry entry = orders.get(terms.id);
        if (entry != null) {
            assertThat(terms.request).as("a request for order %d", terms.id).isGreaterThan(entry.latestRequest);
            entry.latestRequest = terms.request;
        }
        return entry;
    }
}

package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.OrderType;
import io.reprise.api.RejectReason;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.live.Feed;
import io.reprise.live.OpenOrder;
import io.reprise.live.OrderRequest;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A small venue for market and limit orders, which shares no code with the product. It fills a part at a time. */
final class ReferenceExchange {
    static final List<String> SYMBOLS = List.of("A", "B");

    private final Map<Long, Entry> orders = new TreeMap<>();
    private final List<Report> reports = new ArrayList<>();
    private final List<Long> arrivals = new ArrayList<>();
    private final List<String> fills = new ArrayList<>();
    private final Map<String, Double> positions = new TreeMap<>();
    private final Random random;
    private BooleanSupplier ignoresCancel = () -> false;
    private BooleanSupplier reusesName = () -> false;

    /** A copy of a request. A market order's limit is NaN. */
    record Terms(long id, int request, int stream, int sign, double quantity, double limit) {
        Terms(OrderRequest of) {
            this(of.id(), of.request(), SYMBOLS.indexOf(of.symbol()), of.side().sign(), of.quantity(), of.limitPrice());
        }
    }

    record Report(long order, boolean isFill, Consumer<Feed> call) {}

    private static final class Entry {
        private Terms terms;
        private double filled;
        private double value;
        private int fills;
        private int latestRequest;
        private boolean open = true;
    }

    ReferenceExchange(Random random) {
        this.random = random;
    }

    List<Report> reports() {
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

    void goWrong(BooleanSupplier ignoringCancels, BooleanSupplier reusingNames) {
        ignoresCancel = ignoringCancels;
        reusesName = reusingNames;
    }

    void forget(long id) {
        orders.remove(id);
    }

    void tellTotal(long id, Feed feed) {
        Entry entry = orders.get(id);
        if (entry != null) {
            feed.filledTotal(
                    id,
                    BigDecimal.valueOf(entry.filled),
                    entry.filled == 0 ? null : BigDecimal.valueOf(entry.value / entry.filled));
        }
    }

    double filledOf(long id) {
        return orders.containsKey(id) ? orders.get(id).filled : 0;
    }

    List<OpenOrder> list(String run) {
        return working().stream()
                .map(orders::get)
                .map(entry -> new OpenOrder(
                        "V" + entry.terms.id,
                        run,
                        entry.terms.id,
                        SYMBOLS.get(entry.terms.stream),
                        entry.terms.sign > 0 ? Side.BUY : Side.SELL,
                        Double.isNaN(entry.terms.limit) ? OrderType.MARKET : OrderType.LIMIT,
                        TimeInForce.GTC,
                        BigDecimal.valueOf(entry.terms.quantity),
                        BigDecimal.valueOf(entry.filled),
                        null,
                        Double.isNaN(entry.terms.limit) ? null : BigDecimal.valueOf(entry.terms.limit),
                        null))
                .toList();
    }

    void send(Terms terms) {
        arrivals.add(terms.id);
        Entry entry = new Entry();
        entry.terms = terms;
        entry.open = random.nextInt(20) > 0;
        orders.put(terms.id, entry);
        if (entry.open) {
            report(terms, feed -> feed.accepted(terms.id));
        } else {
            report(terms, feed -> feed.rejected(terms.id, RejectReason.VENUE, "no"));
        }
    }

    void cancel(Terms terms) {
        Entry entry = heard(terms);
        if (entry == null || !entry.open) {
            report(terms, feed -> feed.cancelRejected(terms.id, terms.request, RejectReason.TOO_LATE, "late"));
        } else {
            entry.open = ignoresCancel.getAsBoolean();
            report(terms, feed -> feed.cancelled(terms.id));
        }
    }

    void replace(Terms terms) {
        Entry entry = heard(terms);
        if (entry == null || !entry.open || terms.quantity <= entry.filled) {
            report(terms, feed -> feed.replaceRejected(terms.id, terms.request, RejectReason.TOO_LATE, "late"));
        } else {
            entry.terms = terms;
            report(
                    terms,
                    feed -> feed.replaced(
                            terms.id, terms.request, terms.request, terms.quantity, terms.limit, Double.NaN));
        }
    }

    void match(int stream, double price, long time) {
        for (Entry entry : orders.values()) {
            Terms terms = entry.terms;
            boolean reached = Double.isNaN(terms.limit) || terms.sign * (terms.limit - price) >= 0;
            if (entry.open && terms.stream == stream && reached) {
                double size = Math.min(terms.quantity - entry.filled, 1 + random.nextInt(4));
                String name = "E" + (entry.fills > 0 && reusesName.getAsBoolean() ? entry.fills : ++entry.fills);
                entry.value += size * price;
                entry.filled += size;
                entry.open = entry.filled < terms.quantity;
                fills.add(RandomOrderStrategy.fill(terms.id, terms.sign * size, price));
                positions.merge(SYMBOLS.get(stream), terms.sign * size, (a, b) -> a + b == 0 ? null : a + b);
                reports.add(new Report(terms.id, true, feed -> feed.filled(terms.id, name, time, size, price, 0)));
            }
        }
    }

    private void report(Terms terms, Consumer<Feed> call) {
        reports.add(new Report(terms.id, false, call));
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

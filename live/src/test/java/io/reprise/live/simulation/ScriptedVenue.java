package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.live.Feature;
import io.reprise.live.Feed;
import io.reprise.live.Holdings;
import io.reprise.live.Listing;
import io.reprise.live.OpenOrder;
import io.reprise.live.OrderRequest;
import io.reprise.live.Platform;
import io.reprise.live.RunDetails;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongConsumer;

/** A platform that notes what it is asked, and answers only what a test lets it. */
final class ScriptedVenue implements Platform {
    /** The orders, cancels and replaces that have come since {@link #take}. */
    private final List<String> requests = new ArrayList<>();

    final List<Long> inquiries = new ArrayList<>();
    final Map<String, Integer> positions = new TreeMap<>();
    final Map<Long, OpenOrder> adopted = new TreeMap<>();

    /** By order: the latest request that it has had. An order that is not here is unknown. */
    final Map<Long, Integer> had = new TreeMap<>();

    Feed feed;
    RunInfo info;
    RunDetails details;
    List<Subscription> subscriptions;
    List<Listing> listings;
    Set<Feature> features = Set.of();

    /** Null if it cannot list them. */
    List<OpenOrder> openOrders;

    BigDecimal cash;
    LongConsumer beforeAnswer = order -> {};
    boolean connects = true;
    boolean catchesUp = true;
    boolean takesRequests = true;
    boolean answersInquiries = true;
    boolean givesAccount = true;
    boolean permitsSharing;
    int accountRequests;

    ScriptedVenue(String... symbols) {
        listings = Arrays.stream(symbols)
                .map(symbol -> Listing.ticks(symbol, Listing.Content.QUOTES))
                .toList();
    }

    static OpenOrder buy(String run, long order, String symbol, int quantity, int filled) {
        return new OpenOrder(
                run + "-" + order,
                run,
                order,
                symbol,
                Side.BUY,
                OrderType.LIMIT,
                TimeInForce.GTC,
                BigDecimal.valueOf(quantity),
                BigDecimal.valueOf(filled),
                null,
                BigDecimal.valueOf(90),
                null);
    }

    List<String> take() {
        List<String> taken = List.copyOf(requests);
        requests.clear();
        return taken;
    }

    void connect() {
        feed.connected(listings, features);
    }

    void quote(int stream) {
        feed.quote(stream, FaultSimulation.START, 99, 101, 10, 10);
    }

    @Override
    public void prepare(RunDetails run) {
        details = run;
    }

    @Override
    public void start(RunInfo run, Feed given) {
        info = run;
        feed = given;
        if (permitsSharing) {
            feed.permitSharedAccount();
        }
        if (connects) {
            connect();
        }
    }

    @Override
    public void subscribe(List<Subscription> wanted) {
        subscriptions = wanted;
        if (catchesUp) {
            feed.caughtUp();
        }
    }

    @Override
    public void send(OrderRequest order) {
        assertThat(subscriptions.get(order.stream()).symbol()).isEqualTo(order.symbol());
        if (takes(order, "send " + order.id() + " " + order.symbol() + " " + order.type())) {
            feed.accepted(order.id());
        }
    }

    @Override
    public void cancel(OrderRequest order) {
        if (takes(order, "cancel " + order.id() + " as " + order.request() + " after " + order.previousRequest())) {
            feed.cancelled(order.id());
        }
    }

    @Override
    public void replace(OrderRequest order) {
        if (takes(order, "replace " + order.id() + " as " + order.request())) {
            feed.replaced(
                    order.id(), order.request(), order.request(), order.quantity(), order.limitPrice(), Double.NaN);
        }
    }

    @Override
    public void inquire(OrderRequest order) {
        inquiries.add(order.id());
        if (answersInquiries) {
            beforeAnswer.accept(order.id());
            if (had.containsKey(order.id())) {
                feed.known(order.id(), had.get(order.id()));
            } else {
                feed.unknown(order.id());
            }
        }
    }

    @Override
    public void requestAccount() {
        accountRequests++;
        if (givesAccount) {
            feed.account(new Holdings(
                    cash,
                    positions.entrySet().stream()
                            .map(held -> new Holdings.Holding(
                                    held.getKey(), BigDecimal.valueOf(held.getValue()), BigDecimal.TEN))
                            .toList()));
        }
    }

    @Override
    public boolean requestOpenOrders() {
        if (openOrders != null) {
            feed.openOrders(openOrders);
        }
        return openOrders != null;
    }

    @Override
    public boolean adopt(long order, OpenOrder earlier) {
        adopted.put(order, earlier);
        had.put(order, 0);
        openOrders = List.of(buy(
                info == null ? "RUN" : info.id(),
                order,
                earlier.symbol(),
                earlier.quantity().intValue(),
                earlier.filled().intValue()));
        return true;
    }

    @Override
    public void close() {}

    private boolean takes(OrderRequest order, String text) {
        requests.add(text);
        if (takesRequests) {
            had.put(order.id(), order.request());
        }
        return takesRequests;
    }
}

package io.reprise.live.internal.engine;

import static java.util.Objects.requireNonNull;

import io.reprise.api.OrderStatus;
import io.reprise.codecs.CancelOrderDecoder;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.NewOrderEncoder;
import io.reprise.codecs.ReplaceOrderDecoder;
import io.reprise.codecs.RequestInheritedDecoder;
import io.reprise.codecs.RequestInheritedEncoder;
import io.reprise.codecs.TakeOverBeganDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.core.spi.time.Times;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.Long2ObjectHashMap;

/** Keeps each journaled order, cancel and replace for as long as it might have to be sent again. */
public final class RequestStore {
    private static final int MIN_BETWEEN_PRUNES = 256;

    /** An order that is replaced without pause always has one replace unanswered, but not this many. */
    private static final int MAX_UNANSWERED = 64;

    private final Long2ObjectHashMap<EventQueue> originals = new Long2ObjectHashMap<>();
    private final ArrayDeque<EventQueue> spare = new ArrayDeque<>();
    /** The requests made since {@link #startSending}, which the caller removes and sends. */
    public final transient EventQueue unsent = new EventQueue(1024);

    private final EventQueue unindexed = new EventQueue(1024);
    private final OrderStore orders;
    private EventQueue unanswered = new EventQueue(1024);
    private EventQueue kept = new EventQueue(1024);
    private int untilPrune = MIN_BETWEEN_PRUNES;
    private long lastOrder;
    private transient boolean sending;

    RequestStore(OrderStore orders) {
        this.orders = orders;
    }

    /** All three messages begin with the order's id. A cancel and a replace go on with the request's number. */
    public static long orderOf(Event request) {
        return request.buffer()
                .getLong(
                        request.offset() + Event.HEADER_LENGTH + CancelOrderDecoder.orderEncodingOffset(),
                        CancelOrderDecoder.BYTE_ORDER);
    }

    public static int numberOf(Event request) {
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
        lastOrder = Math.max(lastOrder, orderOf(decision));
        unindexed.add(decision);
        if (sending) {
            unsent.add(decision);
        }
    }

    /** Indexing and pruning miss the cache, so they are done on a report, when no request is waiting to be sent. */
    void onReport() {
        index();
        if (untilPrune < 0) {
            prune();
        }
    }

    /** The highest id that the venue may have had, from this run or from one that it took over. */
    public long lastOrder() {
        return lastOrder;
    }

    /** Whether an order that the ledger holds was made for the venue. */
    public boolean has(long order) {
        index();
        return originals.containsKey(order);
    }

    /**
     * The {@code RequestInherited} records for these orders: each order itself, and each unanswered request.
     *
     * @param streams by this run's id of a stream, the successor's
     */
    List<Event> handOver(List<OrderState> inherited, int[] streams) {
        final List<Event> pending = unanswered();
        final List<Event> requests = new ArrayList<>();
        // A venue takes orders by rising id, and a cancel or a replace after its order.
        for (OrderState order : inherited) {
            if (has(order.id())) {
                final Event original = original(order.id()).copy();
                new NewOrderEncoder()
                        .wrap(original.buffer(), Event.HEADER_LENGTH).stream(streams[order.position().stream()]);
                requests.add(original);
            }
        }
        pending.stream().filter(request -> numberOf(request) > 0).forEach(requests::add);
        return requests.stream().map(RequestStore::wrapped).toList();
    }

    /** Takes the records of a take-over. */
    void inherit(Event record) {
        if (record.type() == TakeOverBeganDecoder.TEMPLATE_ID) {
            lastOrder = record.as(new TakeOverBeganDecoder()).lastSentOrder();
        } else if (record.type() == RequestInheritedDecoder.TEMPLATE_ID) {
            final int start = record.as(new RequestInheritedDecoder()).limit();
            onDecision(new Event().wrap(record.buffer(), start + RequestInheritedDecoder.recordHeaderLength()));
        }
    }

    /** The {@code NewOrder} of an order that the ledger holds. */
    public Event original(long order) {
        index();
        return requireNonNull(originals.get(order)).peek();
    }

    /** Makes new requests go to {@link #unsent} too. */
    public void startSending() {
        sending = true;
    }

    /** Copies of the requests that no report has answered, oldest first. */
    public List<Event> unanswered() {
        prune();
        final List<Event> copies = new ArrayList<>();
        while (!unanswered.isEmpty()) {
            copies.add(unanswered.remove().copy());
        }
        copies.forEach(unanswered::add);
        return copies;
    }

    /** The {@code RequestInherited} record that holds a request. */
    static Event wrapped(Event request) {
        final EventWriter writer = new EventWriter();
        final RequestInheritedEncoder out = writer.begin(new RequestInheritedEncoder(), request.length());
        return writer.finish(out.putRecord(request.buffer(), request.offset(), request.length()), Times.EARLIEST);
    }

    private void index() {
        while (!unindexed.isEmpty()) {
            final Event request = unindexed.remove();
            if (request.type() == NewOrderDecoder.TEMPLATE_ID) {
                final EventQueue original = spare.isEmpty() ? new EventQueue(request.length()) : spare.removeLast();
                original.add(request);
                originals.put(orderOf(request), original);
            }
            unanswered.add(request);
            untilPrune--;
        }
    }

    private void prune() {
        index();
        int count = 0;
        while (!unanswered.isEmpty()) {
            final Event request = unanswered.remove();
            if (isUnanswered(request)) {
                kept.add(request);
                count++;
            }
        }
        final EventQueue emptied = unanswered;
        unanswered = kept;
        kept = emptied;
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
        untilPrune = MIN_BETWEEN_PRUNES + count + originals.size();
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

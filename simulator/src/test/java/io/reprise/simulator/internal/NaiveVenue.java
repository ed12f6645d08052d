package io.reprise.simulator.internal;

import static io.reprise.simulator.internal.VenueDriver.NONE;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The trading rules for orders that are not linked, as a scan of a list, with buys and sells written out. */
final class NaiveVenue {
    record Fill(long order, long quantity, long price) {}

    private static final class Ticket {
        long id;
        boolean buy;
        long left;
        long limit;
        long stop;
        long trail;
    }

    final List<Fill> fills = new ArrayList<>();

    private final List<Ticket> tickets = new ArrayList<>();
    private long bid;
    private long ask;
    private long bidSize;
    private long askSize;

    void cancel(long id) {
        tickets.removeIf(ticket -> ticket.id == id);
    }

    void sendOnBars(long id, int sign, long quantity, long limit, long stop, long trail) {
        final Ticket ticket = new Ticket();
        ticket.id = id;
        ticket.buy = sign > 0;
        ticket.left = quantity;
        ticket.limit = limit;
        ticket.trail = trail;
        ticket.stop = trail == NONE ? stop : ticket.buy ? ask + trail : bid - trail;
        tickets.add(ticket);
    }

    void sendOnQuotes(long id, int sign, long quantity, long limit, long stop, long trail) {
        sendOnBars(id, sign, quantity, limit, stop, trail);
        take(tickets.get(tickets.size() - 1));
    }

    void bar(long open, long high, long low, long close, long volume) {
        long left = volume;
        for (Ticket ticket : tickets) {
            final long price = ticket.buy ? buy(ticket, open, high, low, close) : sell(ticket, open, high, low, close);
            left -= price == NONE ? 0 : fill(ticket, left, price);
        }
        tickets.removeIf(ticket -> ticket.left == 0);
        bid = close;
        ask = close;
    }

    void quote(long newBid, long newAsk, long size) {
        bid = newBid;
        ask = newAsk;
        bidSize = size;
        askSize = size;
        for (Ticket ticket : tickets) {
            if (ticket.stop != NONE || ticket.limit == NONE) {
                take(ticket);
            }
        }
        final List<Ticket> resting = tickets.stream()
                .filter(ticket -> ticket.stop == NONE && ticket.limit != NONE)
                .sorted(Comparator.<Ticket, Boolean>comparing(ticket -> !ticket.buy)
                        .thenComparing(ticket -> ticket.buy ? -ticket.limit : ticket.limit))
                .toList();
        resting.forEach(ticket -> cross(ticket, ticket.limit));
        tickets.removeIf(ticket -> ticket.left == 0);
    }

    private void take(Ticket ticket) {
        if (ticket.stop != NONE && ticket.trail != NONE) {
            ticket.stop =
                    ticket.buy ? Math.min(ticket.stop, ask + ticket.trail) : Math.max(ticket.stop, bid - ticket.trail);
        }
        if (ticket.stop == NONE || (ticket.buy ? ask >= ticket.stop : bid <= ticket.stop)) {
            ticket.stop = NONE;
            cross(ticket, ticket.buy ? ask : bid);
        }
    }

    private void cross(Ticket ticket, long price) {
        if (ticket.buy && (ticket.limit == NONE || ask <= ticket.limit)) {
            askSize -= fill(ticket, askSize, price);
        } else if (!ticket.buy && (ticket.limit == NONE || bid >= ticket.limit)) {
            bidSize -= fill(ticket, bidSize, price);
        }
    }

    private long fill(Ticket ticket, long size, long price) {
        final long quantity = Math.min(ticket.left, size);
        if (quantity > 0) {
            fills.add(new Fill(ticket.id, quantity, price));
            ticket.left -= quantity;
        }
        return quantity;
    }

    private static long buy(Ticket ticket, long open, long high, long low, long close) {
        final long limit = ticket.limit;
        final long stop = ticket.stop;
        ticket.stop = NONE;
        if (stop == NONE || open >= stop) {
            return limit == NONE || open <= limit ? open : low <= limit ? limit : NONE;
        }
        if (high >= stop) {
            return limit == NONE || stop <= limit ? stop : close <= limit ? limit : NONE;
        }
        final long moved = ticket.trail == NONE ? stop : Math.min(stop, low + ticket.trail);
        ticket.stop = close >= moved ? NONE : moved;
        return close >= moved ? moved : NONE;
    }

    private static long sell(Ticket ticket, long open, long high, long low, long close) {
        final long limit = ticket.limit;
        final long stop = ticket.stop;
        ticket.stop = NONE;
        if (stop == NONE || open <= stop) {
            return limit == NONE || open >= limit ? open : high >= limit ? limit : NONE;
        }
        if (low <= stop) {
            return limit == NONE || stop >= limit ? stop : close >= limit ? limit : NONE;
        }
        final long moved = ticket.trail == NONE ? stop : Math.max(stop, high - ticket.trail);
        ticket.stop = close <= moved ? NONE : moved;
        return close <= moved ? moved : NONE;
    }
}

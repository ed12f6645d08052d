package io.reprise.fix.internal.marketdata;

import io.reprise.api.Side;
import io.reprise.fix.internal.marketdata.BookSide.Entry;
import io.reprise.fix.internal.message.Fields;
import io.reprise.fix.internal.message.Tag;
import io.reprise.live.Feed;
import io.reprise.live.Listing;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One instrument's book at the venue. An update finds its entry by {@code MDEntryID} if the book has that, else by its position
 * if it gives one, and else by its price.
 */
final class MarketDataBook {
    static final char NEW = '0';
    private static final char DELETE = '2';
    private static final char DELETE_THRU = '3';
    private static final char DELETE_FROM = '4';

    final int stream;
    final LastTrades lastTrades = new LastTrades();

    private final BookSide bids = new BookSide(Side.BUY);
    private final BookSide offers = new BookSide(Side.SELL);
    private final List<BookSide> sides = List.of(bids, offers);
    private final int depth;
    private boolean cleared;

    /** Whether the venue has shown that it sends more levels than were asked for. */
    private boolean exceedsDepth;

    /** Whether the current message may have pushed a level out without deleting it. */
    private boolean mayOverflow;

    /** @param depth how many levels the venue keeps up to date, or 0 for all */
    MarketDataBook(int stream, int depth) {
        this.stream = stream;
        this.depth = depth;
    }

    static boolean isBidOrOffer(Fields entry) {
        return entry.code(Tag.MD_ENTRY_TYPE) == '0' || entry.code(Tag.MD_ENTRY_TYPE) == '1';
    }

    /** The id of the entry that an update changes. In a new entry, {@code MDEntryRefID} only points to the instrument. */
    static String targetId(Fields update) {
        return update.text(
                update.code(Tag.MD_UPDATE_ACTION) != NEW && update.has(Tag.MD_ENTRY_REF_ID)
                        ? Tag.MD_ENTRY_REF_ID
                        : Tag.MD_ENTRY_ID);
    }

    boolean hasEntry(String id) {
        return bids.withId(id) != null || offers.withId(id) != null;
    }

    /** Begins again from the bids and offers of a snapshot. */
    void replace(List<Fields> entries) {
        sides.forEach(BookSide::clear);
        cleared = true;
        for (Fields entry : entries) {
            if (entry.has(Tag.MD_ENTRY_PX) && entry.number(Tag.MD_ENTRY_SIZE) != 0) {
                sideOf(entry).add(read(entry, null));
            }
        }
        exceedsDepth = Math.max(bids.levelCount(), offers.levelCount()) > depth;
    }

    /** Applies an entry of an incremental refresh, which is a bid or an offer, or has the id of one. */
    void update(Fields update) {
        final char action = update.require(Tag.MD_UPDATE_ACTION).charAt(0);
        final String id = targetId(update);
        final BookSide side = isBidOrOffer(update) ? sideOf(update) : bids.withId(id) != null ? bids : offers;
        final Entry named = side.withId(id);
        final int position = update.integer(Tag.MD_PRICE_LEVEL, update.integer(Tag.MD_ENTRY_POSITION_NO, 0));
        if (position > 0 && (action == DELETE_THRU || action == DELETE_FROM)) {
            side.removePositions(
                    action == DELETE_THRU ? 1 : position, action == DELETE_THRU ? position : Integer.MAX_VALUE);
        } else if (action == DELETE_THRU || action == DELETE_FROM) {
            throw new IllegalArgumentException("a range of levels was deleted with no position");
        } else if (position > 0 && named == null && (id.isEmpty() || action != NEW)) {
            // The position of a new entry with an id may count within its price, so its price places it.
            updateByPosition(side, action, position, update);
        } else if (action == DELETE) {
            delete(side, named, update);
        } else if (named != null || id.isEmpty() || update.has(Tag.MD_ENTRY_PX)) {
            set(side, named, action, update, position);
        }
        mayOverflow |= position > 0 || id.isEmpty();
    }

    /** Delivers the pending changes to the feed as one update. */
    void flush(Feed feed, long time, Set<Listing.Content> contents) {
        if (mayOverflow && depth > 0 && !exceedsDepth) {
            sides.forEach(side -> side.trim(depth));
        }
        mayOverflow = false;
        if (bids.changed.isEmpty() && offers.changed.isEmpty() && !cleared) {
            return;
        }
        if (contents.contains(Listing.Content.DEPTH)) {
            deliverDepth(feed, time);
        }
        if (contents.contains(Listing.Content.QUOTES)) {
            feed.quote(stream, time, bids.bestPrice(), offers.bestPrice(), bestSize(bids), bestSize(offers));
        }
        sides.forEach(side -> side.changed.clear());
        cleared = false;
    }

    private void deliverDepth(Feed feed, long time) {
        final int count = bids.changed.size() + offers.changed.size();
        if (count > BookSide.MAX_LEVELS) {
            throw new IllegalArgumentException(
                    "a book has more than " + BookSide.MAX_LEVELS + " levels; set MarketDepth");
        }
        final Side[] changedSides = new Side[count];
        final double[] prices = new double[count];
        final double[] sizes = new double[count];
        int level = 0;
        for (BookSide side : sides) {
            for (double price : side.changed) {
                changedSides[level] = side.side;
                prices[level] = price;
                sizes[level++] = side.sizeAt(price);
            }
        }
        feed.depth(stream, time, cleared, count, changedSides, prices, sizes);
    }

    private static void updateByPosition(BookSide side, char action, int position, Fields update) {
        final Entry old = action == NEW ? null : side.atPosition(position);
        if (action == DELETE && update.has(Tag.MD_ENTRY_PX) && old != null && old.price() != price(update)) {
            // Some venues number a message's deletes as the book stood before it, and the price is then the better
            // guide.
            removeAll(side, side.entriesAt(price(update)));
            return;
        }
        if (old != null) {
            side.removePositions(position, position);
        }
        if (action != DELETE && update.number(Tag.MD_ENTRY_SIZE) != 0) {
            side.insert(position, read(update, old));
        }
    }

    private void delete(BookSide side, @Nullable Entry named, Fields update) {
        final boolean anonymous = targetId(update).isEmpty();
        if (named != null) {
            side.remove(named);
        } else if (depth == 1 && !update.has(Tag.MD_ENTRY_PX) && isBidOrOffer(update)) {
            side.removePositions(1, Integer.MAX_VALUE);
        } else if (anonymous) {
            removeAll(side, side.entriesAt(price(update)));
        } else if (update.has(Tag.MD_ENTRY_PX)) {
            removeAll(side, withoutIds(side, price(update)));
        }
    }

    private void set(BookSide side, @Nullable Entry named, char action, Fields update, int position) {
        final Entry entry = read(update, named);
        if (named != null) {
            side.remove(named);
        } else if (entry.id().isEmpty()) {
            removeAll(side, side.entriesAt(entry.price()));
        } else if (action != NEW || depth == 1) {
            // A snapshot may have given this entry without its id.
            removeAll(side, withoutIds(side, entry.price()));
        }
        // At a depth of 1, a venue sends the new best price and need not delete the old one.
        if (depth == 1 && position <= 1 && side.bestPrice() != entry.price() && entry.size() != 0) {
            side.removePositions(1, Integer.MAX_VALUE);
        }
        if (entry.size() != 0) {
            side.add(entry);
        }
    }

    /** What an update leaves out stays as it was. */
    private static Entry read(Fields update, @Nullable Entry old) {
        if (old == null) {
            return new Entry(update.text(Tag.MD_ENTRY_ID), price(update), update.number(Tag.MD_ENTRY_SIZE));
        }
        return new Entry(
                update.has(Tag.MD_ENTRY_ID) ? update.text(Tag.MD_ENTRY_ID) : old.id(),
                update.has(Tag.MD_ENTRY_PX) ? price(update) : old.price(),
                update.has(Tag.MD_ENTRY_SIZE) ? update.number(Tag.MD_ENTRY_SIZE) : old.size());
    }

    private static double price(Fields entry) {
        return entry.requireDecimal(Tag.MD_ENTRY_PX).doubleValue();
    }

    private static List<Entry> withoutIds(BookSide side, double price) {
        return side.entriesAt(price).stream()
                .filter(entry -> entry.id().isEmpty())
                .toList();
    }

    private static void removeAll(BookSide side, List<Entry> entries) {
        List.copyOf(entries).forEach(side::remove);
    }

    private static double bestSize(BookSide side) {
        return side.levelCount() == 0 ? Double.NaN : side.sizeAt(side.bestPrice());
    }

    private BookSide sideOf(Fields entry) {
        return entry.code(Tag.MD_ENTRY_TYPE) == '0' ? bids : offers;
    }
}

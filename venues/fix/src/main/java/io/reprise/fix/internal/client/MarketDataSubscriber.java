package io.reprise.fix.internal.client;

import io.reprise.api.Side;
import io.reprise.fix.internal.FixFields;
import io.reprise.live.Feed;
import io.reprise.live.Listing.Content;
import io.reprise.live.Subscription;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import quickfix.FieldMap;
import quickfix.FieldNotFound;
import quickfix.Group;
import quickfix.Message;
import quickfix.field.AggregatedBook;
import quickfix.field.MDEntryDate;
import quickfix.field.MDEntryID;
import quickfix.field.MDEntryPx;
import quickfix.field.MDEntryRefID;
import quickfix.field.MDEntrySize;
import quickfix.field.MDEntryTime;
import quickfix.field.MDEntryType;
import quickfix.field.MDReqID;
import quickfix.field.MDUpdateAction;
import quickfix.field.MDUpdateType;
import quickfix.field.MarketDepth;
import quickfix.field.MsgType;
import quickfix.field.NoMDEntries;
import quickfix.field.NoMDEntryTypes;
import quickfix.field.NoRelatedSym;
import quickfix.field.SendingTime;
import quickfix.field.SubscriptionRequestType;
import quickfix.field.Symbol;

/** Subscribes to market data, and turns snapshots and incremental refreshes into quotes, depth, trades and bars. */
final class MarketDataSubscriber {
    /** The entry types of a bar: open, high, low, close and volume. */
    private static final String BAR = "4785B";

    private static final int MAX_ENTRY_IDS = 1_000_000;

    private static final Map<Content, String> ENTRY_TYPES =
            Map.of(Content.QUOTES, "01", Content.DEPTH, "01", Content.TRADES, "2", Content.BARS, BAR);

    /** By the venue's symbol. */
    private final Map<String, MarketDataBook> books = new HashMap<>();

    /** The venue's symbol for each {@code MDReqID} that is in force. */
    private final Map<String, String> requests = new LinkedHashMap<>();

    private final Map<String, Level> levelsByEntryId = new HashMap<>();
    private final Set<MarketDataBook> changedBooks = new LinkedHashSet<>();
    private final ClientSettings settings;
    private final Feed feed;
    private long lastRequestId = System.currentTimeMillis();

    private record Level(MarketDataBook book, Side side, double price, double size) {}

    MarketDataSubscriber(ClientSettings settings, Feed feed) {
        this.settings = settings;
        this.feed = feed;
    }

    /** Returns the requests that cancel the current subscriptions and begin the given ones. */
    List<Message> subscribe(List<Subscription> subscriptions) {
        final List<Message> messages = new ArrayList<>();
        requests.forEach((id, symbol) ->
                messages.add(request(id, symbol, SubscriptionRequestType.DISABLE_PREVIOUS_SNAPSHOT_UPDATE_REQUEST)));
        clear();
        for (Subscription subscription : subscriptions) {
            final String symbol = settings.venueSymbol(subscription.symbol());
            final String id = Long.toString(++lastRequestId, Character.MAX_RADIX);
            books.put(symbol, new MarketDataBook(subscription.stream()));
            requests.put(id, symbol);
            messages.add(request(id, symbol, SubscriptionRequestType.SNAPSHOT_UPDATES));
        }
        return messages;
    }

    /** Subscriptions end with their session. */
    void clear() {
        books.clear();
        requests.clear();
        levelsByEntryId.clear();
    }

    /** The symbol for a message's {@code MDReqID}; empty if it has none, and null if that subscription has ended. */
    @Nullable
    String requestedSymbol(Message message) {
        return message.isSetField(MDReqID.FIELD) ? requests.get(FixFields.text(message, MDReqID.FIELD)) : "";
    }

    void onSnapshot(Message message) throws FieldNotFound {
        final String requested = requestedSymbol(message);
        if (requested == null) {
            return;
        }
        final String symbol = requested.isEmpty() ? message.getString(Symbol.FIELD) : requested;
        final MarketDataBook book = books.get(symbol);
        if (book == null) {
            return;
        }

        final List<Group> entries = message.getGroups(NoMDEntries.FIELD);
        if (entries.isEmpty() || entries.stream().anyMatch(entry -> side(entry) != null)) {
            book.clear();
            levelsByEntryId.values().removeIf(level -> level.book().stream == book.stream);
        }
        long time = FixFields.time(message.getHeader(), SendingTime.FIELD);
        for (Group entry : entries) {
            time = time(entry, time);
            final Side side = side(entry);
            if (side != null && entry.isSetField(MDEntryPx.FIELD)) {
                final Level level = new Level(
                        book, side, entry.getDouble(MDEntryPx.FIELD), FixFields.number(entry, MDEntrySize.FIELD));
                book.add(side, level.price(), level.size());
                rememberEntry(symbol, entry, level);
            } else if (book.hasSnapshot) {
                // A trade in the first snapshot was made before the subscription.
                onTrade(book, entry, time);
            }
        }
        book.hasSnapshot = true;
        book.flush(feed, time, settings.contents());
        onBar(book, entries, time);
    }

    void onIncrementalRefresh(Message message) throws FieldNotFound {
        String symbol = requestedSymbol(message);
        if (symbol == null) {
            return;
        }
        long time = FixFields.time(message.getHeader(), SendingTime.FIELD);
        changedBooks.clear();
        for (Group entry : message.getGroups(NoMDEntries.FIELD)) {
            time = time(entry, time);
            symbol = entry.getOptionalString(Symbol.FIELD).orElse(symbol);
            final String id = FixFields.text(entry, MDEntryID.FIELD);
            final boolean isNew = entry.getChar(MDUpdateAction.FIELD) == MDUpdateAction.NEW;
            // In a new entry, MDEntryRefID only points to the instrument.
            final Level old = levelsByEntryId.remove(symbol + " "
                    + (isNew ? id : entry.getOptionalString(MDEntryRefID.FIELD).orElse(id)));

            final MarketDataBook book = old != null ? old.book() : books.get(symbol);
            if (book == null) {
                continue;
            }
            final Side side = old != null ? old.side() : side(entry);
            if (side != null) {
                updateLevel(symbol, book, side, old, entry);
            } else if (isNew) {
                onTrade(book, entry, time);
            } else if (!entry.isSetField(MDEntryType.FIELD)) {
                throw new FieldNotFound(MDEntryType.FIELD);
            }
        }
        for (MarketDataBook book : changedBooks) {
            book.flush(feed, time, settings.contents());
        }
    }

    private void rememberEntry(String symbol, Group entry, Level level) {
        if (entry.isSetField(MDEntryID.FIELD)) {
            levelsByEntryId.put(symbol + " " + FixFields.text(entry, MDEntryID.FIELD), level);
        }
        if (levelsByEntryId.size() > MAX_ENTRY_IDS) {
            throw new IllegalArgumentException("over " + MAX_ENTRY_IDS + " entries have not been deleted");
        }
    }

    /** Applies an incremental entry to the book. With a depth of 1, the entry replaces the whole side. */
    private void updateLevel(String symbol, MarketDataBook book, Side side, @Nullable Level old, Group entry)
            throws FieldNotFound {
        changedBooks.add(book);
        final boolean delete = entry.getChar(MDUpdateAction.FIELD) == MDUpdateAction.DELETE;
        final boolean priced = entry.isSetField(MDEntryPx.FIELD);
        if (settings.depth() == 1 && (!delete || (old == null && !priced))) {
            book.clear(side);
        } else if (old != null) {
            book.set(side, old.price(), 0);
        } else if (delete) {
            book.set(side, entry.getDouble(MDEntryPx.FIELD), 0);
        }
        if (delete) {
            return;
        }
        final double price = old != null && !priced ? old.price() : entry.getDouble(MDEntryPx.FIELD);
        final double size = old != null && !entry.isSetField(MDEntrySize.FIELD)
                ? old.size()
                : FixFields.number(entry, MDEntrySize.FIELD);
        book.set(side, price, size);
        rememberEntry(symbol, entry, new Level(book, side, price, size));
    }

    private void onTrade(MarketDataBook book, Group entry, long time) throws FieldNotFound {
        if (FixFields.code(entry, MDEntryType.FIELD) == MDEntryType.TRADE
                && settings.contents().contains(Content.TRADES)) {
            final double price = entry.getDouble(MDEntryPx.FIELD);
            feed.trade(book.stream, time, price, FixFields.number(entry, MDEntrySize.FIELD), null);
        }
    }

    private void onBar(MarketDataBook book, List<Group> entries, long end) throws FieldNotFound {
        if (!settings.contents().contains(Content.BARS)) {
            return;
        }
        final double[] bar = new double[BAR.length()];
        Arrays.fill(bar, Double.NaN);
        for (Group entry : entries) {
            final char type = entry.getChar(MDEntryType.FIELD);
            if (BAR.indexOf(type) >= 0) {
                bar[BAR.indexOf(type)] =
                        FixFields.number(entry, type == MDEntryType.TRADE_VOLUME ? MDEntrySize.FIELD : MDEntryPx.FIELD);
            }
        }
        if (!Double.isNaN(bar[0] + bar[1] + bar[2] + bar[3])) {
            feed.bar(book.stream, end - settings.barInterval().toNanos(), end, bar[0], bar[1], bar[2], bar[3], bar[4]);
        }
    }

    private Message request(String id, String symbol, char type) {
        final Message message = FixFields.message(MsgType.MARKET_DATA_REQUEST);
        message.setString(MDReqID.FIELD, id);
        message.setChar(SubscriptionRequestType.FIELD, type);
        message.setInt(MarketDepth.FIELD, settings.depth());
        message.setInt(MDUpdateType.FIELD, MDUpdateType.INCREMENTAL_REFRESH);
        message.setBoolean(AggregatedBook.FIELD, true);
        settings.contents().stream()
                .map(ENTRY_TYPES::get)
                .flatMapToInt(String::chars)
                .distinct()
                .forEach(kind -> {
                    final Group entry = new Group(NoMDEntryTypes.FIELD, MDEntryType.FIELD);
                    entry.setChar(MDEntryType.FIELD, (char) kind);
                    message.addGroup(entry);
                });
        final Group instrument = new Group(NoRelatedSym.FIELD, Symbol.FIELD);
        instrument.setString(Symbol.FIELD, symbol);
        message.addGroup(instrument);
        return message;
    }

    private static @Nullable Side side(FieldMap entry) {
        final char type = FixFields.code(entry, MDEntryType.FIELD);
        return type == MDEntryType.BID ? Side.BUY : type == MDEntryType.OFFER ? Side.SELL : null;
    }

    /** A time of day with no date is the one nearest to {@code otherwise}, which may be across midnight. */
    private static long time(FieldMap entry, long otherwise) throws FieldNotFound {
        if (!entry.isSetField(MDEntryTime.FIELD)) {
            return otherwise;
        }
        final LocalTime time = entry.getUtcTimeOnly(MDEntryTime.FIELD);
        if (entry.isSetField(MDEntryDate.FIELD)) {
            return FixFields.nanos(LocalDateTime.of(entry.getUtcDateOnly(MDEntryDate.FIELD), time));
        }
        final long day = Duration.ofDays(1).toNanos();
        return otherwise + Math.floorMod(time.toNanoOfDay() - otherwise + day / 2, day) - day / 2;
    }
}

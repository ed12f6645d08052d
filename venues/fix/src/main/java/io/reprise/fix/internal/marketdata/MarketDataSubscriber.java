package io.reprise.fix.internal.marketdata;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Side;
import io.reprise.fix.internal.message.Fields;
import io.reprise.fix.internal.message.MessageType;
import io.reprise.fix.internal.message.Outgoing;
import io.reprise.fix.internal.message.Requests;
import io.reprise.fix.internal.message.Tag;
import io.reprise.fix.internal.settings.ClientSettings;
import io.reprise.fix.internal.settings.Dialect;
import io.reprise.live.Feed;
import io.reprise.live.Listing.Content;
import io.reprise.live.Subscription;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Subscribes to market data, and turns snapshots and incremental refreshes into quotes, depth, trades and bars. A message that
 * cannot be read raises {@link IllegalArgumentException}, and may leave a book half changed.
 */
public final class MarketDataSubscriber {
    /** The entry types of a bar: open, high, low, close and volume. */
    private static final String BAR = "4785B";

    private static final char TRADE = '2';
    private static final char TRADE_VOLUME = 'B';
    private static final String SUBSCRIBE = "1";
    private static final String UNSUBSCRIBE = "2";
    private static final Map<Content, String> ENTRY_TYPES =
            Map.of(Content.QUOTES, "01", Content.DEPTH, "01", Content.TRADES, "2", Content.BARS, BAR);

    /** By the venue's symbol. */
    private final Map<String, MarketDataBook> books = new HashMap<>();

    /** The subscriptions that are in force, by {@code MDReqID}. */
    private final Map<String, Request> active = new LinkedHashMap<>();

    private final Set<MarketDataBook> changedBooks = new LinkedHashSet<>();
    private final ClientSettings settings;
    private final Dialect dialect;
    private final Feed feed;
    private final Requests requests;
    private final Halts halts;
    private final boolean keepsBooks;

    private record Request(String symbol, List<String> entryTypes) {}

    public MarketDataSubscriber(ClientSettings settings, Feed feed, Requests requests, Halts halts) {
        this.settings = settings;
        this.feed = feed;
        this.requests = requests;
        this.halts = halts;
        dialect = Dialect.of(settings.data());
        keepsBooks = settings.contents().contains(Content.QUOTES)
                || settings.contents().contains(Content.DEPTH);
    }

    /** Cancels the current subscriptions, and begins the given ones. */
    public void subscribe(List<Subscription> subscriptions) {
        active.forEach((id, request) -> send(id, request, UNSUBSCRIBE));
        clear();
        // At Binance a depth above 1 limits only the snapshot, and the book and the trades are separate streams.
        final boolean binance = dialect == Dialect.BINANCE;
        final int depth = binance && settings.depth() > 1 ? 0 : settings.depth();
        final Map<Boolean, List<String>> streams = settings.contents().stream()
                .flatMap(content ->
                        Arrays.stream(requireNonNull(ENTRY_TYPES.get(content)).split("")))
                .distinct()
                .collect(Collectors.groupingBy(type -> binance && type.charAt(0) == TRADE));
        for (Subscription subscription : subscriptions) {
            final String symbol = settings.venueSymbol(subscription.symbol());
            books.put(symbol, new MarketDataBook(subscription.stream(), depth));
            if (!settings.requestsMarketData()) {
                continue;
            }
            for (List<String> entryTypes : streams.values()) {
                final String id = requests.newId();
                final Request request = new Request(symbol, entryTypes);
                active.put(id, request);
                send(id, request, SUBSCRIBE);
            }
        }
    }

    /** Subscriptions end with their session. */
    public void clear() {
        books.clear();
        active.clear();
    }

    public void onRequestRejected(Fields reject) {
        final String symbol = requestedSymbol(reject);
        if (symbol != null) {
            feed.error(settings.safe("the venue refused the market data of " + symbol + ": " + reject.text(Tag.TEXT)));
        }
    }

    public void onSnapshot(Fields message) {
        final String requested = requestedSymbol(message);
        if (requested == null) {
            return;
        }
        final String symbol = requested.isEmpty() ? message.require(Tag.SYMBOL) : requested;
        final MarketDataBook book = books.get(symbol);
        if (book == null) {
            return;
        }
        halts.onSecurityStatus(symbol, message);
        final List<Fields> entries = message.groups(Tag.NO_MD_ENTRIES);
        final List<Fields> levels =
                entries.stream().filter(MarketDataBook::isBidOrOffer).toList();
        final List<Fields> trades =
                entries.stream().filter(MarketDataSubscriber::isTrade).toList();
        if (keepsBooks && (entries.isEmpty() || !levels.isEmpty())) {
            book.replace(levels);
        }
        long time = message.time(Tag.SENDING_TIME);
        for (Fields trade : book.lastTrades.onSnapshot(trades, trades.size() == entries.size())) {
            onTrade(book, trade, time(trade, time));
        }
        // The last trade may be long past, so its time is not the book's.
        for (Fields entry : entries) {
            time = isTrade(entry) ? time : time(entry, time);
            halts.onSecurityStatus(symbol, entry);
        }
        book.flush(feed, time, settings.contents());
        onBar(book, entries, time);
    }

    public void onIncrementalRefresh(Fields message) {
        String symbol = requestedSymbol(message);
        if (symbol == null) {
            return;
        }
        long time = message.time(Tag.SENDING_TIME);
        changedBooks.clear();
        for (Fields entry : message.groups(Tag.NO_MD_ENTRIES)) {
            time = time(entry, time);
            symbol = entry.has(Tag.SYMBOL) ? entry.text(Tag.SYMBOL) : symbol;
            final MarketDataBook book = bookOf(symbol, entry);
            if (book == null) {
                continue;
            }
            halts.onSecurityStatus(symbol, entry);
            final boolean untyped = !entry.has(Tag.MD_ENTRY_TYPE);
            if (MarketDataBook.isBidOrOffer(entry) || (untyped && book.hasEntry(MarketDataBook.targetId(entry)))) {
                if (keepsBooks) {
                    book.update(entry);
                    changedBooks.add(book);
                }
            } else if (isTrade(entry) && entry.code(Tag.MD_UPDATE_ACTION) == MarketDataBook.NEW) {
                book.lastTrades.onIncrement(entry);
                onTrade(book, entry, time);
            } else if (untyped && MarketDataBook.targetId(entry).isEmpty()) {
                entry.require(Tag.MD_ENTRY_TYPE);
            }
        }
        for (MarketDataBook book : changedBooks) {
            book.flush(feed, time, settings.contents());
        }
    }

    /** A change or a delete may name nothing but its entry's id, which is then looked for in every book. */
    private @Nullable MarketDataBook bookOf(String symbol, Fields entry) {
        final MarketDataBook book = books.get(symbol);
        final String id = MarketDataBook.targetId(entry);
        if (entry.has(Tag.SYMBOL)
                || id.isEmpty()
                || entry.code(Tag.MD_UPDATE_ACTION) == MarketDataBook.NEW
                || (book != null && book.hasEntry(id))) {
            return book;
        }
        return books.values().stream()
                .filter(other -> other.hasEntry(id))
                .findAny()
                .orElse(book);
    }

    /** The symbol for a message's {@code MDReqID}; empty if it has none, and null if that subscription has ended. */
    private @Nullable String requestedSymbol(Fields message) {
        if (!message.has(Tag.MD_REQ_ID)) {
            return "";
        }
        final Request request = active.get(message.text(Tag.MD_REQ_ID));
        return request == null ? null : request.symbol();
    }

    private void onTrade(MarketDataBook book, Fields entry, long time) {
        if (settings.contents().contains(Content.TRADES)) {
            final char aggressor = entry.code(Tag.AGGRESSOR_SIDE);
            feed.trade(
                    book.stream,
                    time,
                    entry.requireDecimal(Tag.MD_ENTRY_PX).doubleValue(),
                    entry.number(Tag.MD_ENTRY_SIZE),
                    aggressor == '1' ? Side.BUY : aggressor == '2' ? Side.SELL : null);
        }
    }

    private void onBar(MarketDataBook book, List<Fields> entries, long end) {
        if (!settings.contents().contains(Content.BARS)) {
            return;
        }
        final double[] bar = new double[BAR.length()];
        Arrays.fill(bar, Double.NaN);
        for (Fields entry : entries) {
            final char type = entry.code(Tag.MD_ENTRY_TYPE);
            if (BAR.indexOf(type) >= 0) {
                bar[BAR.indexOf(type)] = entry.number(type == TRADE_VOLUME ? Tag.MD_ENTRY_SIZE : Tag.MD_ENTRY_PX);
            }
        }
        if (!Double.isNaN(bar[0] + bar[1] + bar[2] + bar[3])) {
            feed.bar(book.stream, end - settings.barInterval().toNanos(), end, bar[0], bar[1], bar[2], bar[3], bar[4]);
        }
    }

    private void send(String id, Request request, String type) {
        requests.send(dialect.adapt(new Outgoing(MessageType.MARKET_DATA_REQUEST)
                .set(Tag.MD_REQ_ID, id)
                .set(Tag.SUBSCRIPTION_REQUEST_TYPE, type)
                .set(Tag.MARKET_DEPTH, Integer.toString(settings.depth()))
                .set(Tag.MD_UPDATE_TYPE, "1")
                .set(Tag.AGGREGATED_BOOK, "Y")
                .setGroup(Tag.NO_MD_ENTRY_TYPES, Tag.MD_ENTRY_TYPE, request.entryTypes())
                .setGroup(Tag.NO_RELATED_SYM, Tag.SYMBOL, List.of(request.symbol()))));
    }

    private static boolean isTrade(Fields entry) {
        return entry.code(Tag.MD_ENTRY_TYPE) == TRADE;
    }

    /** A time of day with no date is the one nearest to {@code otherwise}, which may be across midnight. */
    private static long time(Fields entry, long otherwise) {
        if (!entry.has(Tag.MD_ENTRY_TIME)) {
            return entry.has(Tag.TRANSACT_TIME) ? entry.time(Tag.TRANSACT_TIME) : otherwise;
        }
        if (entry.has(Tag.MD_ENTRY_DATE)) {
            return Fields.parseTime(entry.text(Tag.MD_ENTRY_DATE) + "-" + entry.text(Tag.MD_ENTRY_TIME));
        }
        final long timeOfDay = Fields.parseTime("19700101-" + entry.text(Tag.MD_ENTRY_TIME));
        final long day = Duration.ofDays(1).toNanos();
        return otherwise + Math.floorMod(timeOfDay - otherwise + day / 2, day) - day / 2;
    }
}

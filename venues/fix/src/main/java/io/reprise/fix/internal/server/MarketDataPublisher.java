package io.reprise.fix.internal.server;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.DepthDecoder;
import io.reprise.codecs.QuoteDecoder;
import io.reprise.codecs.TradeDecoder;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.OrderBook;
import io.reprise.core.spi.ledger.PriceLadder;
import io.reprise.core.spi.math.Decimals;
import io.reprise.fix.internal.FixFields;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import quickfix.Group;
import quickfix.Message;
import quickfix.SessionID;
import quickfix.field.MDEntryDate;
import quickfix.field.MDEntryPx;
import quickfix.field.MDEntrySize;
import quickfix.field.MDEntryTime;
import quickfix.field.MDEntryType;
import quickfix.field.MDReqID;
import quickfix.field.MDReqRejReason;
import quickfix.field.MDUpdateAction;
import quickfix.field.MarketDepth;
import quickfix.field.MsgType;
import quickfix.field.NoMDEntries;
import quickfix.field.NoMDEntryTypes;
import quickfix.field.NoRelatedSym;
import quickfix.field.SubscriptionRequestType;
import quickfix.field.Symbol;
import quickfix.field.Text;
import quickfix.field.TradSesStatus;
import quickfix.field.TradingSessionID;

/** Keeps the subscriptions. A book or a bar goes as a snapshot, and a trade as an incremental refresh. */
final class MarketDataPublisher {
    private final List<Subscriber> subscribers = new ArrayList<>();
    private final List<String> symbols;
    private final List<OrderBook> books;
    private final Precision precision;
    private boolean begun;
    private boolean ended;

    /** @param types the {@code MDEntryType} values that it wants, one character each */
    private record Subscriber(SessionID session, String id, int stream, int depth, String types) {}

    MarketDataPublisher(List<StreamInfo> streams, Precision precision) {
        this.precision = precision;
        symbols = streams.stream().map(StreamInfo::symbol).toList();
        books = streams.stream().map(stream -> new OrderBook(precision)).toList();
    }

    boolean hasBegun() {
        return begun;
    }

    void request(SessionID session, Message request, long now) {
        final String id = FixFields.text(request, MDReqID.FIELD);
        final char kind = FixFields.code(request, SubscriptionRequestType.FIELD);
        subscribers.removeIf(old -> old.session().equals(session) && old.id().equals(id));
        if (kind == SubscriptionRequestType.DISABLE_PREVIOUS_SNAPSHOT_UPDATE_REQUEST) {
            return;
        }
        final StringBuilder types = new StringBuilder();
        request.getGroups(NoMDEntryTypes.FIELD)
                .forEach(entry -> types.append(FixFields.code(entry, MDEntryType.FIELD)));
        final int depth = Integer.parseInt(FixFields.text(request, MarketDepth.FIELD));
        for (Group instrument : request.getGroups(NoRelatedSym.FIELD)) {
            final int stream = symbols.indexOf(FixFields.text(instrument, Symbol.FIELD));
            if (stream < 0) {
                rejectUnknownSymbol(session, id);
                continue;
            }
            final Subscriber subscriber =
                    new Subscriber(session, id, stream, depth <= 0 ? Integer.MAX_VALUE : depth, types.toString());
            if (books.get(stream).mid() != Decimals.NONE) {
                sendBook(subscriber, now);
            }
            if (kind == SubscriptionRequestType.SNAPSHOT_UPDATES) {
                subscribers.add(subscriber);
                begun = true;
            }
        }
        if (ended) {
            sendEnd(session);
        }
    }

    void drop(SessionID session) {
        subscribers.removeIf(subscriber -> subscriber.session().equals(session));
    }

    void publish(Event record) {
        if (record.type() == QuoteDecoder.TEMPLATE_ID) {
            books.get(record.stream()).apply(record.as(new QuoteDecoder()));
        } else if (record.type() == DepthDecoder.TEMPLATE_ID) {
            books.get(record.stream()).apply(record.as(new DepthDecoder()));
        }
        for (Subscriber subscriber : subscribers) {
            if (subscriber.stream() == record.stream()) {
                switch (record.type()) {
                    case QuoteDecoder.TEMPLATE_ID, DepthDecoder.TEMPLATE_ID ->
                        sendBook(subscriber, record.sourceTime());
                    case TradeDecoder.TEMPLATE_ID -> sendTrade(subscriber, record.as(new TradeDecoder()));
                    case BarDecoder.TEMPLATE_ID -> sendBar(subscriber, record.as(new BarDecoder()));
                    default -> {}
                }
            }
        }
    }

    void end() {
        ended = true;
        subscribers.stream().map(Subscriber::session).distinct().forEach(MarketDataPublisher::sendEnd);
    }

    private void sendBook(Subscriber to, long time) {
        final Message message = snapshot(to);
        final OrderBook book = books.get(to.stream());
        for (char side : new char[] {MDEntryType.BID, MDEntryType.OFFER}) {
            final PriceLadder levels = side == MDEntryType.BID ? book.bids() : book.asks();
            for (int i = 0; i < Math.min(levels.depth(), to.depth()); i++) {
                final double size = levels.size(i) == PriceLadder.UNLIMITED
                        ? Double.NaN
                        : precision.quantity().toDouble(levels.size(i));
                add(to, message, side, precision.price().toDouble(levels.price(i)), size, time);
            }
        }
        send(to, message);
    }

    private void sendBar(Subscriber to, BarDecoder bar) {
        final Message message = snapshot(to);
        add(to, message, MDEntryType.OPENING_PRICE, Decimals.toDouble(bar.open()), Double.NaN, bar.end());
        add(to, message, MDEntryType.TRADING_SESSION_HIGH_PRICE, Decimals.toDouble(bar.high()), Double.NaN, bar.end());
        add(to, message, MDEntryType.TRADING_SESSION_LOW_PRICE, Decimals.toDouble(bar.low()), Double.NaN, bar.end());
        add(to, message, MDEntryType.CLOSING_PRICE, Decimals.toDouble(bar.close()), Double.NaN, bar.end());
        add(to, message, MDEntryType.TRADE_VOLUME, Double.NaN, Decimals.toDouble(bar.volume()), bar.end());
        send(to, message);
    }

    private void sendTrade(Subscriber to, TradeDecoder trade) {
        final Message message = FixFields.message(MsgType.MARKET_DATA_INCREMENTAL_REFRESH);
        final double price = Decimals.toDouble(trade.price());
        add(to, message, MDEntryType.TRADE, price, Decimals.toDouble(trade.size()), trade.sourceTime());
        send(to, message);
    }

    private Message snapshot(Subscriber to) {
        final Message message = FixFields.message(MsgType.MARKET_DATA_SNAPSHOT_FULL_REFRESH);
        message.setString(Symbol.FIELD, symbols.get(to.stream()));
        return message;
    }

    private void add(Subscriber to, Message message, char type, double price, double size, long time) {
        if (to.types().indexOf(type) < 0) {
            return;
        }
        final boolean increment = type == MDEntryType.TRADE;
        final Group entry =
                new Group(NoMDEntries.FIELD, increment ? MDUpdateAction.FIELD : MDEntryType.FIELD, new int[] {
                    MDUpdateAction.FIELD,
                    MDEntryType.FIELD,
                    Symbol.FIELD,
                    MDEntryPx.FIELD,
                    MDEntrySize.FIELD,
                    MDEntryDate.FIELD,
                    MDEntryTime.FIELD
                });
        if (increment) {
            entry.setChar(MDUpdateAction.FIELD, MDUpdateAction.NEW);
            entry.setString(Symbol.FIELD, symbols.get(to.stream()));
        }
        final LocalDateTime at = FixFields.dateTime(time);
        entry.setChar(MDEntryType.FIELD, type);
        FixFields.put(entry, MDEntryPx.FIELD, price);
        FixFields.put(entry, MDEntrySize.FIELD, size);
        entry.setUtcDateOnly(MDEntryDate.FIELD, at.toLocalDate());
        entry.setUtcTimeOnly(MDEntryTime.FIELD, at.toLocalTime(), true);
        message.addGroup(entry);
    }

    private static void send(Subscriber to, Message message) {
        if (message.hasGroup(NoMDEntries.FIELD)) {
            message.setString(MDReqID.FIELD, to.id());
            FixAcceptor.send(to.session(), message);
        }
    }

    private void rejectUnknownSymbol(SessionID session, String id) {
        final Message reject = FixFields.message(MsgType.MARKET_DATA_REQUEST_REJECT);
        reject.setString(MDReqID.FIELD, id);
        reject.setChar(MDReqRejReason.FIELD, MDReqRejReason.UNKNOWN_SYMBOL);
        reject.setString(Text.FIELD, FixFields.printable("the server has only " + symbols));
        FixAcceptor.send(session, reject);
    }

    private static void sendEnd(SessionID session) {
        final Message status = FixFields.message(MsgType.TRADING_SESSION_STATUS);
        status.setString(TradingSessionID.FIELD, FixFields.END_OF_DATA);
        status.setInt(TradSesStatus.FIELD, TradSesStatus.CLOSED);
        FixAcceptor.send(session, status);
    }
}

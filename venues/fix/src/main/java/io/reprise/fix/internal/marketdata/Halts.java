package io.reprise.fix.internal.marketdata;

import io.reprise.fix.internal.message.Fields;
import io.reprise.fix.internal.message.MessageType;
import io.reprise.fix.internal.message.Outgoing;
import io.reprise.fix.internal.message.Requests;
import io.reprise.fix.internal.message.Tag;
import io.reprise.fix.internal.settings.ClientSettings;
import io.reprise.live.Feed;
import io.reprise.live.Subscription;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Tells the run when the venue halts and resumes trading, in one instrument or in the whole session. */
public final class Halts {
    /** Of {@code SecurityTradingStatus}: a halt, no open or resumption, not available, and not traded on this market. */
    private static final Set<String> HALTED = Set.of("2", "4", "18", "19");

    /** Of {@code SecurityTradingStatus}: resumed, ready to trade, pre-open, opening rotation, and a fast market. */
    private static final Set<String> TRADING = Set.of("3", "17", "21", "22", "23");

    private static final int COINBASE_TRADING_STATUS = 1682;
    private static final Set<String> COINBASE_HALTED = Set.of("trading_disabled", "cancel_only");
    private static final char SESSION_HALTED = '1';
    private static final char SESSION_OPEN = '2';
    private static final char SESSION_PRE_OPEN = '4';

    /** Stands for every symbol. */
    private static final String ALL = "";

    /** The reason for each halt, by the venue's symbol. */
    private final Map<String, String> reasons = new HashMap<>();

    private final Map<String, Integer> streams = new LinkedHashMap<>();
    private final Set<String> announced = new HashSet<>();
    private final ClientSettings settings;
    private final Feed feed;
    private final Requests requests;
    private boolean asked;
    private boolean refused;

    public Halts(ClientSettings settings, Feed feed, Requests requests) {
        this.settings = settings;
        this.feed = feed;
        this.requests = requests;
        refused = !settings.requestsSecurityStatus();
    }

    /** Asks for each instrument's status once in a session, since a halt may have begun before it. */
    public void subscribe(List<Subscription> subscriptions) {
        for (Subscription subscription : subscriptions) {
            final String symbol = settings.venueSymbol(subscription.symbol());
            streams.put(symbol, subscription.stream());
            if (!asked && !refused) {
                requests.send(new Outgoing(MessageType.SECURITY_STATUS_REQUEST)
                        .set(Tag.SECURITY_STATUS_REQ_ID, requests.newId())
                        .set(Tag.SYMBOL, symbol)
                        .set(Tag.SUBSCRIPTION_REQUEST_TYPE, "1"));
            }
        }
        asked = true;
        announce();
    }

    /** The run forgets its halts when it is told of a disconnection, so it hears them again when it next subscribes. */
    public void onRunDisconnected() {
        streams.clear();
        announced.clear();
    }

    /** The end of a halt may be missed while the session is down. */
    public void onSessionEnded() {
        reasons.clear();
        asked = false;
    }

    public void onRequestRefused(boolean permanent) {
        refused |= permanent;
    }

    /** Takes a SecurityStatus, or market data that carries the same field. */
    public void onSecurityStatus(String symbol, Fields message) {
        final String status = message.text(Tag.SECURITY_TRADING_STATUS);
        final String named = message.text(COINBASE_TRADING_STATUS);
        if (symbol.isEmpty()) {
            return;
        }
        if (HALTED.contains(status) || COINBASE_HALTED.contains(named)) {
            halt(symbol, message);
        } else if (TRADING.contains(status) || !named.isEmpty()) {
            resume(symbol);
        }
    }

    public void onTradingSessionStatus(Fields message) {
        final char status = message.code(Tag.TRAD_SES_STATUS);
        if (status == SESSION_HALTED) {
            halt(message.text(Tag.SYMBOL), message);
        } else if (status == SESSION_OPEN || status == SESSION_PRE_OPEN) {
            resume(message.text(Tag.SYMBOL));
        }
    }

    private void halt(String symbol, Fields message) {
        if (symbol.equals(ALL) || settings.symbols().containsValue(symbol)) {
            reasons.put(symbol, message.has(Tag.TEXT) ? settings.safe(message.text(Tag.TEXT)) : "it gave no reason");
            announce();
        }
    }

    private void resume(String symbol) {
        if (reasons.remove(symbol) != null) {
            announce();
        }
    }

    private void announce() {
        streams.forEach((symbol, stream) -> {
            final String reason = reasons.getOrDefault(symbol, reasons.get(ALL));
            if (reason != null && announced.add(symbol)) {
                feed.halted(stream, reason);
            } else if (reason == null && announced.remove(symbol)) {
                feed.resumed(stream);
            }
        });
    }
}

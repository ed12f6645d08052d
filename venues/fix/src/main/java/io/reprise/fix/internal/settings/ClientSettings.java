package io.reprise.fix.internal.settings;

import io.reprise.fix.internal.FixFields;
import io.reprise.fix.internal.SessionConfig;
import io.reprise.fix.internal.message.MessageType;
import io.reprise.fix.internal.message.Tag;
import io.reprise.live.Feature;
import io.reprise.live.Listing;
import io.reprise.live.Listing.Content;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What a settings file says about trading.
 *
 * @param orders the session for orders, which may be that for data too
 * @param symbols the venue's symbol for each of ours, in the file's order
 * @param orderTags constant fields for every order and replace
 * @param tagField the field that carries the strategy's tag, or 0
 */
public record ClientSettings(
        SessionConfig orders,
        SessionConfig data,
        Dialect orderDialect,
        Map<String, String> symbols,
        Set<Content> contents,
        int depth,
        Duration barInterval,
        Set<Feature> features,
        Map<Integer, String> orderTags,
        int tagField,
        boolean marksShortSales,
        boolean requestsPositions,
        boolean requestsOpenOrders,
        boolean requestsSecurityStatus,
        boolean requestsMarketData) {
    private static final Map<String, Content> CONTENTS =
            Map.of("quotes", Content.QUOTES, "trades", Content.TRADES, "depth", Content.DEPTH, "bars", Content.BARS);
    private static final Map<String, Feature> FEATURES =
            Map.of("stop", Feature.STOP, "stop-limit", Feature.STOP_LIMIT, "market-on-close", Feature.MARKET_ON_CLOSE);

    /** The header, the trailer and an order's own terms, which no setting may overwrite. */
    private static final Set<Integer> RESERVED =
            Set.of(8, 9, 10, 11, 34, 35, 37, 38, 40, 41, 43, 44, 49, 52, 54, 55, 56, 59, 60, 99, 126);

    public static ClientSettings of(List<SessionConfig> sessions) {
        sessions.forEach(ClientSettings::check);
        final SessionConfig orders = sessionFor("orders", sessions);
        final SessionConfig data = sessionFor("data", sessions);
        final Set<Content> contents = choices(data, "MarketData", "quotes,trades", CONTENTS);
        if (contents.isEmpty()) {
            throw data.invalid("MarketData", "is empty; name quotes, trades, depth or bars");
        }
        final int tagField = orders.number("StrategyTagField", 0);
        if (RESERVED.contains(tagField) || tagField == Tag.ACCOUNT || tagField == Tag.EXEC_INST) {
            throw orders.invalid("StrategyTagField", "names a field that Reprise sets; choose another, such as 58");
        }
        final Dialect dialect = Dialect.of(orders);
        final int depth = contents.contains(Content.DEPTH) ? data.number("MarketDepth", 0) : 1;
        checkMarketData(data, contents, depth);
        if (orders.flag("MarkShortSales") && dialect != Dialect.STANDARD) {
            throw orders.invalid("MarkShortSales", "cannot be used with this Dialect, which has no such side");
        }
        // FIX 4.2 has no request for either.
        final boolean listsAccount = !isFix42(orders);
        return new ClientSettings(
                orders,
                data,
                dialect,
                symbols(orders.has("Symbols") ? orders : data),
                contents,
                depth,
                contents.contains(Content.BARS) ? interval(data) : Duration.ZERO,
                features(orders, dialect),
                orderTags(orders),
                tagField,
                orders.flag("MarkShortSales"),
                requests(orders, "RequestPositions", MessageType.POSITIONS_REQUEST) && listsAccount,
                requests(orders, "RequestOpenOrders", MessageType.MASS_STATUS_REQUEST) && listsAccount,
                requests(data, "RequestSecurityStatus", MessageType.SECURITY_STATUS_REQUEST),
                requests(data, "RequestMarketData", MessageType.MARKET_DATA_REQUEST));
    }

    public boolean isFix42() {
        return isFix42(orders);
    }

    /** Empty if none is set. */
    public String account() {
        return orders.get("Account", "");
    }

    /** Whether a report that names this account, or none, may be of the run's. */
    public boolean isOwnAccount(String named) {
        return named.isEmpty() || account().isEmpty() || named.equals(account());
    }

    /** The text without secrets or control characters, so that it may be journaled and shown. */
    public String safe(String text) {
        return FixFields.printable(orders.secrets().redact(text));
    }

    /** The run's symbol for one of the venue's. One that is not listed keeps its name, unless the run has another by it. */
    public String runSymbol(String theirs) {
        for (Map.Entry<String, String> symbol : symbols.entrySet()) {
            if (symbol.getValue().equals(theirs)) {
                return symbol.getKey();
            }
        }
        return FixFields.printable(symbols.containsKey(theirs) ? theirs + " (the venue's)" : theirs);
    }

    public List<Listing> listings() {
        return symbols.keySet().stream()
                .map(symbol -> new Listing(symbol, true, contents, barInterval, ZoneOffset.UTC, List.of()))
                .toList();
    }

    public String venueSymbol(String symbol) {
        final String theirs = symbols.get(symbol);
        if (theirs == null) {
            throw new IllegalArgumentException(
                    FixFields.printable(symbol) + " is not among the Symbols of the FIX settings");
        }
        return theirs;
    }

    private static void check(SessionConfig session) {
        session.id();
        session.expect("ConnectionType", "initiator");
        session.expect("ValidateSequenceNumbers", "Y");
        session.expect("UseDataDictionary", "Y");
        session.expect("RefreshOnLogon", "N");
        session.require("SocketConnectHost");
        session.port("SocketConnectPort", 1);
        session.require("FileStorePath");
        if (session.number("HeartBtInt", 1) == 0) {
            throw session.invalid("HeartBtInt", "must be above 0, or a dead link would never be noticed");
        }
        final Dialect dialect = Dialect.of(session);
        if (dialect != Dialect.STANDARD) {
            session.expect("BeginString", dialect.version);
        }
        if (dialect.resetsOnLogon()) {
            session.expect("ResetOnLogon", "Y");
        }
        if (dialect == Dialect.COINBASE) {
            session.expect("TimeStampPrecision", "MILLIS");
        }
        if (session.id().isFIXT() && !session.get("DefaultApplVerID", "9").matches("9|FIX\\.5\\.0SP2")) {
            throw session.invalid("DefaultApplVerID", "must be FIX.5.0SP2");
        }
        Credentials.of(session);
    }

    private static void checkMarketData(SessionConfig data, Set<Content> contents, int depth) {
        final Dialect dialect = Dialect.of(data);
        if (dialect == Dialect.COINBASE && !contents.equals(Set.of(Content.TRADES))) {
            throw data.invalid("MarketData", "must be trades, since Reprise does not build Coinbase's book");
        }
        if (dialect == Dialect.CTRADER && (contents.contains(Content.TRADES) || depth > 1)) {
            throw data.invalid(
                    "MarketData", "must be quotes, or depth with no MarketDepth, which is all that cTrader has");
        }
        if (dialect == Dialect.BINANCE && depth == 0) {
            throw data.invalid("MarketDepth", "must be from 1 to 5000 at Binance");
        }
        if (dialect != Dialect.STANDARD && contents.contains(Content.BARS)) {
            throw data.invalid("MarketData", "cannot have bars in this Dialect");
        }
    }

    private static boolean isFix42(SessionConfig session) {
        return session.get("BeginString", "").equals("FIX.4.2");
    }

    private static boolean requests(SessionConfig session, String key, String messageType) {
        return (!session.has(key) || session.flag(key)) && Dialect.of(session).takes(messageType);
    }

    private static Set<Feature> features(SessionConfig orders, Dialect dialect) {
        final Map<String, Feature> known = new TreeMap<>(FEATURES);
        if (dialect != Dialect.STANDARD) {
            known.keySet().retainAll(List.of(dialect.orderTypes.split(",", -1)));
        }
        return choices(orders, "OrderTypes", dialect.orderTypes, known);
    }

    private static SessionConfig sessionFor(String what, List<SessionConfig> sessions) {
        final Map<String, String> kinds = Map.of("orders", "orders", "data", "data");
        final List<SessionConfig> found = sessions.stream()
                .filter(session ->
                        choices(session, "Carries", "orders,data", kinds).contains(what))
                .toList();
        if (found.size() != 1) {
            final String advice = "write Carries=orders in one and Carries=data in the other, or RequestMarketData=N"
                    + " in place of it if the data comes from another platform";
            final SessionConfig last = sessions.get(sessions.size() - 1);
            throw last.invalid("Carries", "must give " + what + " to one session; " + advice);
        }
        return found.get(0);
    }

    private static <T> Set<T> choices(SessionConfig session, String key, String otherwise, Map<String, T> known) {
        final Set<T> chosen = new LinkedHashSet<>();
        for (String item : session.list(key, otherwise)) {
            final T choice = known.get(item);
            if (choice == null) {
                throw session.invalid(key, "has " + item + "; choose from " + new TreeSet<>(known.keySet()));
            }
            chosen.add(choice);
        }
        return chosen;
    }

    private static Map<String, String> symbols(SessionConfig session) {
        session.require("Symbols");
        final Map<String, String> symbols = new LinkedHashMap<>();
        for (String item : session.list("Symbols", "")) {
            final int arrow = item.indexOf("->");
            final String ours = (arrow < 0 ? item : item.substring(0, arrow)).strip();
            final String theirs = item.substring(arrow < 0 ? 0 : arrow + 2).strip();
            if (ours.isEmpty()
                    || !theirs.matches("[ -~]+")
                    || symbols.containsValue(theirs)
                    || symbols.put(ours, theirs) != null) {
                throw session.invalid("Symbols", "has " + item + "; write SYMBOL or OURS->THEIRS, in ASCII, once each");
            }
        }
        return symbols;
    }

    private static Duration interval(SessionConfig session) {
        session.require("BarInterval");
        if (session.number("BarInterval", 0) == 0) {
            throw session.invalid("BarInterval", "must be a bar's length in seconds");
        }
        return Duration.ofSeconds(session.number("BarInterval", 0));
    }

    private static Map<Integer, String> orderTags(SessionConfig session) {
        final Map<Integer, String> tags = new TreeMap<>();
        for (String key : session.keysStartingWith("OrderTag")) {
            final String[] pair = session.get(key, "").split("=", 2);
            if (!session.get(key, "").matches("[1-9]\\d{0,8}=.+") || RESERVED.contains(Integer.valueOf(pair[0]))) {
                throw session.invalid(key, "must be TAG=VALUE, for a field that Reprise does not set");
            }
            tags.put(Integer.valueOf(pair[0]), pair[1]);
        }
        return tags;
    }
}

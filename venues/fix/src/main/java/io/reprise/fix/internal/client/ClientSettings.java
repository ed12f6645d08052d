package io.reprise.fix.internal.client;

import io.reprise.fix.internal.FixFields;
import io.reprise.fix.internal.SessionConfig;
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
import quickfix.field.Account;
import quickfix.field.ExecInst;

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
        Map<String, String> symbols,
        Set<Content> contents,
        int depth,
        Duration barInterval,
        Set<Feature> features,
        Map<Integer, String> orderTags,
        int tagField) {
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
        if (RESERVED.contains(tagField) || tagField == Account.FIELD || tagField == ExecInst.FIELD) {
            throw orders.invalid("StrategyTagField", "names a field that Reprise sets; choose another, such as 58");
        }
        return new ClientSettings(
                orders,
                data,
                symbols(orders.has("Symbols") ? orders : data),
                contents,
                contents.contains(Content.DEPTH) ? data.number("MarketDepth", 0) : 1,
                contents.contains(Content.BARS) ? interval(data) : Duration.ZERO,
                choices(orders, "OrderTypes", "stop,stop-limit", FEATURES),
                orderTags(orders),
                tagField);
    }

    List<Listing> listings() {
        return symbols.keySet().stream()
                .map(symbol -> new Listing(symbol, true, contents, barInterval, ZoneOffset.UTC, List.of()))
                .toList();
    }

    String venueSymbol(String symbol) {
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

        Tls.of(session);
    }

    private static SessionConfig sessionFor(String what, List<SessionConfig> sessions) {
        final Map<String, String> kinds = Map.of("orders", "orders", "data", "data");
        final List<SessionConfig> found = sessions.stream()
                .filter(session ->
                        choices(session, "Carries", "orders,data", kinds).contains(what))
                .toList();
        if (found.size() != 1) {
            final String advice = "write Carries=orders in one and Carries=data in the other";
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

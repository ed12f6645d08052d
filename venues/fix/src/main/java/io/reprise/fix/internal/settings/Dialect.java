package io.reprise.fix.internal.settings;

import static io.reprise.fix.internal.message.MessageType.CANCEL;
import static io.reprise.fix.internal.message.MessageType.MARKET_DATA_REQUEST;
import static io.reprise.fix.internal.message.MessageType.MASS_STATUS_REQUEST;
import static io.reprise.fix.internal.message.MessageType.NEW_ORDER;
import static io.reprise.fix.internal.message.MessageType.ORDER_STATUS_REQUEST;
import static io.reprise.fix.internal.message.MessageType.POSITIONS_REQUEST;
import static io.reprise.fix.internal.message.MessageType.REPLACE;

import io.reprise.fix.internal.SessionConfig;
import io.reprise.fix.internal.message.Fields;
import io.reprise.fix.internal.message.Outgoing;
import io.reprise.fix.internal.message.Rejection;
import io.reprise.fix.internal.message.Tag;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** How a venue's messages differ from the specification's, as its own documents say. */
public enum Dialect {
    STANDARD("", "stop,stop-limit", "6", "0", "", Map.of()),
    BINANCE(
            "FIX.4.4",
            "",
            "6",
            "",
            "134",
            Map.of(
                    NEW_ORDER, Set.of(11, 18, 38, 40, 44, 54, 55, 59),
                    CANCEL, Set.of(11, 37, 41, 55),
                    MARKET_DATA_REQUEST, Set.of(146, 262, 263, 264, 266, 267))),
    COINBASE(
            "FIXT.1.1",
            "stop-limit",
            "A",
            "3",
            "1346",
            Map.of(
                    NEW_ORDER, Set.of(11, 18, 38, 40, 44, 54, 55, 59, 99, 126),
                    CANCEL, Set.of(11, 37, 41, 55),
                    REPLACE, Set.of(11, 37, 38, 40, 41, 44, 55),
                    ORDER_STATUS_REQUEST, Set.of(11, 37, 55),
                    MARKET_DATA_REQUEST, Set.of(146, 262, 263))),
    KRAKEN(
            "FIX.4.4",
            "stop,stop-limit",
            "P",
            "3",
            "1346",
            Map.of(
                    NEW_ORDER, Set.of(11, 18, 38, 40, 44, 54, 55, 59, 60, 99, 126),
                    CANCEL, Set.of(11, 37, 41, 54, 55, 60),
                    REPLACE, Set.of(11, 18, 37, 38, 40, 41, 44, 54, 55, 60, 99),
                    ORDER_STATUS_REQUEST, Set.of(11, 37, 54, 55),
                    MARKET_DATA_REQUEST, Set.of(146, 262, 263, 264, 265, 266, 267))),
    CTRADER(
            "FIX.4.4",
            "stop",
            "",
            "3",
            "16",
            Map.of(
                    NEW_ORDER, Set.of(11, 38, 40, 44, 54, 55, 59, 60, 99, 126),
                    CANCEL, Set.of(11, 37, 41),
                    REPLACE, Set.of(11, 37, 38, 41, 44, 99, 126),
                    ORDER_STATUS_REQUEST, Set.of(11, 54),
                    MASS_STATUS_REQUEST, Set.of(584, 585),
                    POSITIONS_REQUEST, Set.of(710),
                    MARKET_DATA_REQUEST, Set.of(146, 262, 263, 264, 265, 267)));

    /** The value of all that an order has filled, which Binance gives in place of {@code AvgPx}. */
    public static final int BINANCE_CUM_QUOTE_QTY = 25017;

    public static final int BINANCE_ERROR_CODE = 25016;

    /** Binance's codes for an unexpected answer from its matching engine, and for none. */
    private static final Set<String> BINANCE_STATUS_UNKNOWN = Set.of("-1006", "-1007");

    private static final String MARKET = "1";

    /** The only {@code BeginString} that it has, or empty. */
    final String version;

    /** The default of {@code OrderTypes}, which for a venue of its own dialect is all that it takes. */
    final String orderTypes;

    private final String postOnly;
    private final String marketTimeInForce;
    private final String timesInForce;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Map<String, Set<Integer>> fields;

    /**
     * @param postOnly the {@code ExecInst} of a post-only order, or empty if it has none
     * @param marketTimeInForce the {@code TimeInForce} of a market order, or empty to leave it out
     * @param timesInForce the values of {@code TimeInForce} that it takes for other orders
     * @param fields each type of request that it takes, with those of Reprise's fields that it defines for it
     */
    Dialect(
            String version,
            String orderTypes,
            String postOnly,
            String marketTimeInForce,
            String timesInForce,
            Map<String, Set<Integer>> fields) {
        this.version = version;
        this.orderTypes = orderTypes;
        this.postOnly = postOnly;
        this.marketTimeInForce = marketTimeInForce;
        this.timesInForce = timesInForce;
        this.fields = fields;
    }

    public static Dialect of(SessionConfig session) {
        final List<String> names = Arrays.stream(values()).map(Dialect::setting).toList();
        final int index = names.indexOf(session.get("Dialect", STANDARD.setting()));
        if (index < 0) {
            throw session.invalid("Dialect", "must be one of " + String.join(", ", names));
        }
        return values()[index];
    }

    /** Whether a refusal leaves open whether the request took effect. */
    public static boolean leavesOutcomeOpen(Fields refusal) {
        return BINANCE_STATUS_UNKNOWN.contains(refusal.text(BINANCE_ERROR_CODE));
    }

    /** Its name in a settings file. */
    public String setting() {
        return name().toLowerCase(Locale.ROOT);
    }

    public boolean takes(String messageType) {
        return this == STANDARD || fields.containsKey(messageType);
    }

    /** Whether each logon must begin the sequence numbers again. */
    public boolean resetsOnLogon() {
        return this == BINANCE || this == COINBASE || this == CTRADER;
    }

    /** The code that means an unknown id in the specification means any other reason at Coinbase. */
    public boolean saysUnknownId(Rejection rejection) {
        return this != COINBASE && rejection.reject().code(Tag.BUSINESS_REJECT_REASON) == '1';
    }

    /**
     * Rewrites a standard request in this dialect, and returns it.
     *
     * @throws UnsupportedOperationException if the dialect cannot say it
     */
    public Outgoing adapt(Outgoing message) {
        if (this == STANDARD) {
            return message;
        }
        final Set<Integer> defined = fields.get(message.type());
        if (defined == null) {
            throw lacks(
                    message.type().equals(REPLACE) ? "replace; cancel the order, and send another" : "such request");
        }
        if (message.type().equals(NEW_ORDER) || message.type().equals(REPLACE)) {
            adaptTerms(message);
        }
        message.retain(defined);
        return message;
    }

    private void adaptTerms(Outgoing order) {
        final String timeInForce = order.text(Tag.TIME_IN_FORCE);
        if (order.text(Tag.ORD_TYPE).equals(MARKET) && timeInForce.matches("[03]")) {
            order.set(Tag.TIME_IN_FORCE, marketTimeInForce);
        } else if (!timesInForce.contains(timeInForce)) {
            throw lacks("such time in force; use GTC");
        }
        if (order.text(Tag.EXEC_INST).isEmpty()) {
            return;
        }
        if (postOnly.isEmpty()) {
            throw lacks("post-only orders");
        }
        order.set(Tag.EXEC_INST, postOnly);
        if (this == BINANCE) {
            // A post-only order is a type of its own there, which has no time in force.
            order.set(Tag.TIME_IN_FORCE, "");
        }
    }

    private UnsupportedOperationException lacks(String what) {
        return new UnsupportedOperationException("the " + setting() + " dialect has no " + what);
    }
}

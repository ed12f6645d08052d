package io.reprise.fix.internal.orders;

import io.reprise.fix.internal.message.Fields;
import io.reprise.fix.internal.message.MessageType;
import io.reprise.fix.internal.message.Outgoing;
import io.reprise.fix.internal.message.Requests;
import io.reprise.fix.internal.message.Tag;
import io.reprise.fix.internal.settings.ClientSettings;
import io.reprise.live.Feed;
import io.reprise.live.Holdings;
import io.reprise.live.Holdings.Holding;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Asks for the account's positions with a RequestForPositions, and reads the reports that answer it. */
final class PositionRequests {
    /** The values of {@code PosType} that can stand for the present position, the likeliest first. */
    private static final List<String> CURRENT_TYPES = List.of("FIN", "TOT", "TQ", "");

    private static final int VALID_REQUEST = 0;
    private static final int NO_POSITIONS = 2;
    private static final char REQUEST_REJECTED = '2';

    final ListRequests<Holding> lists;
    private final Set<String> warnings = new HashSet<>();
    private final ClientSettings settings;
    private final Feed feed;
    private final ShortSales shortSales;

    PositionRequests(ClientSettings settings, Feed feed, Requests requests, ShortSales shortSales) {
        this.settings = settings;
        this.feed = feed;
        this.shortSales = shortSales;
        lists = new ListRequests<>(requests, settings.requestsPositions(), this::write);
    }

    void request() {
        lists.request(reported -> feed.account(reported == null ? null : sum(reported)));
    }

    /** Takes a RequestForPositionsAck or a PositionReport. */
    void onMessage(Fields message) {
        final String id = message.text(Tag.POS_REQ_ID);
        if (id.isEmpty()) {
            return;
        }
        try {
            final int result = message.integer(Tag.POS_REQ_RESULT, VALID_REQUEST);
            final int expected = message.integer(Tag.TOTAL_NUM_POS_REPORTS, -1);
            if (result == NO_POSITIONS) {
                lists.onPart(id, 0, null, -1, true);
            } else if (result != VALID_REQUEST || message.code(Tag.POS_REQ_STATUS) == REQUEST_REJECTED) {
                lists.fail(id);
            } else if (message.type().equals(MessageType.POSITIONS_ACK)) {
                lists.onPart(id, 0, null, expected, false);
            } else {
                final boolean counts = (expected != 0 || message.has(Tag.NO_POSITIONS))
                        && settings.isOwnAccount(message.text(Tag.ACCOUNT));
                lists.onPart(id, 1, counts ? read(message) : null, expected, message.flag(Tag.LAST_RPT_REQUESTED));
            }
        } catch (IllegalArgumentException e) {
            warnOnce("positions are not compared, since the venue's report of them cannot be read: " + e.getMessage());
            lists.fail(id);
        }
    }

    /** With no {@code Account} set, none is made up: a venue would call that account flat. */
    private Outgoing write(String id) {
        return settings.orderDialect()
                .adapt(new Outgoing(MessageType.POSITIONS_REQUEST)
                        .set(Tag.POS_REQ_ID, id)
                        .set(Tag.POS_REQ_TYPE, "0")
                        .set(Tag.ACCOUNT, settings.account())
                        .set(Tag.ACCOUNT_TYPE, "1")
                        .set(
                                Tag.CLEARING_BUSINESS_DATE,
                                LocalDate.now(ZoneOffset.UTC).format(DateTimeFormatter.BASIC_ISO_DATE))
                        .setNow(Tag.TRANSACT_TIME));
    }

    /** Its symbol is the venue's. */
    private @Nullable Holding read(Fields report) {
        final List<Fields> entries = report.groups(Tag.NO_POSITIONS);
        if (entries.size() != report.integer(Tag.NO_POSITIONS, -1)) {
            throw new IllegalArgumentException("its quantities are missing; set DataDictionary to the venue's own");
        }
        if (entries.isEmpty()) {
            return null;
        }
        final String type = CURRENT_TYPES.stream()
                .filter(each -> entries.stream()
                        .anyMatch(entry -> entry.text(Tag.POS_TYPE).equals(each)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("it has no PosType of " + CURRENT_TYPES.subList(0, 3)));
        BigDecimal quantity = BigDecimal.ZERO;
        for (Fields entry : entries) {
            if (entry.text(Tag.POS_TYPE).equals(type)) {
                quantity = quantity.add(first(entry, Tag.LONG_QTY))
                        .subtract(first(entry, Tag.SHORT_QTY).abs());
            }
        }
        return new Holding(
                report.require(Tag.SYMBOL),
                quantity,
                first(report, Tag.AVG_PX, Tag.SETTL_PRICE, Tag.PRIOR_SETTL_PRICE));
    }

    /** A venue may report several positions in one instrument. */
    private Holdings sum(List<Holding> reported) {
        final Map<String, BigDecimal> quantities = new LinkedHashMap<>();
        final Map<String, BigDecimal> values = new HashMap<>();
        for (Holding holding : reported) {
            quantities.merge(holding.symbol(), holding.quantity(), BigDecimal::add);
            values.merge(holding.symbol(), holding.quantity().multiply(holding.price()), BigDecimal::add);
        }
        shortSales.onPositions(quantities);
        final List<Holding> positions = new ArrayList<>();
        quantities.forEach((symbol, quantity) -> {
            if (quantity.signum() != 0) {
                final BigDecimal value = values.getOrDefault(symbol, BigDecimal.ZERO);
                if (value.signum() == 0 && settings.symbols().containsValue(symbol)) {
                    warnOnce("the venue gives no price for its position in " + symbol + ", so --adopt takes it at 0");
                }
                positions.add(new Holding(
                        settings.runSymbol(symbol), quantity, value.divide(quantity, MathContext.DECIMAL64)));
            }
        });
        return new Holdings(null, positions);
    }

    private void warnOnce(String text) {
        if (warnings.add(text)) {
            feed.error(settings.safe(text));
        }
    }

    /** The first of these fields that is present and not 0, or else 0. */
    private static BigDecimal first(Fields fields, int... tags) {
        for (int tag : tags) {
            final BigDecimal value = fields.decimal(tag);
            if (value != null && value.signum() != 0) {
                return value;
            }
        }
        return BigDecimal.ZERO;
    }
}

package io.reprise.report.internal.warning;

import io.reprise.api.RejectReason;
import io.reprise.codecs.OrderClosedDecoder;
import io.reprise.codecs.OrderDeniedDecoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.ReasonCode;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.report.RunWarning;
import io.reprise.report.spi.html.Figures;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.MutableLong;

/** Finds {@code rejected}: orders that the engine or the venue refused, by instrument and reason. */
final class RejectionCheck {
    private final transient OrderDeniedDecoder denied = new OrderDeniedDecoder();
    private final transient OrderClosedDecoder closed = new OrderClosedDecoder();
    private final Int2ObjectHashMap<Rejections> byStream = new Int2ObjectHashMap<>();
    private final Ledger ledger;

    private record Rejections(Occurrences all, Map<RejectReason, MutableLong> byReason) {}

    RejectionCheck(Ledger ledger) {
        this.ledger = ledger;
    }

    void onDenied(Event event) {
        add(event.as(denied).stream(), denied.reason(), event.time());
    }

    /** Before the ledger has the report, so that one which is repeated finds its order closed. */
    void onClosed(Event event) {
        if (event.as(closed).outcome() == OutcomeCode.REJECTED) {
            final OrderState order = ledger.orders().find(closed.order());
            if (order != null && order.isActive()) {
                add(order.position().stream(), closed.reason(), event.time());
            }
        }
    }

    void report(WatchedInstrument instrument, List<RunWarning> warnings) {
        final Rejections found = byStream.get(instrument.position.stream());
        if (found == null) {
            return;
        }
        final long count = found.all.count();
        final String reasons = found.byReason.entrySet().stream()
                .map(each -> Figures.fixed(each.getValue().doubleValue(), 0) + " " + describe(each.getKey()))
                .collect(Collectors.joining(", "));
        warnings.add(found.all.toWarning(
                "rejected",
                instrument.symbol(),
                Figures.count(count, "order") + " for " + instrument.symbol() + (count == 1 ? " was" : " were")
                        + " rejected, " + found.all.when() + ": " + reasons
                        + ". Read the detail in orders.csv, and change the orders or the configuration."));
    }

    private void add(int stream, ReasonCode code, long time) {
        final Rejections found = byStream.computeIfAbsent(
                stream, key -> new Rejections(new Occurrences(), new EnumMap<>(RejectReason.class)));
        final RejectReason reason = code == ReasonCode.NONE ? RejectReason.VENUE : EnumCodes.REASON.decode(code);
        found.all.add(1, time);
        found.byReason.computeIfAbsent(reason, key -> new MutableLong()).increment();
    }

    private static String describe(RejectReason reason) {
        return switch (reason) {
            case BAD_QUANTITY -> "for a quantity that is not a positive multiple of the lot";
            case BAD_PRICE -> "for a bad price";
            case BAD_ORDER -> "for terms that do not go together";
            case BUYING_POWER -> "for lack of buying power";
            case SHORT_SALE -> "for selling short";
            case NO_RATE -> "for lack of an exchange rate";
            case ORDER_SIZE -> "by risk.maxOrderQuantity";
            case POSITION_LIMIT -> "by risk.maxPosition";
            case ORDER_RATE -> "by risk.maxOrdersPerSecond";
            case PRICE_BAND -> "by risk.priceBand";
            case HALTED -> "while trading was halted";
            case NOT_TRADING -> "while the run was not trading";
            case WOULD_TAKE -> "for being post-only at a price that would take";
            case TOO_LATE -> "for coming too late";
            case UNSUPPORTED -> "for a kind of order that the venue or the data cannot serve";
            case NONE, VENUE -> "for the venue's own reason";
        };
    }
}

package io.reprise.live.internal.venue;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.ExecutionCorrectedEncoder;
import io.reprise.codecs.ExecutionEncoder;
import io.reprise.codecs.FilledTotalDecoder;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.ledger.BookedFill;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import io.reprise.live.internal.engine.RunState;
import io.reprise.live.internal.feed.FeedEncoder;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Compares what the venue says that it has filled of an order with what the run has booked, and books what was missed. */
final class FilledTotals {
    private final FilledTotalDecoder in = new FilledTotalDecoder();

    /** By order id: the venue's totals that are not the run's, and could not be made so. They are scaled. */
    private final Map<Long, Long> unmatched = new TreeMap<>();

    private final RunState run;
    private final PlatformLink link;
    private final Alarms alarms;
    private final Predicate<OrderState> isAskedAbout;
    private final Consumer<Event> reports;
    private final OrderStore orders;

    /** @param reports takes the fills and corrections that this makes, as if the platform had sent them */
    FilledTotals(
            RunState run,
            PlatformLink link,
            Alarms alarms,
            Predicate<OrderState> isAskedAbout,
            Consumer<Event> reports) {
        this.isAskedAbout = isAskedAbout;
        this.run = run;
        this.link = link;
        this.alarms = alarms;
        this.reports = reports;
        orders = run.processor().ledger().orders();
    }

    /** Says whether the totals differ, so that reconciliation should look. */
    boolean onTotal(Event record) {
        final OrderState order = orders.find(record.as(in).order());
        if (order == null) {
            return false;
        }
        final long total = quantities(order).of(in.quantity());
        // A total from before a bust would book the fill again, so after one only an inquiry's is believed.
        if (total > order.filled()
                && in.averagePrice().mantissa() != Decimals.NONE
                && (!order.hasCorrections() || isAskedAbout.test(order))) {
            bookMissed(order, total, requireNonNull(Decimals.toDecimal(in.averagePrice())));
        }
        return !note(order, total);
    }

    /** Remembers a total that differs, and says whether it agrees. */
    boolean note(OrderState order, long total) {
        if (total != order.filled()) {
            unmatched.put(order.id(), total);
        } else if (!unmatched.isEmpty()) {
            unmatched.remove(order.id());
        }
        return total == order.filled();
    }

    /** The orders to ask about again. A total that is too low may have been an old report's, so it must be said anew. */
    List<OrderState> beginRound() {
        final List<OrderState> doubtful = differing();
        doubtful.forEach(order -> {
            if (totalOf(order) < order.filled()) {
                unmatched.remove(order.id());
            }
        });
        return doubtful;
    }

    List<OrderState> differing() {
        unmatched.entrySet().removeIf(entry -> {
            final OrderState order = orders.find(entry.getKey());
            return order == null || order.filled() == entry.getValue();
        });
        return unmatched.keySet().stream()
                .map(id -> requireNonNull(orders.find(id)))
                .toList();
    }

    String describe(OrderState order) {
        return "order " + order.id() + " has filled " + quantities(order).format(order.filled()) + " here and "
                + quantities(order).format(totalOf(order)) + " at the venue";
    }

    /** Makes the run's total the venue's: by a fill at this price, or by taking back the latest fills. */
    void accept(OrderState order, BigDecimal price) {
        final long total = totalOf(order);
        unmatched.remove(order.id());
        if (total > order.filled()) {
            fill(order, total, price);
        }
        final Precision precision = order.position().terms().precision();
        final List<BookedFill> fills = order.fills();
        for (int i = fills.size() - 1; i >= 0 && order.filled() > total; i--) {
            final BookedFill fill = fills.get(i);
            final long left = Math.max(0, fill.quantity() - (order.filled() - total));
            final long name = FeedEncoder.hash("accepted " + run.sequencer().sequence());
            reports.accept(EventWriter.encode(new ExecutionCorrectedEncoder(), out -> {
                out.order(order.id()).execution(name).corrects(fill.execution()).sourceTime(run.now());
                precision.quantity().put(out.quantity(), left);
                precision.price().put(out.price(), fill.price());
                Decimals.put(out.fee(), null);
            }));
        }
    }

    private void bookMissed(OrderState order, long total, BigDecimal average) {
        final Scale quantities = quantities(order);
        final Scale prices = order.position().terms().precision().price();
        final BigDecimal missed = quantities.toDecimal(total - order.filled());
        final BigDecimal booked = order.filled() == 0
                ? BigDecimal.ZERO
                : quantities
                        .toDecimal(order.filled())
                        .multiply(BigDecimal.valueOf(order.averagePrice() / prices.one()));
        final BigDecimal price = quantities
                .toDecimal(total)
                .multiply(average)
                .subtract(booked)
                .divide(missed, prices.decimals(), RoundingMode.HALF_EVEN);
        final String text = "the venue has filled " + quantities.format(total) + " of order " + order.id()
                + ", but never reported " + missed.toPlainString()
                + " of that; it is booked with no fee, at the price that gives the venue's average";
        fill(order, total, price);
        alarms.announce("missedFill", link.label(text));
    }

    private void fill(OrderState order, long total, BigDecimal price) {
        final long name =
                FeedEncoder.hash("total " + total + " after " + order.fills().size());
        reports.accept(EventWriter.encode(new ExecutionEncoder(), out -> {
            out.order(order.id()).execution(name).sourceTime(run.now());
            quantities(order).put(out.quantity(), total - order.filled());
            Decimals.put(out.price(), price);
        }));
    }

    private long totalOf(OrderState order) {
        return unmatched.getOrDefault(order.id(), order.filled());
    }

    private static Scale quantities(OrderState order) {
        return order.position().terms().precision().quantity();
    }
}

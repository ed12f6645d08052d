package io.reprise.simulator.internal;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** An instrument that is matched on bars: it decides which requests are in force for a bar, and when orders end. */
final class BarMarket extends VenueMarket {

    private final BarDecoder bar = new BarDecoder();

    /** Requests that were sent while a bar may have been under way, oldest first. */
    private final ArrayDeque<VenueRequest> deferred = new ArrayDeque<>();

    private final RequestHandler desk;
    private final BarMatcher matcher;
    private final Scale prices;

    private final boolean daily;
    private long lastEnd = Times.DAWN;

    /** False only if none is deferred. With many instruments, even a look at the queue misses the cache. */
    private boolean deferring;

    /** The last close as the bar had it. Most bars find no order, and so are neither decoded nor scaled. */
    private long closeMantissa = Decimals.NONE;

    private int closeExponent;

    BarMarket(
            int stream,
            Terms terms,
            Costs costs,
            boolean fillOnTouch,
            VenueOrders orders,
            ReportQueue reports,
            RequestHandler desk) {
        super(stream, terms, costs, 0, orders, reports);
        this.desk = desk;
        daily = terms.info().isDaily();
        matcher = new BarMatcher(this, fillOnTouch);
        prices = terms.precision().price();
    }

    @Override
    boolean onData(Event event) {
        if (event.type() != BarDecoder.TEMPLATE_ID) {
            return false;
        }
        if (openOrders == 0 && !deferring) {
            remember(event);
            return false;
        }
        match(event);
        return true;
    }

    @Override
    void start(VenueOrder order) {
        order.fresh = true;
        if (order.isTrailing()) {
            order.trailFrom(lastClose());
        }
        order.join(waiting);
        awaitDate(order);
    }

    @Override
    @Nullable
    Cause refusal(VenueOrder order) {
        if (!terms.hasBars()) {
            return Cause.NO_PRICES;
        }
        return order.isOnClose() && !daily && !terms.days().hasSession() ? Cause.NO_SESSION : null;
    }

    /** That is not known before the next open. */
    @Override
    boolean breaksPostOnly(VenueOrder order, long limit) {
        return false;
    }

    /** No bar can have started between a request and the end of the latest bar, or its own order, at one instant. */
    @Override
    boolean defer(VenueRequest request, VenueOrder order) {
        if (request.arrival <= lastEnd || (request.kind != VenueRequest.Kind.NEW && request.arrival == order.sent)) {
            return false;
        }
        deferred.add(request);
        deferring = true;
        return true;
    }

    @Override
    void endData() {
        lastEnd = Times.NEVER;
        applySentBy(Times.NEVER);
    }

    @Override
    void splitMarket(SplitDecoder split) {
        closeMantissa = terms.splitPrice(lastClose(), split);
        closeExponent = -prices.decimals();
        splitRequests(deferred, split);
    }

    private void match(Event event) {
        event.as(bar);
        applySentBy(bar.start());
        matcher.match(bar, endsSession());
        if (daily) {
            endUndatedAt(bar.end());
        } else {
            dateOrders(bar.end() - 1);
        }
        remember(event);
        applySentBy(bar.end());
    }

    private void remember(Event event) {

        lastEnd = reports.now();
        closeMantissa = event.mantissaAt(BarDecoder.closeEncodingOffset());
        closeExponent = event.exponentAt(BarDecoder.closeEncodingOffset());
    }

    private long lastClose() {
        return prices.of(closeMantissa, closeExponent);
    }

    private void applySentBy(long time) {
        if (!deferring) {
            return;
        }
        while (!deferred.isEmpty() && deferred.getFirst().arrival <= time) {
            desk.apply(deferred.removeFirst());
        }
        deferring = !deferred.isEmpty();
    }

    private boolean endsSession() {
        final TradingDays days = terms.days();
        if (daily || !days.hasSession()) {
            return daily;
        }
        final long close = days.close(days.dateOf(bar.start()));
        return bar.start() < close && close <= bar.end();
    }
}

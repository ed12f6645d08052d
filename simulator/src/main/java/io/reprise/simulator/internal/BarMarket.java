package io.reprise.simulator.internal;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.TimeInForceCode;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * An instrument that is matched on bars. A request takes effect with the first bar that starts at or after it, so this
 * class holds requests back until then. One for a market-on-close order need only come before that bar's end.
 * {@link BarMatcher} does the filling.
 */
final class BarMarket extends VenueMarket {
    private final BarDecoder bar = new BarDecoder();

    /** Requests that were sent while a bar may have been under way, oldest first. */
    private final ArrayDeque<VenueRequest> deferred = new ArrayDeque<>();

    private final RequestHandler requests;
    private final BarMatcher matcher;
    private final boolean daily;
    private long lastEnd = Times.EARLIEST;

    /** Spares each bar a look at {@link #deferred}, which would miss the cache when there are many instruments. */
    private boolean hasDeferred;

    /** The last close, unscaled. Most bars find no open order, so they are neither decoded nor scaled. */
    private long closeMantissa = Decimals.NONE;

    private int closeExponent;

    BarMarket(int stream, Terms terms, Config config, TradingCosts costs, VenueOrders orders, RequestHandler requests) {
        super(stream, terms, config, costs, 0, orders);
        this.requests = requests;
        daily = terms.info().isDaily();
        matcher = new BarMatcher(this);
    }

    @Override
    boolean onData(Event event) {
        if (event.type() != BarDecoder.TEMPLATE_ID) {
            return false;
        }
        if (openOrders == 0 && !hasDeferred) {
            saveClose(event);
            return false;
        }
        match(event);
        return true;
    }

    @Override
    void start(VenueOrder order) {
        order.firstBar = true;
        if (order.isTrailing()) {
            order.trailFrom(lastClose());
        }
        order.moveTo(awaitingData);
        awaitDate(order);
        endWithSession(order, lastEnd);
    }

    @Override
    @Nullable
    VenueReason rejectReason(VenueOrder order) {
        if (!terms.hasBars()) {
            return VenueReason.NO_PRICES;
        }
        return order.isOnClose() && !daily && !terms.days().hasSession() ? VenueReason.NO_SESSION : null;
    }

    /** No bar can be under way for a request sent by the last bar's end, or at the same instant as its order. */
    @Override
    boolean defer(VenueRequest request, VenueOrder order) {
        if (request.arrival <= lastEnd
                || (request.kind != VenueRequest.Kind.NEW && request.arrival == order.sentTime)) {
            return false;
        }
        endWithSession(order, lastEnd);
        deferred.add(request);
        hasDeferred = true;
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
        closeExponent = -terms.precision().price().decimals();
        splitRequests(deferred, split);
    }

    /**
     * A bar has left some or all of a market-on-close order. Before the close, it is tied to this session. What the volume cap
     * leaves at the close goes on to the next, for as long as its time in force allows.
     */
    void onMissedClose(VenueOrder order, boolean endsSession) {
        if (!endsSession) {
            endWithSession(order, reports.now);
        } else if (sameDayClose && !daily) {
            orders.setDeadline(order, order.timeInForce == TimeInForceCode.DAY ? reports.now : order.expiry);
        }
    }

    /**
     * Ties a market-on-close order to the session that a bar has shown to be under way. It expires one bar's length after
     * that, since the bar that ends the session may run past the close, or come after another instrument's.
     */
    private void endWithSession(VenueOrder order, long barEnd) {
        if (!sameDayClose || daily || !order.isOnClose() || barEnd == Times.EARLIEST || barEnd == Times.NEVER) {
            return;
        }
        final TradingDays days = terms.days();
        final long date = days.dateOf(barEnd - 1);
        final long close = days.close(date);
        if (days.open(date) < barEnd && barEnd < close && order.sentTime < close) {
            orders.setDeadline(
                    order, Math.min(order.expiry, Times.plus(close, terms.info().interval())));
        }
    }

    private void match(Event event) {
        event.as(bar);
        applySentBy(bar.start());
        final boolean endsSession = endsSession();
        if (hasDeferred && endsSession && sameDayClose) {
            applyOnCloseBefore(bar.end());
        }
        matcher.match(bar, endsSession);
        if (daily) {
            endUndatedAt(bar.end());
        } else {
            endUndatedAtClose(bar.end() - 1);
        }
        saveClose(event);
        applySentBy(bar.end());
    }

    private void saveClose(Event event) {
        lastEnd = reports.now;
        closeMantissa = event.mantissaAt(BarDecoder.closeEncodingOffset());
        closeExponent = event.exponentAt(BarDecoder.closeEncodingOffset());
    }

    private long lastClose() {
        return terms.precision().price().of(closeMantissa, closeExponent);
    }

    private void applySentBy(long time) {
        if (!hasDeferred) {
            return;
        }
        while (!deferred.isEmpty() && deferred.getFirst().arrival <= time) {
            requests.apply(deferred.removeFirst());
        }
        hasDeferred = !deferred.isEmpty();
    }

    /** Applies the requests for market-on-close orders and their exits, none of which can fill before the close. */
    private void applyOnCloseBefore(long end) {
        for (int left = deferred.size(); left > 0; left--) {
            final VenueRequest request = deferred.removeFirst();
            final VenueOrder order = orders.find(request.order);
            if (request.arrival < end && order != null && (order.entry == null ? order : order.entry).isOnClose()) {
                requests.apply(request);
            } else {
                deferred.add(request);
            }
        }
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

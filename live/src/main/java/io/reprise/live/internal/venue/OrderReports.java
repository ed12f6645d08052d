package io.reprise.live.internal.venue;

import io.reprise.codecs.AccountStateDecoder;
import io.reprise.codecs.AmbiguousBarDecoder;
import io.reprise.codecs.BalancesStateDecoder;
import io.reprise.codecs.CashReportedDecoder;
import io.reprise.codecs.FilledTotalDecoder;
import io.reprise.codecs.FilledWithFeeDecoder;
import io.reprise.codecs.OpenOrdersDecoder;
import io.reprise.codecs.OrderClosedDecoder;
import io.reprise.codecs.OrderKnownDecoder;
import io.reprise.codecs.OrderReplacedDecoder;
import io.reprise.codecs.OrderReplacedEncoder;
import io.reprise.codecs.OrderUncertainDecoder;
import io.reprise.codecs.ReasonCode;
import io.reprise.codecs.RequestRejectedDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.math.Decimals;
import io.reprise.live.internal.engine.RequestStore;
import io.reprise.live.internal.engine.RunState;
import io.reprise.live.internal.feed.LiveMessages;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes what one venue says of its orders and its account, and gives each record to the part of the session that it is for. */
final class OrderReports {
    private final OrderReplacedDecoder replaced = new OrderReplacedDecoder();
    private final OrderReplacedEncoder replacedOut = new OrderReplacedEncoder();

    private final RunState run;
    private final Venues venues;
    private final VenueSession session;
    private final Consumer<Event> reports;

    /** Whether the journal was written before this process began, so that the venue may have had more than it knows. */
    private boolean resumed;

    /** @param reports journals a report */
    OrderReports(RunState run, Venues venues, VenueSession session, Consumer<Event> reports) {
        this.run = run;
        this.venues = venues;
        this.session = session;
        this.reports = reports;
        resumed = run.generation() > 0;
    }

    void onRecovered() {
        resumed = true;
    }

    void onEvent(Event event) {
        if (resumed) {
            BehindCheck.require(run, event);
        }
        switch (event.type()) {
            case OrderKnownDecoder.TEMPLATE_ID -> {
                final OrderKnownDecoder answer = event.as(new OrderKnownDecoder());
                session.requests.onAnswer(answer.order(), answer.request());
                session.reconciler.onAnswer();
            }
            case OrderUncertainDecoder.TEMPLATE_ID -> {
                final OrderState order = ownOrder(event);
                if (order != null) {
                    session.requests.onUncertain(order);
                }
            }
            case FilledTotalDecoder.TEMPLATE_ID -> {
                if (ownOrder(event) != null && session.reconciler.totals.onTotal(event)) {
                    session.reconciler.onDoubt();
                }
            }
            case OpenOrdersDecoder.TEMPLATE_ID -> {
                session.reconciler.onOpenOrders(event);
                venues.onStatusChanged();
            }
            case AccountStateDecoder.TEMPLATE_ID -> session.reconciler.onAccount(LiveMessages.holdingsOf(event));
            case BalancesStateDecoder.TEMPLATE_ID -> session.reconciler.onAccount(session.money.positionsOf(event));
            case FilledWithFeeDecoder.TEMPLATE_ID -> book(session.money.onFill(event));
            case CashReportedDecoder.TEMPLATE_ID -> session.money.onCash(event);
            case AmbiguousBarDecoder.TEMPLATE_ID -> reports.accept(event.stream(session.streams.toRun(event.stream())));
            default -> book(event);
        }
    }

    /** Journals a report, and tells the session's other parts what it changed. */
    void book(Event report) {
        final OrderState order = run.processor().ledger().orders().find(RequestStore.orderOf(report));
        if (order != null && !venues.ordersOf(order.position().stream()).equals(session)) {
            venues.alarms.announce(
                    "unexpectedReport",
                    session.link.label("a report came for order " + order.id()
                            + ", which went to another platform; it is not booked"));
            return;
        }
        final int type = report.type();
        if (type == OrderReplacedDecoder.TEMPLATE_ID && order != null) {
            keepLimitIfUnsaid(report, order);
        }
        final long filled = order == null ? 0 : order.filled();
        final boolean wasActive = order != null && order.isActive();
        reports.accept(report);
        if (order == null || order.id() != RequestStore.orderOf(report)) {
            return;
        }
        if (order.filled() != filled) {
            session.reconciler.differences.onFill(order.position().stream());
        } else if (type == RequestRejectedDecoder.TEMPLATE_ID && order.isCancelWanted() && order.pendingCancel() == 0) {
            session.requests.onCancelRefused(
                    order, report.as(new RequestRejectedDecoder()).reason() == ReasonCode.TOO_LATE);
        } else if (type == OrderClosedDecoder.TEMPLATE_ID && wasActive) {
            session.reconciler.onEnded(order);
        }
    }

    /** A venue's report of a replace may leave out the price. The order then has the one that was asked for. */
    private void keepLimitIfUnsaid(Event report, OrderState order) {
        if (report.as(replaced).limitPrice().mantissa() == Decimals.NONE) {
            final long limit = replaced.request() == 0 ? order.limit() : order.requestedLimit();
            replacedOut.wrap(report.buffer(), report.offset() + Event.HEADER_LENGTH);
            order.position().terms().precision().price().put(replacedOut.limitPrice(), limit);
        }
    }

    /** The order that a record begins with, if it went to this venue. */
    private @Nullable OrderState ownOrder(Event event) {
        final OrderState order = run.processor().ledger().orders().find(RequestStore.orderOf(event));
        return order != null
                        && venues.ordersOf(order.position().stream()).equals(session)
                        && !run.worked.isHeld(order.id())
                ? order
                : null;
    }
}

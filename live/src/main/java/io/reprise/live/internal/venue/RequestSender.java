package io.reprise.live.internal.venue;

import io.reprise.api.OrderStatus;
import io.reprise.api.RejectReason;
import io.reprise.codecs.CancelOrderDecoder;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.NewOrderEncoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.RequestCode;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.live.internal.engine.RequestStore;
import io.reprise.live.internal.engine.RunJournal;
import io.reprise.live.internal.engine.RunState;
import io.reprise.live.internal.engine.SessionSettings;
import io.reprise.live.internal.feed.LiveMessages;
import java.util.function.LongPredicate;

/** Hands requests to one platform, and decides what becomes of one that the venue says it never had. */
final class RequestSender {
    private final RequestView view = new RequestView();
    private final NewOrderEncoder newOrder = new NewOrderEncoder();

    private final RunState run;
    private final RunJournal journal;
    private final SessionSettings settings;
    private final PlatformLink link;
    private final VenueStreams streams;
    private final RequestStore requests;
    private final OrderStore orders;
    private final Runnable flush;

    /** What is to be done with a request that never reached the venue. */
    enum Verdict {
        SEND,
        REJECT,
        /** It is a stop that has fired, whose instrument is not trading; or an exit whose entry's fate is unknown. */
        WAIT
    }

    /** @param flush sends the requests that have been decided and have yet to leave */
    RequestSender(
            RunState run,
            RunJournal journal,
            SessionSettings settings,
            PlatformLink link,
            VenueStreams streams,
            Runnable flush) {
        this.run = run;
        this.journal = journal;
        this.settings = settings;
        this.link = link;
        this.streams = streams;
        this.flush = flush;
        requests = run.requests;
        orders = run.processor().ledger().orders();
    }

    /** @param request a copy, which this may change */
    void send(Event request, OrderState order) {
        final boolean isCancel = request.type() == CancelOrderDecoder.TEMPLATE_ID;
        if ((order.status() == OrderStatus.REJECTED && !isCancel) || !link.isCurrent()) {
            return;
        }
        if (settings.force()) {
            journal.force();
        }
        if (request.type() == NewOrderDecoder.TEMPLATE_ID) {
            // The socket platform sends the record itself, so that needs the platform's number for the stream too.
            newOrder.wrap(request.buffer(), request.offset() + Event.HEADER_LENGTH).stream(
                    streams.toPlatform(order.position().stream()));
            link.platform().send(wrap(request, request, 0, order));
        } else if (isCancel) {
            link.platform().cancel(wrap(requests.original(order.id()), request, RequestStore.numberOf(request), order));
        } else {
            link.platform()
                    .replace(wrap(requests.original(order.id()), request, RequestStore.numberOf(request), order));
        }
    }

    /** An inquiry must not overtake a request, or its answer would say that the venue never had that one. */
    void inquire(OrderState order) {
        flush.run();
        if (link.isCurrent()) {
            final Event original = requests.original(order.id());
            link.platform().inquire(wrap(original, original, order.requests(), order));
        }
    }

    /** Journals a cancel with a new number, which leaves with the next flush. */
    void repeatCancel(OrderState order) {
        run.input(LiveMessages.cancelRepeated(order.id()));
    }

    /**
     * A cancel is never too old, and nor is a stop that has fired, or the exit of an entry that the venue has.
     *
     * @param trading whether the order's instrument may trade
     * @param reached whether the venue has an entry that it has not acknowledged
     */
    Verdict judge(Event request, OrderState order, boolean trading, LongPredicate reached) {
        final boolean isNew = request.type() == NewOrderDecoder.TEMPLATE_ID;
        if (request.type() == CancelOrderDecoder.TEMPLATE_ID) {
            return Verdict.SEND;
        }
        // In lockstep an outage must change nothing, so there an order goes even though its cancel follows it.
        if (order.isCancelWanted() && !run.isLockstep()) {
            return Verdict.REJECT;
        }
        if (isNew && run.worked.wasReleased(order.id())) {
            return run.worked.hasMissedClose(order.id(), run.now())
                    ? Verdict.REJECT
                    : trading ? Verdict.SEND : Verdict.WAIT;
        }
        if (isNew && order.parent() != 0) {
            final OrderState entry = orders.find(order.parent());
            if (entry == null || entry.status() == OrderStatus.REJECTED) {
                return Verdict.REJECT;
            }
            return entry.isAccepted() || !entry.isActive() || reached.test(entry.id()) ? Verdict.SEND : Verdict.WAIT;
        }
        // A clock that has stepped back cannot say how long the run was away.
        final long now = run.now();
        return trading && now >= run.clock().now() && now - request.time() <= settings.maxOrderAge()
                ? Verdict.SEND
                : Verdict.REJECT;
    }

    void reject(Event request, OrderState order, boolean trading) {
        final String text = "it never reached the venue, "
                + (order.isCancelWanted()
                        ? "and has since been cancelled"
                        : trading ? "and is now older than maxOrderAge" : "where its instrument is not trading now");
        final int number = RequestStore.numberOf(request);
        run.input(
                number == 0
                        ? LiveMessages.closed(order.id(), OutcomeCode.REJECTED, RejectReason.NOT_TRADING, text)
                        : LiveMessages.requestRejected(
                                order.id(), number, RequestCode.REPLACE, RejectReason.NOT_TRADING, text));
    }

    /** The venue has had a later request, and has still said nothing of the replace that is pending, so that was lost. */
    void rejectOvertaken(OrderState order) {
        run.input(LiveMessages.requestRejected(
                order.id(),
                order.pendingReplace(),
                RequestCode.REPLACE,
                RejectReason.VENUE,
                "the venue never answered it"));
    }

    /** An order that the venue once acknowledged must not be sent again, whatever it says now. */
    void closeAsForgotten(OrderState order) {
        final String text = "the venue no longer knows order " + order.id() + ", so it counts as cancelled";
        run.sequencer().warn(link.label(text));
        run.input(LiveMessages.closed(order.id(), OutcomeCode.CANCELLED, RejectReason.VENUE, text));
    }

    private RequestView wrap(Event original, Event made, int number, OrderState order) {
        final int stream = order.position().stream();
        return view.wrap(original, made, number, order).at(streams.toPlatform(stream), streams.symbolOf(stream));
    }
}

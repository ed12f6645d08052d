package io.reprise.live.internal.venue;

import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.engine.RequestStore;
import io.reprise.live.internal.engine.RunState;
import io.reprise.live.internal.feed.LiveMessages;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The requests that one venue has yet to answer, on one connection. A request that waits too long starts an inquiry. An order
 * or a replace goes again only if the venue says that it never had it. A cancel goes again until the order has ended.
 */
final class OpenRequests {
    /** In place of an inquiry's latest request: something was sent again since, so its answer is out of date. */
    private static final int OUTDATED = -1;

    private static final int ORDERS_NAMED = 10;

    /** The orders that are being asked about, by id. */
    private final Map<Long, Inquiry> inquiries = new TreeMap<>();

    /** The entries of brackets that the venue has, or has been sent again, and has yet to acknowledge. */
    private final Set<Long> reached = new HashSet<>();

    private final RunState run;
    private final PlatformLink link;
    private final VenueStreams streams;
    private final RequestSender sender;
    private final Alarms alarms;
    private final IntPredicate isTrading;
    private final OrderStore orders;
    private final SentRequests sent;

    private long answerWithin;
    private long now;
    private long scannedAt;
    private long nextScanIn = Times.NEVER;
    private boolean flowing;
    private int awaited;

    /** What is known of the questions about one order. */
    private static final class Inquiry {
        /** For each question that has no answer, oldest first: the order's latest request when it was asked. */
        private final List<Integer> asked = new ArrayList<>();

        /** Until requests flow: the venue's answer, or null. */
        private @Nullable Integer answer;

        /** Whether a round of reconciliation waits for an answer. */
        private boolean awaited;

        /** Whether a request is overdue, so that the order is asked about until that is settled. */
        private boolean overdue;

        /** The replace that was pending, and the revision, when it became overdue. */
        private int replace;

        private int revision;
        private int attempts;
        private int tooLate;

        /** Whether it is a stop that has fired and never arrived, and waits for its instrument to trade. */
        private boolean held;

        private long since;
        private long wait;
    }

    /** @param isTrading by the run's number for a stream: whether orders may go to the venue */
    OpenRequests(
            RunState run,
            PlatformLink link,
            VenueStreams streams,
            RequestSender sender,
            Alarms alarms,
            IntPredicate isTrading) {
        this.run = run;
        this.link = link;
        this.streams = streams;
        this.sender = sender;
        this.alarms = alarms;
        this.isTrading = isTrading;
        orders = run.processor().ledger().orders();
        sent = new SentRequests(orders);
    }

    /** Whether requests leave as they are made. Until then they wait in the run's store. */
    boolean isFlowing() {
        return flowing;
    }

    void onConnectionChanged() {
        flowing = false;
        sent.clear();

        inquiries.clear();
        reached.clear();
        awaited = 0;
        alarms.clear(Alarms.Kind.UNANSWERED, link.index, "orders");
    }

    void send(Event request, OrderState order) {
        sender.send(request, order);
        // A server in lockstep loses nothing, and answers only as its data's time moves.
        if (!run.isLockstep()) {
            sent.add(request, order, now);
        }
    }

    /** Asks about an order for a round of reconciliation. */
    void inquire(OrderState order) {
        final Inquiry inquiry = inquiryOf(order);
        if (!inquiry.awaited) {
            inquiry.awaited = true;
            awaited++;
            ask(order, inquiry);
        }
    }

    boolean awaitsAnswers() {
        return awaited > 0;
    }

    /** Lets a round go on without the answers that it lacks, and names each order that they are about. */
    void stopAwaiting(LongConsumer unanswered) {
        inquiries.forEach((id, inquiry) -> {
            if (inquiry.awaited) {
                inquiry.awaited = false;
                unanswered.accept(id);
            }
        });
        awaited = 0;
        nextScanIn = 0;
    }

    /** The platform does not know what became of a request. */
    void onUncertain(OrderState order) {
        if (isUnsettled(order)) {
            watch(order, 0);
        } else if (flowing && run.requests.has(order.id())) {
            ask(order, inquiryOf(order));
        }
    }

    /** Whether an answer about the order is on its way, so that what the platform now says of it is fresh. */
    boolean isAskedAbout(OrderState order) {
        final Inquiry inquiry = inquiries.get(order.id());
        return inquiry != null && !inquiry.asked.isEmpty();
    }

    /** The wish stands. The wait lets a fill or a replace that was the reason arrive first. */
    void onCancelRefused(OrderState order, boolean tooLate) {
        if (flowing && !run.isLockstep()) {
            watch(order, answerWithin / 5);
            inquiryOf(order).tooLate = tooLate ? inquiryOf(order).tooLate + 1 : 0;
        }
    }

    /** The orders that the venue says it is too late to cancel, again and again, though no inquiry has shown their end. */
    List<Long> endedUnreported() {
        return inquiries.entrySet().stream()
                .filter(entry -> entry.getValue().overdue && entry.getValue().tooLate > 2)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** @param latest the latest request that the venue has had, or {@link LiveMessages#NEVER_SEEN} */
    void onAnswer(long id, int latest) {
        final Inquiry inquiry = inquiries.get(id);
        if (inquiry == null || inquiry.asked.isEmpty()) {
            return;
        }
        // An answer is taken for that of the oldest question. If that one's was lost, this errs toward sending nothing.
        final int upTo = inquiry.asked.remove(0);
        if (inquiry.awaited) {
            inquiry.awaited = false;
            awaited--;
        }
        final OrderState order = orders.find(id);
        if (order != null && latest != LiveMessages.NEVER_SEEN) {
            onReached(order);
        }
        if (!flowing) {
            inquiry.answer = latest;
        } else if (order != null && order.isActive() && upTo != OUTDATED) {
            settle(order, inquiry, latest, upTo);
        }
        if (flowing && !inquiry.overdue && inquiry.asked.isEmpty()) {
            inquiries.remove(id);
        }
    }

    /**
     * Lets requests leave, beginning with those that the venue has said it never had.
     *
     * @param openTrading is run before any is rejected, so that a strategy can answer a rejection with a new order
     */
    void startFlowing(Runnable openTrading) {
        final List<Event> unanswered = run.requests.unanswered();
        final List<OrderState> active = streams.activeOrders();
        final Map<Long, Integer> lastBefore = new TreeMap<>();
        active.forEach(order -> lastBefore.put(order.id(), order.requests()));
        flowing = true;
        openTrading.run();
        for (OrderState order : active) {
            if (order.isActive() && order.isAccepted() && isNeverSeen(order.id())) {
                sender.closeAsForgotten(order);
            }
        }
        final Set<Long> resent = new HashSet<>();
        for (Event request : unanswered) {
            final OrderState order = orders.find(RequestStore.orderOf(request));
            final Integer latest = order == null || !lastBefore.containsKey(order.id()) ? null : answerFor(order.id());
            if (order != null && latest != null && RequestStore.numberOf(request) > latest && resolve(request, order)) {
                resent.add(order.id());
            }
        }
        lastBefore.forEach((id, requests) -> {
            final OrderState order = orders.find(id);
            if (order != null && !run.isLockstep() && isUnsettled(order)) {
                if (order.isCancelWanted() && !resent.contains(id) && requests == order.requests()) {
                    sender.repeatCancel(order);
                }
                watch(order, answerWithin);
            }
        });
        inquiries.values().removeIf(inquiry -> !inquiry.overdue && inquiry.asked.isEmpty());
    }

    /** @param patience how long a request may go unanswered */
    void poll(long ticks, long patience) {
        now = ticks;
        if (patience < answerWithin) {
            // The run is ending, and has no time for a long back-off.
            inquiries.values().forEach(inquiry -> inquiry.wait = Math.min(inquiry.wait, patience));
            nextScanIn = 0;
        }
        answerWithin = patience;
        for (OrderState late = sent.nextOverdue(ticks, patience);
                late != null;
                late = sent.nextOverdue(ticks, patience)) {
            watch(late, 0);
        }
        if (flowing && ticks - scannedAt >= nextScanIn) {
            askAboutOverdue();
        }
    }

    private static boolean isUnsettled(OrderState order) {
        return isUnsettled(order, order.pendingReplace(), order.revision());
    }

    private static boolean isUnsettled(OrderState order, int replace, int revision) {
        return order.isActive()
                && (!order.isAccepted()
                        || order.isCancelWanted()
                        || SentRequests.isReplaceUnanswered(order, replace, revision));
    }

    /** Begins to ask about an order after this long, unless that has begun. */
    private void watch(OrderState order, long wait) {
        if (!flowing) {
            return;
        }
        final Inquiry inquiry = inquiryOf(order);
        if (!inquiry.overdue) {
            inquiry.overdue = true;
            inquiry.revision = order.revision();
            inquiry.replace = order.pendingReplace();
            inquiry.attempts = 0;
            inquiry.tooLate = 0;
            inquiry.wait = Times.NEVER;
        }
        if (inquiry.attempts == 0 && (inquiry.wait == Times.NEVER || wait < inquiry.wait - (now - inquiry.since))) {
            inquiry.since = now;
            inquiry.wait = wait;
            nextScanIn = 0;
        }
    }

    private void askAboutOverdue() {
        scannedAt = now;
        nextScanIn = Times.NEVER;
        final List<Long> unanswered = new ArrayList<>();
        for (Map.Entry<Long, Inquiry> entry : new TreeMap<>(inquiries).entrySet()) {
            final Inquiry inquiry = entry.getValue();
            final OrderState order = orders.find(entry.getKey());
            inquiry.overdue &= order != null && isUnsettled(order, inquiry.replace, inquiry.revision);
            if (order == null || !inquiry.overdue) {
                if (!inquiry.awaited && (inquiry.asked.isEmpty() || order == null || !order.isActive())) {
                    inquiries.remove(entry.getKey());
                }
                continue;
            }
            if (inquiry.held && !order.isCancelWanted() && !isTrading.test(order.position().stream())) {
                inquiry.since = now;
            } else if (now - inquiry.since >= inquiry.wait) {
                inquiry.held = false;
                askAgain(order, inquiry);
            }
            // The scan also notices that the order has been settled, which clears the alarm.
            nextScanIn = Math.min(nextScanIn, Math.min(inquiry.wait - (now - inquiry.since), answerWithin / 5));
            if (inquiry.attempts > 1) {
                unanswered.add(order.id());
            }
        }
        if (unanswered.isEmpty()) {
            alarms.clear(Alarms.Kind.UNANSWERED, link.index, "orders");
        } else if (!run.hasStopped() && !run.processor().isSuspended()) {
            // An ending has a warning of its own for what stays unconfirmed.
            alarms.raise(
                    Alarms.Kind.UNANSWERED,
                    link.index,
                    "orders",
                    link.label("the venue has not carried out a request"
                            + " for orders "
                            + unanswered.stream().limit(ORDERS_NAMED).toList()
                            + ", which count as working until it says; the run goes on asking"));
        }
    }

    private void askAgain(OrderState order, Inquiry inquiry) {
        // A cancel does no harm if it comes twice, so it does not wait for a venue that answers no inquiry.
        final boolean repeats = inquiry.attempts > 0 && !inquiry.asked.isEmpty() && order.isCancelWanted();
        inquiry.wait = inquiry.attempts++ == 0 ? answerWithin : BackOff.doubled(inquiry.wait);
        inquiry.since = now;
        ask(order, inquiry);
        if (repeats) {
            sender.repeatCancel(order);
        }
    }

    private void ask(OrderState order, Inquiry inquiry) {
        inquiry.asked.add(order.requests());
        sender.inquire(order);
    }

    /** @param upTo the order's latest request when the venue was asked. It cannot have spoken for later ones */
    private void settle(OrderState order, Inquiry inquiry, int latest, int upTo) {
        if (latest == LiveMessages.NEVER_SEEN && order.isAccepted()) {
            sender.closeAsForgotten(order);
            return;
        }
        if (!inquiry.overdue) {
            return;
        }
        // A request that is sent again must not follow a later one.
        final int before = order.requests();
        boolean resent = false;
        for (Event request : run.requests.unanswered()) {
            final int number = RequestStore.numberOf(request);
            if (RequestStore.orderOf(request) == order.id() && number > latest && (number == 0 || before == upTo)) {
                resent |= resolve(request, order);
            }
        }
        if (inquiry.attempts > 1
                && order.isActive()
                && order.pendingReplace() != 0
                && order.pendingReplace() < latest) {
            sender.rejectOvertaken(order);
        }
        if (!resent && order.isCancelWanted() && order.requests() == before && before == upTo) {
            sender.repeatCancel(order);
        }
    }

    /** Deals with a request that the venue never had, and says whether it was sent. */
    private boolean resolve(Event request, OrderState order) {
        if (!order.isActive()) {
            return false;
        }
        final boolean trading = isTrading.test(order.position().stream());
        final RequestSender.Verdict verdict = sender.judge(request, order, trading, reached::contains);
        if (verdict == RequestSender.Verdict.REJECT) {
            sender.reject(request, order, trading);
        } else if (verdict == RequestSender.Verdict.WAIT) {
            watch(order, answerWithin / 5);
            if (!trading) {
                final Inquiry inquiry = inquiryOf(order);
                inquiry.held = true;
                inquiry.attempts = 0;
                inquiry.wait = answerWithin / 5;
            }
        } else {
            onReached(order);
            final Inquiry inquiry = inquiries.get(order.id());
            if (inquiry != null) {
                inquiry.asked.replaceAll(upTo -> OUTDATED);
            }

            send(request, order);
        }
        return verdict == RequestSender.Verdict.SEND;
    }

    private void onReached(OrderState order) {
        if (!order.isAccepted() && (order.stopLoss() != 0 || order.takeProfit() != 0)) {
            reached.add(order.id());
        }
    }

    private boolean isNeverSeen(long id) {
        return Objects.equals(answerFor(id), LiveMessages.NEVER_SEEN);
    }

    /** An order that was not asked about was made after the inquiries, and has not been sent. Null if no answer came. */
    private @Nullable Integer answerFor(long id) {
        final Inquiry inquiry = inquiries.get(id);
        return inquiry == null ? (Integer) LiveMessages.NEVER_SEEN : inquiry.answer;
    }

    private Inquiry inquiryOf(OrderState order) {
        return inquiries.computeIfAbsent(order.id(), id -> new Inquiry());
    }
}

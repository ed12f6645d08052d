package io.reprise.live.internal.venue;

import io.reprise.api.OrderStatus;
import io.reprise.api.TradingStatus;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Holdings;
import io.reprise.live.OpenOrder;
import io.reprise.live.internal.engine.RunState;
import io.reprise.live.internal.feed.OpenOrdersReader;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.agrona.collections.LongArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * Compares the run with one venue, in rounds. A round inquires about orders, which fetches any missed report; lists the open
 * orders, and inquires about those that are not as the run has them; and then compares the positions. No step waits for ever.
 */
final class Reconciler {
    /** How many of an instrument's latest finished orders are asked about, in case one had a fill that was missed. */
    private static final int FINISHED_ORDERS_ASKED = 20;

    private static final int ORDERS_CARRIED_OVER = 100;

    private final OpenOrdersReader reader = new OpenOrdersReader();

    /** The latest orders that the next round asks about, whatever it finds. */
    private final LongArrayQueue toAsk = new LongArrayQueue(-1);

    private final RunState run;
    private final PlatformLink link;
    private final VenueStreams streams;
    private final OpenRequests requests;
    private final RequestSender sender;
    private final Alarms alarms;
    private final Runnable onReconciled;
    private final long every;
    final FilledTotals totals;
    final OrderComparison orders;
    final Differences differences;
    private final PositionComparison positions;

    private Step step = Step.OFF;
    private boolean first;
    private boolean wanted;
    private boolean lacksAnswers;
    private boolean lookingAgain;
    private boolean venueGivesPositions = true;
    private long now;
    private long answerWithin;

    /** When the latest answer came or, between rounds, when the latest round ended. */
    private long since;

    private long wait;

    private enum Step {
        OFF,
        BETWEEN_ROUNDS,
        INQUIRIES,
        OPEN_ORDERS,
        FURTHER_INQUIRIES,
        ACCOUNT
    }

    /**
     * @param onReconciled is run when a round has ended, or the venue is keeping it waiting, so that requests need wait no longer
     * @param reports takes a fill or a correction that reconciliation has worked out
     */
    Reconciler(
            RunState run,
            PlatformLink link,
            VenueStreams streams,
            OpenRequests requests,
            RequestSender sender,
            Alarms alarms,
            long every,
            Runnable onReconciled,
            Consumer<Event> reports) {
        this.run = run;
        this.link = link;
        this.streams = streams;
        this.requests = requests;
        this.sender = sender;
        this.alarms = alarms;
        this.onReconciled = onReconciled;
        this.every = every == 0 || run.isLockstep() ? Times.NEVER : every;
        totals = new FilledTotals(run, link, alarms, requests::isAskedAbout, reports);
        orders = new OrderComparison(run, streams, totals);
        positions = new PositionComparison(run, streams);
        differences = new Differences(run, link, alarms);
    }

    /** Whether no round has ended on this connection. */
    boolean isFirst() {
        return first;
    }

    boolean comparesPositions() {
        return venueGivesPositions && !run.venues.isShared(link.index);
    }

    /** Whether a round that began after the latest {@link #want} has ended, and left nothing in doubt. */
    boolean isSettled() {
        return step == Step.BETWEEN_ROUNDS && !wanted && !lookingAgain && differences.isSettled();
    }

    void onConnectionChanged() {
        step = Step.OFF;
        first = true;
        reader.clear();
        alarms.clear(Alarms.Kind.UNANSWERED, link.index, "account");
    }

    void onCaughtUp() {
        begin();
    }

    /** An order has ended with some of it unfilled. On a shared account no position would show a fill that was missed. */
    void onEnded(OrderState order) {
        if (run.venues.isShared(link.index)) {
            askNextRound(order.id());
        }
    }

    /** Has a round begin as soon as none is under way. */
    void want() {
        wanted = true;
    }

    /** As {@link #want}, but a round that has already seen a difference keeps to its own pace. */
    void onDoubt() {
        wanted |= step == Step.BETWEEN_ROUNDS && differences.isEmpty();
    }

    void poll(long ticks, long patience) {
        now = ticks;
        answerWithin = patience;
        if (step == Step.BETWEEN_ROUNDS) {
            if (wanted || ticks - since >= wait) {
                begin();
            }
        } else if (step != Step.OFF && ticks - since >= Math.max(wait, patience) && !run.isLockstep()) {
            onNoAnswer();
        }
    }

    /** An inquiry has been answered. */
    void onAnswer() {
        if (step == Step.INQUIRIES || step == Step.FURTHER_INQUIRIES) {
            since = now;
            goOnIfAnswered();
        }
    }

    void onOpenOrders(Event part) {
        if (reader.add(part) && step == Step.OPEN_ORDERS) {
            onListed(reader.orders());
        }
    }

    void onAccount(@Nullable Holdings holdings) {
        if (step != Step.ACCOUNT) {
            return;
        }
        alarms.clear(Alarms.Kind.UNANSWERED, link.index, "account");
        venueGivesPositions = holdings != null;
        if (holdings != null && comparesPositions()) {
            positions.compare(holdings);
        } else {
            positions.onNoAccount(stream -> differences.statusOf(stream) == TradingStatus.POSITIONS_DIFFER);
        }
        final Map<Integer, String> texts = new TreeMap<>();
        final BiConsumer<Position, String> add =
                (position, text) -> texts.merge(position.stream(), text, (a, b) -> a + ", and " + b);
        positions.describe(add);
        totals.differing().forEach(order -> add.accept(order.position(), totals.describe(order)));
        orders.describe(add);
        differences.onRound(texts, first);
        first = false;
        enter(Step.BETWEEN_ROUNDS);
        // A busy run's list is always a little old, so a doubt about it brings forward only one round.
        lookingAgain = orders.hasDoubt() && !lookingAgain;
        wait = differences.isEmpty() && !lookingAgain ? every : Math.min(every, waitAfterDifference());
        if (lacksAnswers) {
            wait = Math.min(wait, Times.plus(answerWithin, answerWithin));
        }
        onReconciled.run();
        differences.announce();
        if (!lacksAnswers) {
            alarms.clear(Alarms.Kind.UNANSWERED, link.index, "inquiries");
        } else if (!run.hasStopped()) {
            alarms.raise(
                    Alarms.Kind.UNANSWERED,
                    link.index,
                    "inquiries",
                    link.label("the venue has not given the state of some orders, so they have not been compared"));
        }
    }

    /**
     * Journals the venue's side of each confirmed difference.
     *
     * @return why one could not be, or an empty string
     */
    String accept() {
        String refusal = "";
        for (Map.Entry<Integer, String> difference : differences.confirmed().entrySet()) {
            final Position position = run.processor().ledger().account().position(difference.getKey());
            final BigDecimal price = positions.priceOf(position);
            if (price == null) {
                refusal = position.terms().symbol()
                        + " has no price yet at which to book the difference; try again once it has";
                continue;
            }
            totals.differing().stream()
                    .filter(order -> order.position().equals(position))
                    .forEach(order -> totals.accept(order, price));
            orders.accept(position, sender::closeAsForgotten);
            positions.accept(position, price);
            differences.remove(position.stream());
            onReconciled.run();
            alarms.announce(
                    "differenceAccepted",
                    link.label("the operator has taken the venue's word: " + difference.getValue()));
            wanted = true;
        }
        if (wanted && step != Step.OFF) {
            // A round that is under way has seen the run as it was.
            requests.stopAwaiting(this::askNextRound);
            enter(Step.BETWEEN_ROUNDS);
        }
        return refusal;
    }

    /** It starts at a fifth of the time that an answer may take, and doubles up to twice that time. */
    private long waitAfterDifference() {
        return Math.min(
                (answerWithin / 5) << Math.min(differences.leastAlike() - 1, 4),
                Times.plus(answerWithin, answerWithin));
    }

    private void askNextRound(long order) {
        toAsk.addLong(order);
        if (toAsk.size() > ORDERS_CARRIED_OVER) {
            toAsk.pollLong();
        }
    }

    private void begin() {
        lacksAnswers = false;
        wanted = false;
        enter(Step.INQUIRIES);
        streams.activeOrders().stream()
                .filter(order -> first || (order.isAccepted() && differences.isNew(order.position().stream())))
                .forEach(requests::inquire);
        totals.beginRound().stream()
                .filter(order -> run.requests.has(order.id()))
                .forEach(requests::inquire);
        final boolean unseen = first && run.venues.isShared(link.index);
        if (unseen || !differences.isEmpty()) {
            inquireAboutFinishedOrders(
                    position -> unseen ? streams.isTraded(position) : differences.isNew(position.stream()));
        }
        while (!toAsk.isEmpty()) {
            final OrderState order = run.processor().ledger().orders().find(toAsk.pollLong());
            if (order != null && run.requests.has(order.id())) {
                requests.inquire(order);
            }
        }
        goOnIfAnswered();
    }

    private void inquireAboutFinishedOrders(Predicate<Position> inDoubt) {
        final Map<Integer, Integer> asked = new HashMap<>();
        final List<OrderState> retained = run.processor().ledger().orders().retained();
        for (int i = retained.size() - 1; i >= 0; i--) {
            final OrderState order = retained.get(i);
            if (!order.isActive()
                    && order.status() != OrderStatus.FILLED
                    && inDoubt.test(order.position())
                    && run.requests.has(order.id())
                    && asked.merge(order.position().stream(), 1, Integer::sum) <= FINISHED_ORDERS_ASKED) {
                requests.inquire(order);
            }
        }
    }

    private void goOnIfAnswered() {
        if (requests.awaitsAnswers()) {
            return;
        }
        if (step == Step.FURTHER_INQUIRIES) {
            enter(Step.ACCOUNT);
            askForAccount();
            return;
        }
        enter(Step.OPEN_ORDERS);
        orders.onAsked();
        if (run.isLockstep() || !link.isCurrent() || !link.platform().requestOpenOrders()) {
            onListed(null);
        }
    }

    private void onListed(@Nullable List<OpenOrder> listed) {
        enter(Step.FURTHER_INQUIRIES);
        if (listed != null) {
            final List<OrderState> doubtful = orders.compare(listed, this::cancelUnwanted);
            if (!first) {
                doubtful.forEach(requests::inquire);
            }
        } else {
            orders.onNoList(requests.endedUnreported());
            streams.activeOrders().stream()
                    .filter(order -> !first && order.isAccepted() && !differences.isNew(order.position().stream()))
                    .forEach(requests::inquire);
        }
        goOnIfAnswered();
    }

    private void cancelUnwanted(OrderState order) {
        if (requests.isFlowing()) {
            sender.repeatCancel(order);
        }
    }

    private void onNoAnswer() {
        if (step == Step.OPEN_ORDERS) {
            onListed(null);
        } else if (step == Step.ACCOUNT && run.venues.isShared(link.index)) {
            onAccount(null);
        } else if (step == Step.ACCOUNT) {
            since = now;
            wait = BackOff.doubled(Math.max(wait, answerWithin));
            askForAccount();
            alarms.raise(
                    Alarms.Kind.UNANSWERED,
                    link.index,
                    "account",
                    link.label("the venue has not given its positions, so "
                            + (first ? "only cancels leave" : "they are not being compared")
                            + "; the run goes on asking"));
        } else {
            lacksAnswers = true;
            requests.stopAwaiting(this::askNextRound);
            goOnIfAnswered();
        }
        if (step == Step.ACCOUNT && wait > 0) {
            onReconciled.run();
        }
    }

    private void askForAccount() {
        positions.onAsked();
        if (link.isCurrent()) {
            link.platform().requestAccount();
        }
    }

    private void enter(Step next) {
        step = next;
        since = now;
        wait = 0;
    }
}

package io.reprise.live.internal.engine;

import io.reprise.codecs.ModeCode;
import io.reprise.codecs.TakeOverBeganEncoder;
import io.reprise.codecs.TakeOverCompletedEncoder;
import io.reprise.codecs.WorkInheritedEncoder;
import io.reprise.core.BadInputException;
import io.reprise.core.RepriseException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.InheritedRecords;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.internal.venue.BehindCheck;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Journals in a new run all that it takes over, so that it never needs its predecessor again. It goes on with that run's id,
 * order numbers and checkpoints, so to a platform a take-over is a recovery.
 */
public final class Inheritance {
    /** Makes a take-over count, or leaves it as if it had not begun. */
    public interface Commitment {
        /** Tells this take-over from every other. */
        String name();

        /** Comes before the successor's first record. */
        void begin();

        /** Comes once the successor's journal is on the disk. After it, the predecessor can never trade again. */
        void commit();
    }

    private final Predecessor predecessor;
    private final RunState old;
    private final Ledger ledger;
    private final Supplier<Cursor> recentRecords;
    private final Commitment commitment;

    /** @param recentRecords the predecessor's latest records, whose data warms the series */
    public Inheritance(Predecessor predecessor, Supplier<Cursor> recentRecords, Commitment commitment) {
        this.predecessor = predecessor;
        this.recentRecords = recentRecords;
        this.commitment = commitment;
        old = predecessor.run();
        ledger = old.processor().ledger();
    }

    /** The run that is taken over. */
    RunState old() {
        return old;
    }

    BigDecimal cash() {
        return old.header.config().precision().money().toDecimal(ledger.amount(Account::cash));
    }

    /** When the successor opens: where the data of its warm-up begins. */
    long openingTime() {
        try (Cursor records = recentRecords.get()) {
            for (Event event = records.next(); event != null; event = records.next()) {
                if (event.isMarketData()) {
                    return event.time();
                }
            }
            return predecessor.time();
        }
    }

    /** For what the platform says before the successor has opened. */
    void requireNotBehind(Event event) {
        if (!isPaper()) {
            BehindCheck.require(old, event);
        }
    }

    /** The record that comes before {@code Start}. */
    Event began() {
        final String name = commitment.name();
        final Consumer<TakeOverBeganEncoder> fields = out -> {
            out.generation(old.generation() + 1).lastOrder(ledger.orders().lastId());
            old.header.config().precision().money().put(out.cash(), ledger.amount(Account::cash));
            out.lastSentOrder(old.requests.lastOrder()).takeOver(name);
        };
        return EventWriter.encode(new TakeOverBeganEncoder(), fields, name);
    }

    /**
     * For a run that has been prepared, and has no journal yet.
     *
     * @param keepsSubscription whether the platform can only go on with the very streams that it had
     * @throws BadInputException if the run cannot take what the predecessor has
     */
    void begin(RunState run, boolean keepsSubscription) {
        SuccessorCheck.require(old, run, keepsSubscription);
        commitment.begin();
    }

    /**
     * Warms the run up while it has nothing to trade with, gives it the positions and orders, and commits.
     *
     * @throws RepriseException if it fails or ends first, in which case nothing is committed
     */
    void complete(RunState run, InputSequencer inputs, LiveEnvironment environment) {
        try (Cursor records = recentRecords.get()) {
            new RecentData(old, run, streamsIn(run)).feed(records, inputs, predecessor.time());
        }
        RunOpener.requireNoFailure(run);
        if (run.clock().endRequested() != null) {
            throw new BadInputException(
                    "the strategy ended its run on the data of the warm-up, so nothing is taken over;"
                            + " have it wait for isLive()");
        }
        handOver(run);
        environment.journal().force();
        commitment.commit();
    }

    /** Gives a run that is warm the checkpoints, the positions, the orders and the strategy's state. */
    void handOver(RunState run) {
        for (int i = 0; i < old.venues.names().size(); i++) {
            final int venue = i;
            new TreeMap<>(old.info(venue).checkpoints())
                    .forEach((key, value) -> run.checkpoint(venue, key, value, false));
        }
        old.venues.handOver().forEach(run.sequencer()::note);
        for (Event record : holdings(run)) {
            input(run, record);
        }
        for (String venue : old.venues.names()) {
            old.assetsAt(venue).handOverTo(run.assetsAt(venue)).forEach(record -> input(run, record));
        }
        if (run.header.config().rules().version() >= 3) {
            input(run, old.activities().handOver());
        }
        final String state = predecessor.strategyState(run.sequencer()::warn);
        if (predecessor.halted) {
            run.sequencer().warn("the run that is taken over was halted, and so is this one until a resume command");
        }
        input(
                run,
                EventWriter.encode(
                        new TakeOverCompletedEncoder(),
                        out -> out.halted(EnumCodes.of(predecessor.halted)).stateJson(state),
                        state));
    }

    /** By the predecessor's id of a stream: the successor's, or -1. */
    private int[] streamsIn(RunState run) {
        final Map<String, Integer> ids = new HashMap<>();
        run.streams().forEach(stream -> ids.put(stream.symbol(), ids.size()));
        return old.streams().stream()
                .mapToInt(stream -> ids.getOrDefault(stream.symbol(), -1))
                .toArray();
    }

    private List<Event> holdings(RunState run) {
        final int[] streams = streamsIn(run);
        final List<Event> records = new ArrayList<>();
        final Account account = run.processor().ledger().account();
        for (Position position : ledger.account().positions()) {
            final int stream = streams[position.stream()];
            if (stream < 0) {
                continue;
            }
            final boolean missedByWarmUp = position.lastPrice() != Decimals.NONE
                    && account.position(stream).lastPrice() == Decimals.NONE;
            if (position.quantity() != 0 || missedByWarmUp) {
                records.add(InheritedRecords.position(position, stream));
            }
        }
        final List<OrderState> orders = orders().stream()
                .filter(order -> {
                    final int stream = streams[order.position().stream()];
                    return stream >= 0 && run.streams().get(stream).tradable();
                })
                .toList();
        orders.forEach(order -> records.add(InheritedRecords.order(order, streams[order.position().stream()])));
        if (isPaper()) {
            for (OrderState order : orders) {
                if (order.isActive()) {
                    records.add(old.paper != null ? old.paper.handOver(order.id()) : notWorked(order.id()));
                }
            }
        } else {
            orders.forEach(order -> records.addAll(InheritedRecords.assetFees(order, streams)));
            records.addAll(old.worked.handOver());
            records.addAll(old.requests.handOver(orders, streams));
            // A cancel that the venue refused is still wanted, which the order's record cannot say.
            orders.stream()
                    .filter(order -> order.isCancelWanted() && order.pendingCancel() == 0)
                    .forEach(order -> records.add(LiveMessages.cancelRepeated(order.id())));
        }
        return records;
    }

    /** The working orders, and the finished ones that they are linked to or that may still get a report; by id. */
    private Collection<OrderState> orders() {
        final Map<Long, OrderState> byId = new TreeMap<>();
        for (OrderState order : ledger.orders().retained()) {
            if (order.isActive() || order.isAccepted() || old.requests.has(order.id())) {
                byId.put(order.id(), order);
            }
        }
        old.worked.linkedOrders().forEach(order -> byId.put(order.id(), order));
        return byId.values();
    }

    private boolean isPaper() {
        return old.header.mode() == ModeCode.PAPER;
    }

    private static Event notWorked(long order) {
        return EventWriter.encode(new WorkInheritedEncoder(), out -> {
            out.order(order).deadline(Times.NEVER);
            Decimals.put(out.bestPrice(), null);
        });
    }

    private void input(RunState run, Event record) {
        run.sequencer().input(record, predecessor.time());
        RunOpener.requireNoFailure(run);
    }
}

package io.reprise.report.internal;

import io.reprise.codecs.ExecutionCorrectedDecoder;
import io.reprise.codecs.ExecutionCorrectedEncoder;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.ExecutionEncoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.BookedFill;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.LedgerListener;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.report.internal.measure.CorrectedFill;
import io.reprise.report.internal.measure.JournalPass;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Gives a pass a live run's records as they would have been, had the venue been right the first time: a corrected fill has
 * its final terms, and a busted one is gone. So a correction makes no trade of its own. To find the corrections, this books
 * each stretch of records before the pass does. A fill of an earlier stretch is <i>late</i>: the pass has booked it already,
 * so it is taken back and made again when its correction comes.
 */
final class Restatements implements LedgerListener {
    private final transient ExecutionDecoder execution = new ExecutionDecoder();
    private final Map<FillId, CorrectedFill> corrected = new HashMap<>();
    private final NavigableMap<Long, CorrectedFill> lateBySequence = new TreeMap<>();
    private final Deque<Rebooking> due = new ArrayDeque<>();

    /** By order and then by execution, for as long as the ledger holds the order. */
    private final Map<Long, Map<Long, Arrival>> arrivals = new HashMap<>();

    private final Precision precision;
    private final Ledger ledger;
    private transient Event ahead = new Event();
    private long passed;

    private record FillId(long order, long execution) {}

    private record Arrival(long sequence, long venueTime) {}

    private record Rebooking(long sequence, BookedFill was, CorrectedFill is) {}

    Restatements(Config config) {
        precision = config.precision();
        ledger = new Ledger(config, this);
    }

    /** Takes a record that the pass has yet to get. */
    void lookAhead(Event event) {
        if (!event.isMarketData()) {
            ahead = event;
            try {
                ledger.apply(event);
            } catch (BadInputException | ArithmeticException e) {
                // The pass meets the same record, and says what is wrong with it.
            }
        }
    }

    /** The late fills, by the numbers of their records. */
    NavigableMap<Long, CorrectedFill> lateFills() {
        return lateBySequence;
    }

    /** A record that must not be booked keeps its sequence number, and is changed to name no order. */
    void feed(Event event, JournalPass pass) {
        passed = event.sequence();
        if (event.type() == ExecutionCorrectedDecoder.TEMPLATE_ID) {
            final Event copy = event.copy();
            new ExecutionCorrectedEncoder()
                    .wrap(copy.buffer(), Event.HEADER_LENGTH)
                    .order(0);
            pass.append(copy);
        } else {
            pass.append(event.type() == ExecutionDecoder.TEMPLATE_ID && !corrected.isEmpty() ? restate(event) : event);
        }
        while (!due.isEmpty() && due.getFirst().sequence == passed) {
            final Rebooking next = due.removeFirst();
            pass.rebook(event.time(), next.was, next.is);
        }
    }

    @Override
    public void onFill(OrderState order, long quantity, long price, long fee) {
        arrivals.computeIfAbsent(order.id(), id -> new HashMap<>())
                .put(ahead.as(execution).execution(), new Arrival(ahead.sequence(), execution.sourceTime()));
    }

    @Override
    public void onCorrection(OrderState order, BookedFill was, BookedFill is) {
        final Arrival arrival =
                arrivals.getOrDefault(order.id(), Map.of()).getOrDefault(is.execution(), new Arrival(0, 0));
        final CorrectedFill fill = new CorrectedFill(
                arrival.sequence,
                arrival.venueTime,
                order.id(),
                order.position().stream(),
                order.side(),
                order.tag(),
                is);
        corrected.put(new FillId(order.id(), is.execution()), fill);
        if (arrival.sequence <= passed) {
            due.addLast(new Rebooking(ahead.sequence(), was, fill));
            if (arrival.sequence != 0) {
                lateBySequence.put(arrival.sequence, fill);
            }
        }
    }

    @Override
    public void onRetired(OrderState order) {
        arrivals.remove(order.id());
    }

    /** Of a corrected fill that the venue repeats, only the first report is booked. */
    private Event restate(Event event) {
        final CorrectedFill fill = corrected.get(new FillId(event.as(execution).order(), execution.execution()));
        if (fill == null) {
            return event;
        }
        final BookedFill terms = fill.terms();
        final Event copy = event.copy();
        final ExecutionEncoder out = new ExecutionEncoder().wrap(copy.buffer(), Event.HEADER_LENGTH);
        out.order(terms.quantity() == 0 || event.sequence() != fill.sequence() ? 0 : fill.order());
        precision.quantity().put(out.quantity(), terms.quantity());
        precision.price().put(out.price(), terms.price());
        precision.money().put(out.fee(), terms.fee());
        return copy;
    }
}

package io.reprise.data.internal;

import io.reprise.codecs.DividendDecoder;
import io.reprise.codecs.DividendEncoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.SplitEncoder;
import io.reprise.core.spi.config.ContractSpec;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts the configuration's splits and dividends among one stream's records, between its first and its last. */
public final class CorporateActions extends FilterCursor {
    /** The time of the latest split from the data (index 0) and from the configuration (index 1). */
    private final long[] latestSplits = {Times.EARLIEST, Times.EARLIEST};

    private final long[] latestDividends = {Times.EARLIEST, Times.EARLIEST};
    private final ArrayDeque<Event> due;
    private @Nullable Event lookahead;

    private CorporateActions(Cursor in, ArrayDeque<Event> due) {
        super(in);
        this.due = due;
    }

    public static Event split(long time, long newShares, long oldShares) {
        final EventWriter writer = new EventWriter();
        final SplitEncoder split = writer.begin(new SplitEncoder()).sourceTime(time);
        return writer.finish(split.newShares(newShares).oldShares(oldShares), time);
    }

    public static Event dividend(long time, BigDecimal amount) {
        final EventWriter writer = new EventWriter();
        final DividendEncoder dividend = writer.begin(new DividendEncoder()).sourceTime(time);
        Decimals.put(dividend.amount(), amount);
        return writer.finish(dividend, time);
    }

    public static boolean applies(StreamInfo stream, ContractSpec contract) {
        return stream.tradable()
                && !(contract.splits().isEmpty() && contract.dividends().isEmpty());
    }

    /** @param source of one stream; it is returned as it is if the configuration has no actions for it */
    public static Source of(Source source, ContractSpec contract) {
        final StreamInfo stream = source.streams().get(0);
        if (!applies(stream, contract)) {
            return source;
        }
        final TradingDays days = contract.recordDays(stream);
        final List<Event> all = new ArrayList<>();
        contract.splits()
                .forEach(s -> all.add(split(days.begin(s.exDate().toEpochDay()), s.newShares(), s.oldShares())));
        contract.dividends().forEach(d -> all.add(dividend(days.begin(d.exDate().toEpochDay()), d.amount())));
        all.sort(Comparator.comparingLong(Event::time));
        return new SourceView(source.streams(), from -> {
            final ArrayDeque<Event> due = new ArrayDeque<>();
            try (Cursor whole = source.open(Times.EARLIEST)) {
                final Event first = whole.next();
                all.stream()
                        .filter(action -> action.time() >= from && first != null && !precedes(action, first))
                        .forEach(action -> due.add(action.copy()));
            }
            return new CorporateActions(source.open(from), due);
        });
    }

    @Override
    public @Nullable Event next() {
        Event event;
        do {
            event = merged();
        } while (event != null && isRepeat(event, lookahead != null));
        return event;
    }

    /** A journal and the configuration may give the same action at different hours of its day. The first is kept. */
    private boolean isRepeat(Event event, boolean configured) {
        if (event.type() != SplitDecoder.TEMPLATE_ID && event.type() != DividendDecoder.TEMPLATE_ID) {
            return false;
        }
        final long[] latest = event.type() == SplitDecoder.TEMPLATE_ID ? latestSplits : latestDividends;
        if (Times.plus(latest[configured ? 0 : 1], Times.DAY) > event.time()) {
            return true;
        }
        latest[configured ? 1 : 0] = event.time();
        return false;
    }

    private @Nullable Event merged() {
        final Event record = lookahead == null ? in.next() : lookahead;
        final Event action = due.peek();
        lookahead = null;
        if (record == null || action == null) {
            return record;
        }
        if (precedes(action, record)) {
            lookahead = record;
            return due.remove();
        }
        if (action.time() == record.time() && action.type() == record.type()) {
            // The data has it already, as an earlier run's journal does.
            due.remove();
        }
        return record;
    }

    private static boolean precedes(Event action, Event record) {
        return action.time() < record.time()
                || (action.time() == record.time() && InstantOrder.rank(action) < InstantOrder.rank(record));
    }
}

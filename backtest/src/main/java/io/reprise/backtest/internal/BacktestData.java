package io.reprise.backtest.internal;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.engine.DataRequest;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.data.spi.Sources;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A run's data between two times: what it was given, and the tables that its strategy may connect.
 *
 * @param from {@link Times#EARLIEST} to begin with the data
 * @param to {@link Times#NEVER} to end with the data
 */
public record BacktestData(
        List<Source> sources, TableCatalog tables, Config config, long from, long to, Consumer<String> notes) {
    /** When a run opens that has neither data nor a start time: 2000-01-01. */
    private static final long DEFAULT_OPENING = 946_684_800 * Times.SECOND;

    public Source supplied() {
        return sources.isEmpty() ? new NoData() : Sources.merge(sources, config);
    }

    /** The supplied data, followed by the streams that the strategy asked for, in that order. */
    Source with(List<DataRequest> requests) {
        final List<Source> all = new ArrayList<>(sources);
        for (DataRequest request : requests) {
            final Source table = tables.table(request.database(), request.name());
            if (request.tradable() && !table.streams().get(0).tradable()) {
                throw new BadInputException(
                        "the table " + request.name() + " has no prices to trade at; use connectStream");
            }
            all.add(request.tradable() ? table : Sources.untradable(table));
        }
        return Sources.merge(all, config);
    }

    /** See {@link Sources#openWithStatuses}. */
    Cursor open(Source merged, long start, Consumer<Event> notBegun) {
        return Sources.openWithStatuses(merged, config, start, to, notBegun);
    }

    /** When a run opens that was given no data. It must be no later than any table that the strategy could connect. */
    long openingWithoutData() {
        final long opening = from == Times.EARLIEST ? tables.earliest() : from;
        return opening == Times.NEVER ? Math.min(DEFAULT_OPENING, to) : opening;
    }

    private static final class NoData implements Source {
        @Override
        public List<StreamInfo> streams() {
            return List.of();
        }

        @Override
        public Cursor open(long start) {
            return () -> null;
        }
    }
}

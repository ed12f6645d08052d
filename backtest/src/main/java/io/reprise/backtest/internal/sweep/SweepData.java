package io.reprise.backtest.internal.sweep;

import io.reprise.backtest.internal.BacktestData;
import io.reprise.backtest.internal.TableCatalog;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.time.Times;
import io.reprise.data.spi.InMemorySource;
import io.reprise.data.spi.Sources;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A sweep's data, decoded once: what it was given, and the tables that its runs connect. Threads may share it. */
record SweepData(List<Source> sources, Map<List<String>, Table> tables, long earliest) implements TableCatalog {
    /** Data is loaded this far beyond the period, because an instrument's session may move a daily bar so far. */
    private static final long MARGIN = 2 * Times.DAY;

    /** A table's records, or why it could not be connected. */
    record Table(@Nullable Source source, String refusal) {}

    /** Gathers the tables that are asked for, on one thread. */
    static final class Collector implements TableCatalog {
        private final Map<List<String>, Table> tables = new LinkedHashMap<>();
        private final BacktestData market;
        private final List<Source> sources;
        private @Nullable Long earliest;

        Collector(BacktestData market) {
            this.market = market;
            sources = market.sources().stream()
                    .flatMap(source -> Sources.parts(source).stream())
                    .map(this::load)
                    .toList();
        }

        @Override
        public Source table(String database, String name) {
            tables.computeIfAbsent(List.of(database, name), key -> {
                try {
                    return new Table(load(market.tables().table(database, name)), "");
                } catch (BadInputException e) {
                    return new Table(null, String.valueOf(e.getMessage()));
                }
            });
            return collected().table(database, name);
        }

        @Override
        public long earliest() {
            if (earliest == null) {
                earliest = market.tables().earliest();
            }
            return earliest;
        }

        SweepData collected() {
            return new SweepData(sources, tables, earliest == null ? Times.NEVER : earliest);
        }

        private Source load(Source source) {
            final long from = Math.max(market.from(), Times.EARLIEST + MARGIN) - MARGIN;
            try (Cursor records = source.open(from)) {
                return new InMemorySource(
                        source.streams(), new Slice(earlier(source, from), records, Times.plus(market.to(), MARGIN)));
            }
        }

        private static @Nullable Event earlier(Source source, long from) {
            if (from == Times.EARLIEST) {
                return null;
            }
            try (Cursor records = source.open(Times.EARLIEST)) {
                final Event first = records.next();
                return first != null && first.time() < from ? first.copy() : null;
            }
        }
    }

    @Override
    public Source table(String database, String name) {
        final Table table = tables.get(List.of(database, name));
        if (table == null || table.source == null) {
            throw new BadInputException(
                    table != null
                            ? table.refusal
                            : "the strategy connects " + name
                                    + ", which the sweep has not loaded; give its database with --db DIR,"
                                    + " and choose tables by the arguments alone");
        }
        return table.source;
    }

    /**
     * The records of a period, with the source's very first and the one that follows the period. No run sees those two,
     * but that they exist decides which dividends are due, and how a run ends.
     */
    private static final class Slice implements Cursor {
        private final Cursor records;
        private final long to;
        private @Nullable Event first;
        private boolean passed;

        Slice(@Nullable Event first, Cursor records, long to) {
            this.first = first;
            this.records = records;
            this.to = to;
        }

        @Override
        public @Nullable Event next() {
            final Event record = first != null ? first : passed ? null : records.next();
            first = null;
            passed = record == null || record.time() > to;
            return record;
        }
    }
}

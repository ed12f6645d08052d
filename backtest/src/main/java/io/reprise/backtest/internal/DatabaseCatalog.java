package io.reprise.backtest.internal;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.Shell;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.time.Times;
import io.reprise.data.Database;
import io.reprise.data.spi.Dataset;
import io.reprise.data.spi.Sources;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** @param databases by name; the default one's is empty */
record DatabaseCatalog(Map<String, Database> databases, Config config, Consumer<String> notes) implements TableCatalog {
    @Override
    public Source table(String database, String name) {
        final Database attached = databases.get(database);
        if (attached == null) {
            throw new BadInputException("the strategy connects " + name + ", but "
                    + (database.isEmpty()
                            ? "no database is attached; give one with --db DIR"
                            : "no database named " + database + " is attached; give it with --db "
                                    + Shell.quote(database) + "=DIR"));
        }
        return Dataset.of(attached.table(name).as(name)).source(notes);
    }

    /** The tables that can be traded. */
    List<Source> instruments() {
        return databases.values().stream()
                .flatMap(database -> database.tables().stream().map(database::table))
                .map(table -> Dataset.of(table).source(note -> {}))
                .filter(table -> table.streams().get(0).tradable())
                .toList();
    }

    @Override
    public long earliest() {
        long earliest = Times.NEVER;
        for (Database database : databases.values()) {
            for (String table : database.tables()) {
                final Source source = Dataset.of(database.table(table)).source(note -> {});
                try (Cursor records = Sources.merge(List.of(source), config).open(Times.EARLIEST)) {
                    final Event first = records.next();
                    earliest = first == null ? earliest : Math.min(earliest, first.startTime());
                }
            }
        }
        return earliest;
    }
}

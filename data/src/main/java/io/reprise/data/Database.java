package io.reprise.data;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.JvmFlags;
import io.reprise.core.spi.Shell;
import io.reprise.core.spi.event.Source;
import io.reprise.data.internal.LazyDataset;
import io.reprise.data.internal.SymbolNames;
import io.reprise.data.internal.table.TableStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A folder of named tables, each with one symbol's records. A table reads far faster than a text file, and can start at
 * any time without reading what comes before. Any number of threads and processes may read while one imports.
 */
public final class Database {
    private final Path folder;
    private final TableStore store;

    private Database(Path folder) {
        this.folder = folder;
        store = new TableStore(folder);
    }

    /**
     * Opens a database that exists.
     *
     * @throws BadInputException if there is no such folder
     */
    public static Database open(Path folder) {
        JvmFlags.require();
        if (!Files.isDirectory(folder)) {
            throw new BadInputException("there is no database at " + folder + "; make one with `"
                    + Shell.command("data", "import", "FILE", "--db", folder) + "`");
        }
        return new Database(folder);
    }

    /**
     * Adds data to the database in a folder, which is made if need be: each symbol to the table of that name. Only what a
     * table lacks is added. If the import fails or is killed, each table is either as it was or complete.
     *
     * @param notes takes a line for each thing assumed or skipped
     * @return how many records each table gained
     * @throws BadInputException if the data cannot be read, or contradicts a table
     */
    public static Map<String, Long> importInto(Path folder, MarketData data, Consumer<String> notes) {
        final TableStore store = new TableStore(folder);
        final Source source =
                LazyDataset.cast(data).openSorted(store::barLength, notes).source();
        return Collections.unmodifiableMap(store.add(source));
    }

    /** The tables' names, in order. */
    public List<String> tables() {
        return store.tables();
    }

    /** Whether there is a table of that name. */
    public boolean has(String table) {
        return store.has(table);
    }

    /**
     * A table's data, as it stands when a run starts. Its symbol is its name.
     *
     * @throws BadInputException if there is no such table
     */
    public MarketData table(String name) {
        require(name);
        return LazyDataset.ofSource("table", notes -> store.open(name));
    }

    /**
     * A table's entry in {@link MarketData#inspect()}'s {@code symbols}, without reading its records.
     *
     * @throws BadInputException if there is no such table
     */
    public Json describe(String table) {
        require(table);
        return store.describe(table);
    }

    private void require(String table) {
        if (!has(table)) {
            final List<String> all = tables();
            throw new BadInputException("the database " + folder + " has no table " + table + "; "
                    + (all.isEmpty() ? "it has none, so import one" : "its tables are " + SymbolNames.list(all)));
        }
    }
}

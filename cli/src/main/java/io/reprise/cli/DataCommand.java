package io.reprise.cli;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.Terminal;
import io.reprise.core.spi.TextFiles;
import io.reprise.data.Database;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "data",
        description = "Looks at files of market data, and keeps them in a table store.",
        subcommands = {
            DataCommand.Inspect.class,
            DataCommand.Export.class,
            DataCommand.Import.class,
            DataCommand.Tables.class
        },
        footer = "%nExample:%n  reprise data inspect ORCL.csv")
@SuppressWarnings("NullAway.Init")
final class DataCommand {
    private static final String FILE = "A file, a gzip or zip archive, a folder, or a run's folder.";
    private static final List<String> SUMMARY = List.of("symbol", "kind", "rows", "first", "last", "interval", "zone");

    private DataCommand() {}

    @Command(
            name = "inspect",
            description = "Says how a file is read: its layout, kind, range, and what was assumed or skipped.",
            footer = "%nExample:%n  reprise data inspect ORCL.csv --zone America/New_York")
    static final class Inspect implements Runnable {
        @Parameters(paramLabel = "[SYMBOL=]FILE", description = FILE)
        private String file;

        @Mixin
        private ReadOptionsMixin reading;

        @Option(names = "--json", description = "Prints one JSON object.")
        private boolean json;

        @Override
        public void run() {
            final Json found = DataOptions.file(file, reading).inspect();
            if (json) {
                Console.OUT.println(found);
                return;
            }
            Console.OUT.println("Layout: " + found.get("layout").asText());
            Console.OUT.println();
            printTable(found.get("symbols").elements());
            if (!found.get("notes").elements().isEmpty()) {
                Console.OUT.println();
            }
            found.get("notes").elements().forEach(note -> Console.OUT.println(note.asText()));
        }
    }

    @Command(
            name = "export",
            description = "Prints the records as they are read, oldest first, as CSV.",
            footer = "%nExample:%n  reprise data export ORCL.csv")
    static final class Export implements Runnable {

        @Parameters(paramLabel = "[SYMBOL=]FILE", description = FILE)
        private String file;

        @Mixin
        private ReadOptionsMixin reading;

        @Override
        public void run() {
            // Console.OUT would hide a full disk, and a file must have the symbols and columns as they are.
            final Writer exact = Console.newStandardOut();
            final Writer out = Boolean.getBoolean("reprise.terminal.out") ? Terminal.escaping(exact) : exact;
            try {
                DataOptions.file(file, reading).export(out, Console::warn);
                out.flush();
            } catch (IOException e) {
                if (!Console.isBrokenPipe(e)) {
                    throw new BadInputException("cannot write the export: " + TextFiles.describe(e), e);
                }
            }
        }
    }

    @Command(
            name = "import",
            description = "Adds what is new in files to the tables named after their symbols.",
            footer = "%nExample:%n  reprise data import ORCL.csv --db tables")
    static final class Import implements Runnable {
        @Parameters(paramLabel = "[SYMBOL=]FILE", arity = "1..*", description = FILE)
        private List<String> files;

        @Option(
                names = "--db",
                paramLabel = "DIR",
                required = true,
                description = "The table store; it is made if need be.")
        private Path database;

        @Mixin
        private ReadOptionsMixin reading;

        @Option(names = "--json", description = "Prints one JSON object.")
        private boolean json;

        @Override
        public void run() {
            final Map<String, Long> all = new LinkedHashMap<>();
            for (String file : files) {
                Database.importInto(database, DataOptions.file(file, reading), Console::warn)
                        .forEach((table, added) -> {
                            all.merge(table, added, Long::sum);
                            if (!json) {
                                Console.OUT.println(table + ": "
                                        + (added == 0 ? "nothing new" : "added " + Console.count(added, "record")));
                                Console.OUT.flush();
                            }
                        });
            }
            if (json) {
                Console.OUT.println(Json.of(Map.of("added", all)));
            }
        }
    }

    @Command(
            name = "list",
            description = "Lists the tables of a store.",
            footer = "%nExample:%n  reprise data list --db tables")
    static final class Tables implements Runnable {
        @Option(names = "--db", paramLabel = "DIR", required = true, description = "The table store.")
        private Path database;

        @Option(names = "--json", description = "Prints one JSON object.")
        private boolean json;

        @Override
        public void run() {
            final Database store = Database.open(database);
            final List<Json> tables =
                    store.tables().stream().map(store::describe).toList();
            if (json) {
                Console.OUT.println(Json.of(Map.of("tables", tables)));
            } else if (tables.isEmpty()) {
                Console.OUT.println(database + " has no tables.");
            } else {
                printTable(tables);
            }
        }
    }

    /** Prints a line for each stream, in columns. */
    private static void printTable(List<Json> streams) {
        final List<List<String>> lines = new ArrayList<>(List.of(SUMMARY));
        streams.forEach(stream ->
                lines.add(SUMMARY.stream().map(key -> text(stream.get(key))).toList()));
        final int[] widths = new int[SUMMARY.size()];
        lines.forEach(line ->
                Arrays.setAll(widths, i -> Math.max(widths[i], line.get(i).length())));
        final String format =
                Arrays.stream(widths).mapToObj(width -> "%-" + width + "s").collect(Collectors.joining("  "));
        lines.forEach(line -> Console.OUT.println(
                String.format(Locale.ROOT, format, line.toArray()).stripTrailing()));
    }

    private static String text(Json value) {
        return value.isNull() ? "-" : value.isText() ? value.asText() : value.toString();
    }
}

package io.reprise.cli;

import io.reprise.api.Json;
import io.reprise.journal.Journal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "journal",
        description = "Prints a run's records, one JSON object a line. It never runs the strategy.",
        footer = "%nExample:%n  reprise journal runs/sma-cross --type NewOrder,Execution --from 2010-01-01")
@SuppressWarnings("NullAway.Init")
final class JournalCommand implements Runnable {
    /** Checking that the output is still open flushes it, so it is not checked for every line. */
    private static final int LINES_BETWEEN_CHECKS = 256;

    @Parameters(paramLabel = "RUN", description = "The run's folder.")
    private Path run;

    @Option(
            names = "--from",
            paramLabel = "SEQ|TIME",
            description = "The first record or time; a date alone is its start.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "SEQ|TIME", description = "The last record or time; a date alone is its end.")
    private @Nullable String to;

    @Option(
            names = "--type",
            split = ",",
            paramLabel = "TYPE",
            description = "Only these types, such as NewOrder or Execution; or input, decision or note.")
    private List<String> types = new ArrayList<>();

    @Option(
            names = {"--symbol", "--instrument"},
            paramLabel = "SYMBOL",
            description = "Only this instrument's data, orders and plots. It may be repeated.")
    private List<String> symbols = new ArrayList<>();

    @Option(names = "--follow", description = "Waits for more, until the run ends or its process dies.")
    private boolean follow;

    private long lines;

    @Override
    public void run() {
        final Predicate<Json> print = record -> {
            Console.OUT.println(record);
            return (!follow && ++lines % LINES_BETWEEN_CHECKS != 0) || !Console.OUT.checkError();
        };
        final boolean finished = follow ? journal().follow(print) : journal().read(print);
        Console.OUT.flush();
        if (!finished) {
            Console.warn("the journal has no end record: its run is still going, or was killed");
        }
    }

    private Journal journal() {
        final Journal journal = Journal.of(run).onWarning(Console::warn);
        types.forEach(journal::type);
        symbols.forEach(journal::symbol);
        if (from != null) {
            new SequenceOrTime(from).from(journal::from, journal::from);
        }
        if (to != null) {
            new SequenceOrTime(to).to(journal::to, journal::to);
        }
        return journal;
    }
}

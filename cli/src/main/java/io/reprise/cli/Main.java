package io.reprise.cli;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.RepriseException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.Product;
import io.reprise.core.spi.Shell;
import io.reprise.core.spi.engine.StrategyAbandoned;
import io.reprise.live.spi.EngineThread;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** {@code reprise}: picks the command, and turns what goes wrong into one line and an exit code. */
@Command(
        name = Main.NAME,
        description = "Backtests trading strategies, and proves each run again from its journal.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        sortOptions = false,
        usageHelpAutoWidth = true,
        footer = "%nExamples:%n  reprise backtest%n  reprise replay runs/sma-cross",
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {
            "0:done",
            "1:the strategy failed, or a replay diverged",
            "2:a wrong option, argument or file",
            "3:a journal is damaged or cannot be written, or the disk is full",
            "4:a live run needs attention"
        })
public final class Main {
    static final String NAME = "reprise";
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;
    static final int BAD_JOURNAL = 3;
    static final int NEEDS_ATTENTION = 4;

    private static final List<Class<?>> COMMANDS = List.of(
            BacktestCommand.class,
            SweepCommand.class,
            ReplayCommand.class,
            ExplainCommand.class,
            CompareCommand.class,
            JournalCommand.class,
            ReportCommand.class,
            DataCommand.class,
            ServeCommand.class,
            LiveCommand.class,
            SendCommand.class,
            StopCommand.class,
            SuspendCommand.class,
            ReconcileCommand.class,
            StatusCommand.class,
            PruneCommand.class,
            NewCommand.class,
            BenchCommand.class,
            CompletionCommand.class);

    private static final CountDownLatch REPORTED = new CountDownLatch(1);

    private Main() {}

    public static void main(String[] args) {
        // Picocli would load classes to look for Groovy's closures, and to convert types that no option has.
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", "java\\.sql\\..*");
        Runtime.getRuntime().addShutdownHook(new Thread(Main::failIfStrategyQuit, "reprise-exit"));
        Thread.setDefaultUncaughtExceptionHandler((thread, fault) -> {
            Console.ERR.print("Exception in thread \"" + thread.getName() + "\" ");
            fault.printStackTrace(Console.ERR);
        });
        final int code = run(args);
        REPORTED.countDown();
        System.exit(code);
    }

    static int run(String... args) {
        return execute(commandLine(args.length == 0 ? "" : args[0]), args);
    }

    /** Registers only the named command, as picocli is slow to read each one. If none has the name, registers all. */
    static CommandLine commandLine(String name) {
        final List<Class<?>> named = COMMANDS.stream()
                .filter(type ->
                        requireNonNull(type.getAnnotation(Command.class)).name().equals(name))
                .limit(1)
                .toList();
        final CommandLine line = new CommandLine(new Main());
        (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
        return line;
    }

    /** Runs a picocli command with this program's way of reporting faults, and gives its exit code. */
    public static int execute(Object command, String[] args) {
        return execute(new CommandLine(command), args);
    }

    private static int execute(CommandLine line, String[] args) {
        line.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_FOOTER, Main::examples);
        line.setHelpSectionMap(line.getHelpSectionMap())
                .registerConverter(Path.class, Main::path)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                // The help has colours, and no text from outside.
                .setOut(new PrintWriter(Console.newStandardOut(), true));
        final boolean json = List.of(args).contains("--json");
        line.setParameterExceptionHandler((wrong, unused) -> fail(json, new BadInputException(describe(wrong))));
        line.setExecutionExceptionHandler((fault, unused, parsed) -> {
            if (fault instanceof RepriseException known) {
                return fail(json, known);
            }
            fault.printStackTrace(Console.ERR);
            return FAILED;
        });
        try {
            return line.execute(args);
        } finally {
            line.getOut().flush();
            Console.OUT.flush();
        }
    }

    /** Says what went wrong on standard error, and gives the exit code for it. */
    static int report(RepriseException fault) {
        if (fault instanceof StrategyException) {
            Console.printFailure(fault);
            return FAILED;
        }
        Console.ERR.println("error: " + fault.getMessage());
        return fault instanceof JournalException ? BAD_JOURNAL : BAD_INPUT;
    }

    /** An empty word, as a shell makes of a variable that is not set, would otherwise mean the current folder. */
    static Path path(String text) {
        if (text.isEmpty()) {
            throw new BadInputException("the name of a file or folder is empty; write . for the current folder");
        }
        return Path.of(text);
    }

    /** A strategy's {@code System.exit(0)} must not pass for a run that is done. */
    private static void failIfStrategyQuit() {
        Thread.getAllStackTraces().forEach((thread, stack) -> {
            if (StrategyAbandoned.isExiting(stack) && StrategyAbandoned.at(stack, 0) != null) {
                if (!(thread instanceof EngineThread && awaitReport())) {
                    System.err.println(
                            "error: the strategy killed the process, so its run is unfinished; call exit() instead");
                }
                Runtime.getRuntime().halt(FAILED);
            }
        });
    }

    /** A live run goes on without such a strategy, to cancel its orders and say why it has ended. */
    private static boolean awaitReport() {
        try {
            return REPORTED.await(10, TimeUnit.MINUTES);
        } catch (InterruptedException e) {
            return false;
        }
    }

    private static int fail(boolean json, RepriseException fault) {
        if (json) {
            final Map<String, Object> error = new LinkedHashMap<>();
            error.put("error", String.valueOf(fault.getMessage()));
            if (fault instanceof JournalException journal && journal.lastGoodSequence() >= 0) {
                error.put("lastGoodSeq", journal.lastGoodSequence());
            }
            Console.OUT.println(Json.of(error));
        }
        return report(fault);
    }

    private static String describe(ParameterException wrong) {
        final CommandLine command = wrong.getCommandLine();
        final String problem = wrong.getCause() instanceof BadInputException bad
                        && wrong.getArgSpec() instanceof CommandLine.Model.OptionSpec option
                ? option.longestName() + ": " + bad.getMessage()
                : String.valueOf(wrong.getMessage());
        final List<String> names =
                command.getCommandSpec().subcommands().keySet().stream().toList();
        return problem + (names.isEmpty() ? "" : "; the commands are " + String.join(", ", names)) + "; see `"
                + Shell.command() + command.getCommandSpec().qualifiedName().substring(NAME.length()) + " --help`";
    }

    /** The help's examples name the launcher as the user typed it, and are never wrapped, so that each can be copied. */
    private static String examples(CommandLine.Help help) {
        return Arrays.stream(help.commandSpec().usageMessage().footer())
                .map(text -> (text + "%n")
                        .replace("%n", System.lineSeparator())
                        .replace("  " + NAME + " ", "  " + Shell.command() + " "))
                .collect(Collectors.joining());
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"Reprise " + Product.version()};
        }
    }
}

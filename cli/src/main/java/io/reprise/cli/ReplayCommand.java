package io.reprise.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.core.BadInputException;
import io.reprise.replay.Replay;
import io.reprise.replay.ReplayResult;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "replay",
        description =
                "Runs a journal through its strategy again, and compares every decision. It runs the code in the run's folder.",
        footer =
                "%nExamples:%n  reprise replay runs/sma-cross --arg slow=31%n  reprise replay runs/sma-cross --until 2010-05-06 --step")
@SuppressWarnings("NullAway.Init")
final class ReplayCommand implements Callable<Integer> {

    @Parameters(paramLabel = "RUN", description = "The run's folder.")
    private Path run;

    @Mixin
    private StrategyOptions strategy;

    @Option(
            names = "--from",
            paramLabel = "SEQ|TIME",
            description = "Begins at the last snapshot before this record or time.")
    private @Nullable String from;

    @Option(
            names = "--until",
            paramLabel = "SEQ|TIME",
            description = "Stops after this record or time, and shows the state.")
    private @Nullable String until;

    @Option(names = "--step", description = "Walks on from there at a prompt.")
    private boolean step;

    /** The launcher acts on this option and the next, as only a JVM that is starting can take the debugging agent. */
    @Option(
            names = "--debug",
            description =
                    "Waits for an IDE on 127.0.0.1. A breakpoint on io.reprise.replay.Breakpoint.beforeEvent is hit"
                            + " just before the event of --until.")
    private boolean debug;

    @Option(names = "--debug-port", paramLabel = "PORT", description = "The port of --debug; 5005 by default.")
    private @Nullable Integer debugPort;

    @Option(names = "--json", description = "Prints the result as one JSON object.")
    private boolean json;

    @Override
    public Integer call() throws IOException {
        if (debugPort != null && !debug) {
            throw new BadInputException("--debug-port does nothing alone; add --debug");
        }
        Console.reserveStandardOut(json);
        final Replay replay = strategy.replayOf(run);
        if (from != null) {
            new SequenceOrTime(from).from(replay::from, replay::from);
        }
        if (until != null) {
            new SequenceOrTime(until).to(replay::until, replay::until);
        }

        final ReplayResult result = step
                ? new DebuggerPrompt(replay, json ? Console.ERR : Console.OUT)
                        .run(new BufferedReader(new InputStreamReader(System.in, UTF_8)))
                : replay.run();
        return print(json ? result.toJson() : result, result);
    }

    /** Prints a command's output, then its replay's warnings and failure. Returns the exit code. */
    static int print(Object output, ReplayResult result) {
        System.out.flush();
        Console.OUT.println(output);
        Console.OUT.flush();
        result.warnings().forEach(Console::warn);
        result.failure().ifPresent(Console::printFailure);
        return result.isIdentical() && result.failure().isEmpty() ? 0 : Main.FAILED;
    }
}

package io.reprise.cli;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.core.BadInputException;
import io.reprise.replay.Replay;
import io.reprise.replay.StrategyCode;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a strategy and its arguments. */
public final class StrategyOptions {
    @Option(
            names = "--strategy",
            paramLabel = "NAME|FILE.java|CLASS",
            description = "A built-in strategy, a source file, or a class on --classpath.")
    private @Nullable String strategy;

    @Option(
            names = "--classpath",
            paramLabel = "PATH",
            description = "Jars and folders with your own classes, and what they need.")
    private List<String> classpath = new ArrayList<>();

    @Option(names = "--arg", paramLabel = "KEY=VALUE", description = "An argument. A value that is not JSON is text.")
    private List<String> arguments = new ArrayList<>();

    /** A replay of a run with its own code and arguments, except those that these options override. */
    Replay replayOf(Path run) {
        final Replay replay = Replay.of(run).classpath(entries());
        arguments().forEach(replay::arg);
        return strategy == null ? replay : replay.strategy(code());
    }

    /** The chosen strategy, or {@code sma-cross}. */
    public StrategyCode code() {
        return StrategyCode.find(strategy == null ? "sma-cross" : strategy, entries());
    }

    List<Path> entries() {
        return classpath.stream()
                .flatMap(path -> Arrays.stream(path.split(File.pathSeparator, -1)))
                .filter(entry -> !entry.isEmpty())
                .map(Path::of)
                .toList();
    }

    public boolean isGiven() {
        return strategy != null;
    }

    public Map<String, Json> arguments() {
        final Map<String, Json> values = new LinkedHashMap<>();
        for (String argument : arguments) {
            final int equals = argument.indexOf('=');
            if (equals < 1) {
                throw new BadInputException("--arg " + argument + " has no name and value; write --arg KEY=VALUE");
            }
            final String name = argument.substring(0, equals).strip();
            values.put(name, valueOf(name, argument.substring(equals + 1)));
        }
        return values;
    }

    private static Json valueOf(String name, String text) {
        try {
            return Json.parse(text);
        } catch (JsonException e) {
            if (text.stripLeading().startsWith("{") || text.stripLeading().startsWith("[")) {
                throw new BadInputException("argument " + name + ": " + e.getMessage(), e);
            }
            return Json.of(text);
        }
    }
}

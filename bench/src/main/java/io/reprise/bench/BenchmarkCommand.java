package io.reprise.bench;

import io.reprise.api.Json;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A subcommand that prints its figures as a table or as JSON. */
@SuppressWarnings("NullAway.Init")
abstract class BenchmarkCommand implements Callable<Integer> {
    @Option(names = "--json", description = "Prints one JSON object.")
    boolean json;

    @Spec
    private CommandSpec spec;

    @SuppressWarnings("AnnotateFormatMethod")
    final void printf(String format, @Nullable Object... values) {
        spec.commandLine().getOut().printf(Locale.ROOT, format, values).flush();
    }

    final void printJson(Map<String, ?> figures) {
        printf("%s%n", Json.of(figures));
    }
}

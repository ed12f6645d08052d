package io.reprise.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.data.MarketData;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "command",
        description =
                "The whole backtest command on a CSV file, from a cold JVM, beside a ta4j program that does the same.",
        footer = {"%nExample:", "  reprise bench command --bars 5000"})
final class ColdStartCommand extends BenchmarkCommand {
    private static final int WARM_UPS = 1;
    private static final int ROUNDS = 5;

    @Option(names = "--bars", paramLabel = "N", description = "How many bars; 2,000,000 by default.")
    private int bars = 2_000_000;

    /** Each side's fills, which show that they did the same work. */
    private final Map<String, Json> fills = new LinkedHashMap<>();

    @Override
    public Integer call() throws IOException {
        try (TempFolder data = new TempFolder();
                TempFolder runs = new TempFolder()) {
            final String file = data.resolve("bars.csv").toString();
            try (Writer out = Files.newBufferedWriter(Path.of(file))) {
                MarketData.synthetic(0, bars).export(out, note -> {});
            }

            final String java =
                    Path.of(System.getProperty("java.home"), "bin", "java").toString();
            final InterleavedTimer timer = new InterleavedTimer(WARM_UPS, ROUNDS, runs::clear);
            final String classPath = System.getProperty("java.class.path");
            addCommand(timer, "backtest", backtest(file, runs.resolve("plain"), "--no-report"));
            addCommand(timer, "withReport", backtest(file, runs.resolve("full")));
            addCommand(timer, "ta4j", List.of(java, "-cp", classPath, Ta4jProgram.class.getName(), file));
            print(timer.run());
        }
        return 0;
    }

    private static List<String> backtest(String file, Path out, String... options) {
        final String reprise = System.getProperty("reprise.command", "reprise");
        final List<String> command = new ArrayList<>(List.of(reprise, "backtest", "--data", file, "--json"));
        command.addAll(List.of(options));
        command.addAll(List.of("--out", out.toString()));
        return command;
    }

    private void addCommand(InterleavedTimer timer, String name, List<String> command) {
        timer.add(name, () -> {
            try {
                final Process process = new ProcessBuilder(command)
                        .redirectError(ProcessBuilder.Redirect.DISCARD)
                        .start();
                final String output = new String(process.getInputStream().readAllBytes(), UTF_8);
                if (process.waitFor() != 0) {
                    throw new IOException("it exited with " + process.exitValue());
                }
                fills.put(name, Json.parse(output).get("fills"));
            } catch (IOException | InterruptedException e) {
                throw new BadInputException("`" + String.join(" ", command) + "` failed: " + e.getMessage(), e);
            }
        });
    }

    private void print(Map<String, Double> seconds) {
        if (json) {
            printJson(Map.of("bars", bars, "seconds", seconds, "fills", fills));
            return;
        }
        final double peer = requireNonNull(seconds.get("ta4j"));
        printf("%,d bars, median of %d rounds%n%n", bars, ROUNDS);
        printf("%-12s%9s%9s%9s%n", "", "seconds", "x ta4j", "fills");
        seconds.forEach((name, time) -> printf("%-12s%9.2f%9.2f%9s%n", name, time, peer / time, fills.get(name)));
    }
}

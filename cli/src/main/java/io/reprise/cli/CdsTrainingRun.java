package io.reprise.cli;

import io.reprise.data.MarketData;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs the usual commands in the current folder, so that the JVM archives their classes for sharing (CDS). */
final class CdsTrainingRun {
    private static final List<String> COMMANDS =
            List.of("new Trial", "backtest --strategy Trial.java --data X.csv --out run", "replay run --json");

    private CdsTrainingRun() {}

    public static void main(String[] args) throws IOException {
        try (Writer file = Files.newBufferedWriter(Path.of("X.csv"))) {
            MarketData.synthetic(0, 200).export(file, note -> {});
        }
        System.exit(COMMANDS.stream().allMatch(command -> Main.run(command.split(" ", -1)) == 0) ? 0 : Main.FAILED);
    }
}

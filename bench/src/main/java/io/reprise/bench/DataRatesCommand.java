package io.reprise.bench;

import static java.util.Objects.requireNonNull;

import io.reprise.data.Database;
import io.reprise.data.MarketData;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "data",
        description =
                "Reads bars from a CSV file and from a table, beside FastCSV, and again with a tenth of the rows.",
        footer = "%nExample:%n  reprise bench data")
final class DataRatesCommand extends BenchmarkCommand {
    private static final int WARM_UPS = 2;
    private static final int ROUNDS = 5;
    private static final String TENTH = " tenth";

    @Option(names = "--bars", paramLabel = "N", description = "How many bars; 2,000,000 by default.")
    private int bars = 2_000_000;

    @Override
    public Integer call() throws IOException {
        try (TempFolder temp = new TempFolder()) {
            final InterleavedTimer timer = new InterleavedTimer(WARM_UPS, ROUNDS, () -> {});
            addReaders(timer, "", bars, temp.resolve("all"));
            addReaders(timer, TENTH, bars / 10, temp.resolve("tenth"));
            print(timer.run());
        }
        return 0;
    }

    private static void addReaders(InterleavedTimer timer, String suffix, int bars, Path folder) throws IOException {
        final MarketData market = MarketData.synthetic(0, bars);
        final Path file = Files.createDirectory(folder).resolve("bars.csv");
        try (Writer out = Files.newBufferedWriter(file)) {
            market.export(out, note -> {});
        }
        Database.importInto(folder, market, note -> {});
        final MarketData table = Database.open(folder).table("SYNTH");
        final double sum = CsvReaders.reprise(market);
        timer.add("fastCsv" + suffix, () -> check(sum, CsvReaders.fastCsv(file)))
                .add("csv" + suffix, () -> check(sum, CsvReaders.reprise(MarketData.file(file))))
                .add("table" + suffix, () -> check(sum, CsvReaders.reprise(table)));
    }

    private static void check(double expected, double sum) {
        if (sum != expected) {
            throw new IllegalStateException("the values add up to " + sum + ", not " + expected);
        }
    }

    private void print(Map<String, Double> seconds) {
        final double peer = requireNonNull(seconds.get("fastCsv"));
        final Map<String, Object> all = new LinkedHashMap<>();
        if (!json) {
            printf("%,d bars, median of %d rounds%n%n", bars, ROUNDS);
            printf("%-10s%15s%11s%22s%n", "", "bars a second", "x FastCSV", "time x a tenth's time");
        }
        for (String name : List.of("csv", "table", "fastCsv")) {
            final double time = requireNonNull(seconds.get(name));
            final double growth = time / requireNonNull(seconds.get(name + TENTH));
            final double rounded = Math.round(growth * 100) / 100.0;
            all.put(name, Map.of("barsPerSecond", Math.round(bars / time), "timeOverTenth", rounded));
            if (!json) {
                printf("%-10s%,15.0f%11.2f%22.2f%n", name, bars / time, peer / time, growth);
            }
        }
        if (json) {
            all.put("bars", bars);
            printJson(all);
        }
    }
}

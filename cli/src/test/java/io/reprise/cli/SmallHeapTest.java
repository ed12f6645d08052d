package io.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Large runs, in a heap that could not hold them. */
class SmallHeapTest {
    @TempDir
    Path folder;

    @Test
    void shouldRunAndReadManyDeniedOrders() throws Exception {
        writeBars(1, 4000);
        Files.writeString(folder.resolve("Refused.java"), """
                public class Refused extends io.reprise.api.Strategy {
                    @Override
                    protected void onNext() {
                        for (int order = 0; order < 100; order++) instrument(0).buy(-1);
                        if (count() == 3000) instrument(0).buy(arg("size", -1));
                    }
                }
                """);

        Json summary = run("backtest --strategy Refused.java --data all.csv --out a");
        run("backtest --strategy Refused.java --data all.csv --out b --arg size=5");
        Json comparison = run("compare a b");

        assertThat(summary.get("rejectedOrders").asLong()).isEqualTo(400_001);
        assertThat(run("replay a").get("identical").asBoolean()).isTrue();
        assertThat(run("explain a --order 400000").get("status").asText()).isEqualTo("REJECTED");
        assertThat(comparison.get("orders").toString()).isEqualTo("{\"paired\":400001,\"onlyA\":0,\"onlyB\":0}");
        assertThat(comparison.get("differentDecisions").asLong()).isEqualTo(5 * 999);
    }

    @Test
    void shouldRunACommandsFileAtItsLimit() throws Exception {
        writeBars(1, 2);
        String line = "{\"at\": \"2000-01-01\", \"signal\": \"" + "x".repeat(200) + "\"}";
        int count = (64 << 20) / (line.length() + 1);
        Files.write(folder.resolve("c.jsonl"), Collections.nCopies(count, line));

        assertThat(run("backtest --strategy manual --data all.csv --commands c.jsonl")
                        .get("events")
                        .asLong())
                .isGreaterThan(count);
    }

    @Test
    void shouldReportOnThousandsOfInstruments() throws Exception {
        writeBars(2000, 5);

        start("backtest --strategy manual --data all.csv --out a").exits(0);

        assertThat(folder.resolve("a/instruments/S1999/report.html")).exists();
    }

    /** Each day's price is 1 more than the last. */
    private void writeBars(int symbols, int days) throws IOException {
        List<String> lines = new ArrayList<>(List.of("time,symbol,open,high,low,close"));
        for (int day = 0; day < days; day++) {
            for (int symbol = 0; symbol < symbols; symbol++) {
                lines.add(LocalDate.of(2000, 1, 1).plusDays(day) + ",S" + symbol + ("," + (100 + day)).repeat(4));
            }
        }
        Files.write(folder.resolve("all.csv"), lines);
    }

    private Json run(String words) throws Exception {
        return start(words + " --json").exits(0).json();
    }

    private Program start(String words) throws IOException {
        return Program.start(folder, List.of("-Xmx64m"), (Object[]) words.split(" "));
    }
}

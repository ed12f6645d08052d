package io.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SummaryTextTest {
    @TempDir
    Path folder;

    @Test
    void shouldPrintAWarningOnceForABacktestAndForItsReport() throws Exception {
        Files.writeString(
                folder.resolve("X.csv"), "time,open,high,low,close\n2024-01-02,9,9,9,9\n2024-01-03,9,9,9,9\n");
        Files.writeString(
                folder.resolve("do.jsonl"), "{\"at\": \"2024-01-02\", \"do\": \"buy\", \"quantity\": 900000}\n");
        String backtest = "backtest --strategy manual --data X.csv --commands do.jsonl --out run --json";
        Program run = Program.run(folder, 0, (Object[]) backtest.split(" "));
        String text = run.json().get("warnings").elements().get(0).get("text").asText();

        assertThat(run.err()).containsOnlyOnce("warning: " + text);
        assertThat(Program.run(folder, 0, "report", "run").err()).containsOnlyOnce("warning: " + text);
    }
}

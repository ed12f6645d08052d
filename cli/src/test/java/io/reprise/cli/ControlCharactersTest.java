package io.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ControlCharactersTest {
    private static final String HOSTILE = "\\u001b]0;title\\u0007\\u009b\\u202e\\r";

    @TempDir
    Path folder;

    @Test
    void shouldPrintNoControlCharacterFromAStrategyOrAFolder() throws Exception {
        Files.writeString(
                folder.resolve("X.csv"), "time,open,high,low,close\n2024-01-02,9,9,9,9\n2024-01-03,9,9,9,9\n");
        Files.writeString(folder.resolve("Loud.java"), """
                public class Loud extends io.reprise.api.Strategy {
                    @Override
                    protected void onNext() {
                        String text = arg("text", "");
                        if (!first()) throw new IllegalStateException(text);
                        logWarning(text);
                        instrument(0).toBuy(1).tag(text).send();
                    }
                }
                """);
        String run = "./-a\033[2J";
        String text = "text=\"" + HOSTILE + "\"";

        for (Program program : List.of(
                Program.run(
                        folder,
                        1,
                        "backtest",
                        "--strategy",
                        "Loud.java",
                        "--data",
                        "X.csv",
                        "--verbose",
                        "--arg",
                        text,
                        "--out",
                        run),
                Program.run(folder, 0, "journal", run),
                Program.run(folder, 1, "replay", run),
                Program.run(folder, 0, "explain", run, "--order", 1),
                Program.run(folder, 2, "report", run + "x"))) {
            assertThat(program.out() + program.err())
                    .containsIgnoringCase("\\u001b")
                    .doesNotContainPattern("[\\p{Cc}\\p{Cf}&&[^\n\t]]");
        }
    }
}

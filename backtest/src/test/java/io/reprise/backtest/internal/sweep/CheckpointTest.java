package io.reprise.backtest.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.api.Json;
import io.reprise.report.Metric;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointTest {
    private static final Json IDENTITY = Json.parse("{\"grid\": \"a\"}");

    /** As version 1 wrote them. */
    private static final String FIRST_ROWS = """
            48551aed [{"x":1},2,"d1","1.5,,3",["y"],"","",false]
            a21f6a26 [{"x":2},0,"",",,",[],"","no data",true]
            """;

    /** As version 2 writes them. */
    private static final String ROWS = """
            98a9892b [{"x":1},2,"d1","1.5,,3",["y"],"","",false,["ruin"]]
            e7e84b5a [{"x":2},0,"",",,",[],"","no data",true,[]]
            """;

    @TempDir
    Path folder;

    @Test
    void shouldDropTheRowsOfVersionOne() throws IOException {
        store(1, FIRST_ROWS);

        try (Checkpoint checkpoint = Checkpoint.open(folder, IDENTITY, false)) {
            assertThat(checkpoint.wasOutdated()).isTrue();
            assertThat(checkpoint.count()).isZero();
        }
    }

    @Test
    void shouldKeepTheRowsOfAnotherSweepOfVersionOne() throws IOException {
        store(1, FIRST_ROWS);

        assertThatThrownBy(() -> Checkpoint.open(folder, Json.parse("{\"grid\": \"b\"}"), false))
                .hasMessageContaining("differs in its grid");
        assertThat(folder.resolve("checkpoint/rows")).hasContent(FIRST_ROWS);
    }

    @Test
    void shouldReadVersionTwo() throws IOException {
        store(2, ROWS);

        try (Checkpoint checkpoint = Checkpoint.open(folder, IDENTITY, false);
                Checkpoint.RowReader rows = checkpoint.read()) {
            assertThat(checkpoint.count()).isEqualTo(2);
            final ResultRow first = rows.next();
            assertThat(first.get(Metric.NET_PROFIT)).hasValue(1.5);
            assertThat(first.warningKinds()).containsExactly("ruin");
            assertThat(rows.next().error()).contains("no data");
        }
    }

    @Test
    void shouldKeepOnlyTheRowsBeforeDamage() throws IOException {
        for (int at = 0; at < ROWS.length(); at++) {
            store(2, ROWS.substring(0, at) + '~' + ROWS.substring(at + 1));
            try (Checkpoint checkpoint = Checkpoint.open(folder, IDENTITY, false)) {
                assertThat(checkpoint.count()).as("damage at %d", at).isEqualTo(at <= ROWS.indexOf('\n') ? 0 : 1);
            }
        }
    }

    @Test
    void shouldRefuseANewerVersionByName() throws IOException {
        store(3, ROWS);

        assertThatThrownBy(() -> Checkpoint.open(folder, IDENTITY, false)).hasMessageContaining("format version 3");
        assertThat(folder.resolve("checkpoint/rows")).hasContent(ROWS);
    }

    private void store(int version, String rows) throws IOException {
        final Path home = Files.createDirectories(folder.resolve("checkpoint"));
        Files.writeString(home.resolve("sweep.json"), "{\"version\": " + version + ", \"sweep\": " + IDENTITY + "}");
        Files.writeString(home.resolve("rows"), rows);
    }
}

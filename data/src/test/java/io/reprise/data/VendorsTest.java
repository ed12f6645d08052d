package io.reprise.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.reprise.api.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real files, against figures that were worked out from them apart from this reader. */
class VendorsTest {
    private static final Path SHARED = Path.of(System.getProperty("reprise.shared", "absent"));

    @TempDir
    Path folder;

    @BeforeEach
    void needSharedFiles() {
        assumeTrue(Files.isDirectory(SHARED.resolve("data")), "the vendors' files are not here");
    }

    @Test
    void shouldGiveEachVendorsValues() throws IOException {
        for (Json each : Json.parse(Files.readString(SHARED.resolve("cases/vendors.json")))
                .elements()) {
            final String file = each.get("file").asText();
            final ReadOptions options = file.startsWith("histdata")
                    ? ReadOptions.defaults().withZone(ZoneOffset.ofHours(-5)).withStamp(ReadOptions.Stamp.START)
                    : ReadOptions.defaults();
            final List<String[]> rows = SampleFiles.export(
                            SHARED.resolve("data/vendors").resolve(file), options)
                    .lines()
                    .map(line -> line.split(",", -1))
                    .toList();
            final int column = List.of(rows.get(0)).indexOf(each.get("column").asText());
            final double[] values = rows.stream()
                    .skip(1)
                    .mapToDouble(row -> Double.parseDouble(row[column]))
                    .toArray();
            final Json expected = each.get("values");

            assertThat(values).as(file).hasSize(expected.get("rows").asInt());
            assertThat(values)
                    .as(file)
                    .startsWith(expected.get("first").asDouble())
                    .endsWith(expected.get("last").asDouble());
            assertThat(Arrays.stream(values).sum() / expected.get("sum").asDouble())
                    .as(file)
                    .isCloseTo(1, within(1e-9));
            if (each.has("begins")) {
                assertThat(rows.get(1)[0]).as(file).isEqualTo(each.get("begins").asText());
            }
        }
    }

    @Test
    void shouldReadEveryExportBackUnchanged() throws IOException {
        // The folder "files" has samples of layouts that the reader refuses.
        final Path unsupported = SHARED.resolve("data/files");
        try (Stream<Path> files = Files.walk(SHARED.resolve("data")).filter(path -> !path.startsWith(unsupported))) {
            for (Path file : files.filter(path -> path.toString().matches(".*\\.(csv|txt)"))
                    .toList()) {
                final String export = SampleFiles.export(file, ReadOptions.defaults());
                final Path copy = Files.writeString(folder.resolve("copy.csv"), export);

                assertThat(SampleFiles.export(copy, ReadOptions.defaults()).equals(export))
                        .as(file.toString())
                        .isTrue();
            }
        }
    }

    @Test
    void shouldFindTheBookAndTheTradesInTenLevelRows() {
        final List<String> records =
                RecordLines.of(MarketData.file(SHARED.resolve("data/ticks/book-databento-mbp10-aapl.csv"))
                        .as("A"));

        assertThat(records.get(0))
                .startsWith("A 2024-10-21T11:54:29.221230963Z snapshot BUY 233.67 139 BUY 233.53 10 ")
                .endsWith("SELL 234.13 400");
        assertThat(records).filteredOn(line -> line.contains("snapshot")).hasSize(5_000);
        assertThat(records).filteredOn(line -> line.contains("trade")).hasSize(286);
    }
}

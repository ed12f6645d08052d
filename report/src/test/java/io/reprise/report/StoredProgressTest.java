package io.reprise.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.core.spi.state.ObjectGraph;
import io.reprise.report.internal.ReportPass;
import io.reprise.report.spi.ReportProgress;
import io.reprise.report.spi.RunReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.SortedSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** After pruning, saved progress is the only record of a run's earlier fills, so every later release must read it. */
class StoredProgressTest {
    private static final Path RESOURCES =
            Path.of(System.getProperty("reprise.root"), "report/src/test/resources/io/reprise/report");
    private static final boolean RECORDING = Boolean.getBoolean("reprise.record");

    private final SeededRun seeded = new SeededRun(1, 2, 120, true);
    private final JournalScript script = seeded.script;

    @Test
    void shouldSaveTheRecordedClassesAndFields() throws IOException {
        final SortedSet<String> layout =
                ObjectGraph.of(new ReportPass(script.records().next(), true)).layout();
        final Path file = RESOURCES.resolve("progress-layout.txt");
        if (RECORDING) {
            Files.write(file, layout);
        }
        assertThat(Files.readAllLines(file))
                .as("what saved progress may name; a line may be added with -Dreprise.record, and never lost")
                .containsExactlyInAnyOrderElementsOf(layout);
    }

    @Test
    void shouldGoOnFromProgressOfFormat1(@TempDir Path temp) throws IOException {
        final int pruned = IntStream.range(script.length() * 4 / 5, script.length())
                .filter(sequence -> !seeded.correctsAcross(sequence))
                .findFirst()
                .orElseThrow();
        final Path fixture = RESOURCES.resolve("progress-1.zip");
        if (RECORDING && !Files.exists(fixture)) {
            record(temp.resolve("recorded"), pruned, fixture);
        }
        final Path run = temp.resolve("run");
        RunReport.write(script::records, run, temp.resolve("whole"), true);
        final Path copy = Files.createDirectories(run.resolve("report-progress/a"));
        try (ZipFile zip = new ZipFile(fixture.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                Files.copy(zip.getInputStream(entry), copy.resolve(entry.getName()));
            }
        }

        RunReport.write(() -> script.records(pruned, script.length()), run, temp.resolve("resumed"), true);

        assertThat(ReportProgressTest.contents(temp.resolve("resumed")))
                .containsKey("instruments/S1/report.html")
                .isEqualTo(ReportProgressTest.contents(temp.resolve("whole")));
    }

    private void record(Path run, int through, Path fixture) throws IOException {
        ReportProgress.advance(script::records, run, through);
        ReportProgress.safeToPruneThrough(script::records, run, through);
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(fixture));
                Stream<Path> files = Files.list(run.resolve("report-progress/a"))) {
            for (Path file : files.sorted().toList()) {
                zip.putNextEntry(new ZipEntry(file.getFileName().toString()));
                Files.copy(file, zip);
            }
        }
    }
}

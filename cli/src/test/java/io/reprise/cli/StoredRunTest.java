package io.reprise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.backtest.Backtest;
import io.reprise.backtest.Reports;
import io.reprise.codecs.CancelOrderDecoder;
import io.reprise.codecs.RequestDeniedDecoder;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.event.Event;
import io.reprise.data.MarketData;
import io.reprise.journal.spi.JournalFormat;
import io.reprise.journal.spi.JournalReader;
import io.reprise.live.Operator;
import io.reprise.replay.Replay;
import io.reprise.replay.ReplayResult;
import io.reprise.replay.StrategyCode;
import io.reprise.report.Summary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A run's journal and kept strategy, as each format version wrote them, still replay and still give their report. */
class StoredRunTest {
    private static final String STRATEGY = """
            import io.reprise.api.*;
            import java.time.Duration;

            public class Stored extends Strategy {
                private Series average;

                @Override
                protected void onPrepare() {
                    average = instrument(0).close().sma(2);
                }

                @Override
                protected void onNext() {
                    plot("average", average.now());
                    if (first()) {
                        instrument(0).toBuy(arg("size", 1)).stopLoss(90).takeProfit(108).tag("entry").send();
                        after("look", Duration.ofHours(1));
                    }
                }

                @Override
                protected void onTimer(String name) {
                    log(name + " " + random().nextInt(100));
                    instrument(0).toBuy(1).limit(1 + random().nextInt(50)).send();
                }

                @Override
                protected void onCommand(Json command) {
                    cancelAll();
                    instrument(0).sell(command.get("sell").asDouble());
                }
            }
            """;

    @BeforeAll
    static void recordIfAsked(@TempDir Path folder) throws IOException {
        if (!Boolean.getBoolean("reprise.record")) {
            return;
        }
        Path source = Files.writeString(folder.resolve("Stored.java"), STRATEGY);
        Path run = Backtest.of(StrategyCode.find(source.toString()))
                .data(MarketData.bars("X", Duration.ofDays(1))
                        .add("2024-01-02", 100, 101, 99, 100, 1000)
                        .add("2024-01-03", 100, 103, 99, 102, 1000)
                        .add("2024-01-04", 103, 105, 102, 104, 1000)
                        .add("2024-01-05", 105, 109, 104, 107, 1000)
                        .add("2024-01-08", 106, 107, 101, 102, 1000)
                        .build())
                .arg("size", 10)
                .config(Json.parse("{\"instruments\": {\"X\": {\"feePerUnit\": 0.1}}}"))
                .command(Instant.parse("2024-01-06T12:00:00Z"), Json.parse("{\"sell\": 5}"))
                .out(folder.resolve("run"))
                .run()
                .folder();
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(fixture(JournalFormat.VERSION)))) {
            for (Path file : List.of(run.resolve("strategy/Stored.java"), JournalFormat.file(run))) {
                zip.putNextEntry(new ZipEntry(file.getParent().getFileName() + "/" + file.getFileName()));
                Files.copy(file, zip);
            }
        }
    }

    static IntStream versions() {
        return IntStream.rangeClosed(1, JournalFormat.VERSION);
    }

    @ParameterizedTest
    @MethodSource("versions")
    void shouldReplayAndReportTheRunOfFormatVersion(int version, @TempDir Path run) throws IOException {
        unzip(fixture(version), run);

        ReplayResult replay = Replay.of(run).run();
        Summary summary = Reports.write(run);

        assertThat(replay.isIdentical()).as(replay.toString()).isTrue();
        assertThat(replay.isFinished()).isTrue();
        assertThat(replay.digest()).isEqualTo(summary.digest());
        assertThat(summary.fills()).isEqualTo(3);
        // 10 bought at 103 and sold at 108; 5 sold at 106 and worth 102; and 0.1 on each of 25 units.
        assertThat(summary.netProfit()).isEqualByComparingTo("67.5");
    }

    /**
     * The same inputs under each version. A is bought with a stop and sold by another order, B is bought with the proceeds
     * and split 3:2, and sma-cross runs on two instruments that start and end apart.
     */
    @ParameterizedTest
    @CsvSource({"1, -10, 7.5", "2, 0, 10"})
    void shouldReplayRunsByTheRulesThatTheyBeganWith(int version, String heldOfA, String heldOfB, @TempDir Path runs)
            throws IOException {
        unzip(fixture(1).resolveSibling("rules-" + version + ".zip"), runs);

        Replay.of(runs.resolve("sma-cross")).verify();
        Replay.of(runs.resolve("manual")).verify();
        Summary summary = Reports.write(runs.resolve("manual"));
        assertThat(summary.positions().get("A")).isEqualByComparingTo(heldOfA);
        assertThat(summary.positions().get("B")).isEqualByComparingTo(heldOfB);
    }

    /**
     * A killed run at two servers. It bought 5 at the first, accepted the 3 that another run bought there, and cancelled its
     * order at the second once that had died.
     */
    @Test
    void shouldOpenALiveRunOfRules3AtTwoVenues(@TempDir Path run) throws IOException {
        unzip(fixture(1).resolveSibling("rules-3.zip"), run);

        Replay.of(run).verify();
        assertThat(Reports.write(run).positions().get("east:X")).isEqualByComparingTo("8");
        try (JournalReader journal = JournalReader.open(run)) {
            assertThat(Stream.iterate(journal.next(), Objects::nonNull, record -> journal.next())
                            .map(Event::type))
                    .contains(CancelOrderDecoder.TEMPLATE_ID)
                    .doesNotContain(RequestDeniedDecoder.TEMPLATE_ID);
        }
        assertThat(Operator.of(run).status().get("positions")).hasToString("{\"east:X\":8,\"west:X\":0}");
    }

    @Test
    void shouldListEachCorrectionInTheManual() {
        assertThat(Path.of(System.getProperty("reprise.root"), "docs", "journal.md"))
                .content()
                .contains(Arrays.stream(Rules.Correction.values())
                        .map(correction -> "| `" + correction + "` |")
                        .toList());
    }

    private static void unzip(Path archive, Path folder) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(archive))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Path file = folder.resolve(entry.getName());
                Files.createDirectories(file.getParent());
                Files.copy(zip, file);
            }
        }
    }

    private static Path fixture(int version) {
        return Path.of("src/test/resources/io/reprise/cli/run-" + version + ".zip");
    }
}

package io.reprise.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.core.JournalException;
import io.reprise.core.spi.event.Event;
import io.reprise.data.MarketData;
import io.reprise.journal.spi.JournalFormat;
import io.reprise.journal.spi.JournalReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A run and its replay agree, and no change to the journal passes for the run. */
class JournalProofTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void shouldReplayARandomMarketAndNoticeAnyDamage(long seed) throws IOException {
        Random random = new Random(seed);
        SimulatedRun.Result result = new SimulatedRun(
                        StrategyCode.find("sma-cross"),
                        folder,
                        MarketData.synthetic(seed, 300 + random.nextInt(900)),
                        MarketData.synthetic(-seed, 500).as("B"))
                .arg("fast", 2 + random.nextInt(8))
                .arg("slow", 10 + random.nextInt(30))
                .arg("short", random.nextBoolean())
                .run();
        ReplayResult replay = Replay.of(result.folder()).run();
        assertThat(replay.isIdentical() && replay.isFinished()).isTrue();
        assertThat(replay.digest()).isEqualTo(result.digest());
        assertThat(replay.decisions()).isEqualTo(result.orders()).isPositive();

        Path file = JournalFormat.file(result.folder());
        byte[] whole = usedPart(file);
        Files.write(file, whole);
        List<byte[]> intact = records(result.folder());
        int noticed = 0;
        for (int trial = 0; trial < 150; trial++) {
            int place = random.nextInt(whole.length - 16);
            byte[] changed = whole.clone();
            switch (trial % 3) {
                case 0 -> changed[place] ^= (byte) (1 << random.nextInt(8));
                case 1 ->
                    Arrays.fill(changed, place, Math.min(whole.length, place + 1 + random.nextInt(40_000)), (byte) 0);
                default -> changed = Arrays.copyOf(whole, place);
            }
            Files.write(file, changed);
            boolean wasNoticed = isNoticed(result.folder(), intact);
            assertThat(wasNoticed || trial % 3 != 2)
                    .as("a cut at %d, seed %d", place, seed)
                    .isTrue();
            noticed += wasNoticed ? 1 : 0;
        }
        assertThat(noticed)
                .as("all but changes to Chronicle's own index, which is never read")
                .isGreaterThan(100);
    }

    @Test
    void shouldNoticeEveryFlippedByteAndEveryCutOfASmallJournal() throws IOException {
        Path run = smallRun();
        Path file = JournalFormat.file(run);
        byte[] whole = usedPart(file);
        Files.write(file, whole);
        List<byte[]> intact = records(run);
        int first = new String(whole, java.nio.charset.StandardCharsets.ISO_8859_1).indexOf("RPRS") - 4;
        int missed = 0;
        for (int place = first; place < whole.length - 16; place++) {
            byte[] changed = whole.clone();
            changed[place] ^= (byte) (1 << (place % 8));
            Files.write(file, changed);
            missed += isNoticed(run, intact) ? 0 : 1;
            Files.write(file, Arrays.copyOf(whole, place));
            assertThat(isNoticed(run, intact)).as("a cut at %d", place).isTrue();
        }
        assertThat(missed)
                .as("only the padding after the first of two documents of records may change unseen")
                .isLessThanOrEqualTo(3);
    }

    @Test
    void shouldReadWithoutChangingAnyFile() throws IOException {
        Path run = smallRun();
        var before = Files.getLastModifiedTime(JournalFormat.file(run));
        Files.delete(run.resolve("journal/writer.lock"));

        assertThat(Replay.of(run).run().isIdentical()).isTrue();
        assertThat(run.resolve("journal").toFile().list()).containsExactly("19700101F.cq4");
        assertThat(Files.getLastModifiedTime(JournalFormat.file(run))).isEqualTo(before);
    }

    private Path smallRun() {
        return new SimulatedRun(StrategyCode.find("manual"), folder, Runs.days("X", 100, 100, 100))
                .command("2024-01-01T23:59:59Z", "{\"do\": \"buy\", \"quantity\": 1}")
                .run()
                .folder();
    }

    /** Whatever is read must be the run's own records. True if the reader also said that something is missing. */
    private static boolean isNoticed(Path run, List<byte[]> intact) {
        try (JournalReader reader = JournalReader.open(run)) {
            try {
                for (Event event = reader.next(); event != null; event = reader.next()) {
                    if (!Arrays.equals(event.copy().buffer().byteArray(), intact.get((int) event.sequence() - 1))) {
                        throw new AssertionError("record " + event.sequence() + " was misread");
                    }
                }
            } catch (JournalException damage) {
                assertThat(damage.lastGoodSequence()).isEqualTo(reader.sequence());
                return true;
            }
            assertThat(reader.isFinished()).isEqualTo(reader.sequence() == intact.size());
            return !reader.isFinished();
        }
    }

    private static List<byte[]> records(Path run) {
        List<byte[]> records = new ArrayList<>();
        try (JournalReader reader = JournalReader.open(run)) {
            for (Event event = reader.next(); event != null; event = reader.next()) {
                records.add(event.copy().buffer().byteArray());
            }
        }
        return records;
    }

    /** The file up to its last byte that is not zero, and 16 more. */
    private static byte[] usedPart(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(1 << 20);
            int end = bytes.length;
            while (bytes[end - 1] == 0) {
                end--;
            }
            return Arrays.copyOf(bytes, end + 16);
        }
    }
}

package io.reprise.journal.spi;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.codecs.EndCode;
import io.reprise.codecs.RunClosedEncoder;
import io.reprise.core.JournalException;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.JournalMark;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PowerCutTest {
    private static final int SECTOR = 512;

    @TempDir
    Path folder;

    @Test
    void shouldKeepAllThatWasSyncedWhicheverLaterSectorsReachTheDisk() throws IOException {
        int torn = 0;
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            Path run = folder.resolve("run" + seed);
            long synced = 1L + random.nextInt(400);
            Map<String, byte[]> kept;
            try (TestJournal journal = new TestJournal(run, 0)) {
                journal.growTo(synced);
                journal.writer.force();
                Map<String, byte[]> before = TestJournal.files(run);
                journal.appendTo(synced + random.nextInt(600));
                kept = mix(before, TestJournal.files(run), random);
            }
            Path cut = TestJournal.restore(folder.resolve("cut" + seed), kept);

            long last = TestJournal.read(cut);
            assertThat(last).as("seed %d", seed).isGreaterThanOrEqualTo(synced);
            // Another history follows, so a stale record would show.
            try (TestJournal journal = new TestJournal(cut, last, 1, SegmentAppender.PLAIN);
                    JournalReader reader = JournalReader.open(cut)) {
                JournalMark resumed = journal.writer.mark();
                for (long end : new long[] {last + 1, last + 700}) {
                    journal.growTo(end);
                    assertThat(reader.sequence() > 0 || reader.skipTo(resumed)).isTrue();
                    assertThat(TestJournal.readOn(reader, 1))
                            .as("seed %d", seed)
                            .isEqualTo(end);
                }
                assertThat(journal.warnings.size())
                        .isEqualTo(TestJournal.files(cut).containsKey("torn-after-" + last) ? 1 : 0);
                torn += journal.warnings.size();
            }
        }
        assertThat(torn).isGreaterThan(20);
    }

    @Test
    void shouldSetAsideWhatFollowsAHoleBeyondTheSyncedPosition() throws IOException {
        Map<String, byte[]> files = killedAfterSyncing(10, 100);
        byte[] segment = files.get(JournalFormat.FIRST_SEGMENT);
        int twentieth = indexOf(segment, 20);
        Arrays.fill(segment, twentieth, twentieth + SECTOR, (byte) 0);
        Path run = TestJournal.restore(folder.resolve("cut"), files);

        assertThat(TestJournal.read(run)).isEqualTo(19);
        try (TestJournal journal = new TestJournal(run, 19)) {
            assertThat(journal.warnings).singleElement().asString().contains("after record 19", "torn-after-19");
        }
        assertThat(indexOf(TestJournal.files(run).get("torn-after-19"), 99)).isPositive();
    }

    @Test
    void shouldGoOnQuietlyAfterAKill() throws IOException {
        Path run = TestJournal.restore(folder.resolve("cut"), killedAfterSyncing(10, 500));

        try (TestJournal journal = new TestJournal(run, 500)) {
            assertThat(journal.warnings).isEmpty();
        }
        assertThat(TestJournal.read(run)).isEqualTo(500);
    }

    @Test
    void shouldRefuseToGoOnFromAnyRecordButTheLast() throws IOException {
        Path run = TestJournal.restore(folder.resolve("cut"), killedAfterSyncing(10, 50));

        assertThatThrownBy(() -> new TestJournal(run, 49)).isInstanceOf(JournalException.class);
        assertThatThrownBy(() -> new TestJournal(run, 51)).isInstanceOf(JournalException.class);
        assertThat(TestJournal.read(run)).isEqualTo(50);
    }

    @ParameterizedTest
    @ValueSource(strings = {"intact", "missing", "zeroed"})
    void shouldRefuseAHoleInWhatWasSyncedAndChangeNothing(String position) throws IOException {
        Map<String, byte[]> files = killedAfterSyncing(50, 100);
        byte[] segment = files.get(JournalFormat.FIRST_SEGMENT);
        int twentieth = indexOf(segment, 20);
        Arrays.fill(segment, twentieth - 24, twentieth + SECTOR, (byte) 0);
        files.compute("durable", (name, bytes) -> switch (position) {
            case "intact" -> bytes;
            case "zeroed" -> new byte[bytes.length];
            default -> null;
        });
        Path run = TestJournal.restore(folder.resolve("cut"), files);

        assertThatThrownBy(() -> TestJournal.read(run))
                .isInstanceOf(JournalException.class)
                .hasMessageEndingWith("is 19");
        assertThatThrownBy(() -> new TestJournal(run, 19)).isInstanceOf(JournalException.class);
        assertThat(TestJournal.files(run)).containsExactlyEntriesOf(files);
    }

    @Test
    void shouldSayThatThePositionWasLost() throws IOException {
        Map<String, byte[]> files = killedAfterSyncing(300, 500);
        files.remove("durable");

        try (TestJournal journal = new TestJournal(TestJournal.restore(folder.resolve("cut"), files), 500)) {
            assertThat(journal.warnings).singleElement().asString().contains("how far it was synced");
        }
    }

    @Test
    void shouldAdvanceThePositionEachSecondOnForceAndOnClose() {
        try (TestJournal journal = new TestJournal(folder, 0)) {
            journal.growTo(10);
            journal.growTo(20);
            journal.housekeep(999);
            assertThat(JournalReader.durableSequence(folder)).isEqualTo(10);
            journal.housekeep(1);
            assertThat(JournalReader.durableSequence(folder)).isEqualTo(20);
            journal.growTo(30);
            journal.writer.force();
            assertThat(JournalReader.durableSequence(folder)).isEqualTo(30);
            journal.growTo(40);
        }
        assertThat(JournalReader.durableSequence(folder)).isEqualTo(40);
    }

    @Test
    void shouldSyncThroughInterruptsAndKeepThem() {
        Thread syncing = Thread.currentThread();
        AtomicBoolean done = new AtomicBoolean();
        Thread interrupter = new Thread(() -> {
            for (int count = 0; count < 2000 && !done.get(); count++) {
                syncing.interrupt();
                LockSupport.parkNanos(100_000);
            }
        });
        try (TestJournal journal = new TestJournal(folder, 0, 0, SegmentSettings.DEFAULTS)) {
            syncing.interrupt();
            journal.appendTo(1);
            journal.writer.force();
            assertThat(syncing.isInterrupted()).isTrue();
            interrupter.start();
            while (journal.sequence() < 50) {
                journal.appendTo(journal.sequence() + 1);
                journal.writer.force();
            }
        } finally {
            done.set(true);
            while (interrupter.isAlive()) {
                LockSupport.parkNanos(100_000);
            }
            Thread.interrupted();
        }
        assertThat(TestJournal.read(folder)).isEqualTo(50);
    }

    @ParameterizedTest
    @ValueSource(strings = {"backtest", "live", "compressed"})
    void shouldNeverTakeAFlippedBitForAnUnfinishedRun(String kind) throws IOException {
        SegmentSettings small =
                new SegmentSettings(kind.equals("live") ? 1 << 20 : 250, 0, SegmentAppender.PLAIN, false);
        EventWriter out = new EventWriter();
        try (JournalWriter journal = kind.equals("backtest")
                ? JournalWriter.create(folder, JournalWriter.BATCHED)
                : JournalWriter.open(folder, null, small, 0, warning -> {})) {
            for (int sequence = 1; sequence <= 5; sequence++) {
                journal.append(TestJournal.record(sequence, 0));
                journal.flush();
            }
            // Its document is 64 bytes long, so that one flip makes the length 0.
            RunClosedEncoder end = out.begin(new RunClosedEncoder(), 100)
                    .endType(EndCode.STOPPED)
                    .digest("d".repeat(19));
            journal.append(out.finish(end, 0).sequence(6));
        }

        for (Map.Entry<String, byte[]> file : TestJournal.files(folder).entrySet()) {
            byte[] bytes = file.getValue();
            try (FileChannel channel = FileChannel.open(
                    JournalFormat.directory(folder).resolve(file.getKey()), StandardOpenOption.WRITE)) {
                for (int at = 0; at < bytes.length; at++) {
                    for (int bit = 0; bit < Byte.SIZE && isNearData(bytes, at); bit++) {
                        channel.write(ByteBuffer.wrap(new byte[] {(byte) (bytes[at] ^ 1 << bit)}), at);
                        assertThat(looksUnfinished(folder))
                                .as("bit %d of byte %d of %s", bit, at, file.getKey())
                                .isFalse();
                    }
                    channel.write(ByteBuffer.wrap(bytes, at, 1), at);
                }
            }
        }
    }

    private static boolean isNearData(byte[] bytes, int at) {
        int word = at - at % Integer.BYTES;
        return word + Integer.BYTES <= bytes.length && ByteBuffer.wrap(bytes).getInt(word) != 0;
    }

    private static boolean looksUnfinished(Path run) {
        try (JournalReader reader = JournalReader.open(run)) {
            while (reader.next() != null) {}
            return !reader.isFinished();
        } catch (JournalException damage) {
            return false;
        }
    }

    private Map<String, byte[]> killedAfterSyncing(int synced, int written) throws IOException {
        try (TestJournal journal = new TestJournal(folder.resolve("run"), 0)) {
            journal.growTo(synced);
            journal.writer.force();
            journal.appendTo(written);
            return TestJournal.files(folder.resolve("run"));
        }
    }

    private static int indexOf(byte[] file, long record) {
        return new String(file, ISO_8859_1)
                .indexOf(new String(TestJournal.bytesOf(TestJournal.record(record, 0)), ISO_8859_1));
    }

    /** Each sector is as it was at the sync, or as it became. So is each file's length. */
    private static Map<String, byte[]> mix(Map<String, byte[]> synced, Map<String, byte[]> later, Random random) {
        double lost = random.nextDouble() * random.nextDouble() * random.nextDouble();
        Map<String, byte[]> kept = new TreeMap<>();
        later.forEach((name, content) -> {
            byte[] old = synced.getOrDefault(name, new byte[0]);
            byte[] bytes = Arrays.copyOf(old, random.nextDouble() < lost ? old.length : content.length);
            for (int at = 0; at < bytes.length; at += SECTOR) {
                if (random.nextDouble() >= lost) {
                    System.arraycopy(content, at, bytes, at, Math.min(SECTOR, bytes.length - at));
                }
            }
            kept.put(name, bytes);
        });
        return kept;
    }
}

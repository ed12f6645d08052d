package io.reprise.journal.spi;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.core.spi.event.JournalMark;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Journals as each format wrote them still open, give the same marks, and go on. */
class StoredJournalTest {
    private static final Path FIXTURES = Path.of("src/test/resources/io/reprise/journal");

    /** Of the 1,500 records of {@link TestJournal}. Snapshots keep such hashes, so it must never change. */
    private static final JournalMark LAST = new JournalMark(1500, 0x7CB068E533666348L);

    @TempDir
    Path run;

    /** A live run that was pruned and then killed, with compressed segments, an open one and a prepared one. */
    @BeforeAll
    static void recordIfAsked(@TempDir Path folder) throws IOException {
        if (!Boolean.getBoolean("reprise.record")) {
            return;
        }
        SegmentSettings settings = new SegmentSettings(100_000, 20_000, SegmentAppender.CHRONICLE, false);
        Path fixture = FIXTURES.resolve("killed-" + JournalFormat.VERSION + ".zip");
        try (TestJournal journal = new TestJournal(folder, 0, 0, settings);
                ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(fixture))) {
            journal.growTo(LAST.sequence());
            JournalPruner.prune(folder, 800, Long.MAX_VALUE);
            for (Map.Entry<String, byte[]> file : TestJournal.files(folder).entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                zip.write(file.getValue(), 0, Math.min(file.getValue().length, 1 << 17));
            }
        }
    }

    @Test
    void shouldGoOnWithAPrunedJournalOfFormat2() throws IOException {
        unzip("killed-2.zip");
        try (JournalReader reader = JournalReader.open(run)) {
            assertThatThrownBy(() -> readAll(reader)).hasMessageContaining("pruned");
            assertThat(reader.skipTo(reader.prunedThrough())).isTrue();
            assertThat(readAll(reader)).isEqualTo(LAST);

            goOn();
            assertThat(TestJournal.readOn(reader, 0)).isEqualTo(2000);
        }
    }

    @Test
    void shouldMakeAJournalOfFormat1TheFirstSegmentAtWhateverStepItIsKilled() throws IOException {
        unzip("killed-1.zip");
        try (JournalReader reader = JournalReader.open(run)) {
            assertThat(readAll(reader)).isEqualTo(LAST);
        }
        byte[] released = Files.readAllBytes(JournalFormat.file(run));
        assertThatThrownBy(() -> new TestJournal(run, LAST.sequence(), 0, (file, first) -> {
                    throw new IOException("killed");
                }))
                .hasMessageContaining("killed");
        Map<String, byte[]> closed = TestJournal.files(run);
        byte[] first = closed.get(JournalFormat.FIRST_SEGMENT);
        // The document that closes it takes 56 bytes. It has version 2, so the release that wrote the rest refuses it.
        assertThat(ByteBuffer.wrap(first).order(LITTLE_ENDIAN).getInt(first.length - 56 + 12))
                .isEqualTo(2);

        for (byte[] step : List.of(
                released, Arrays.copyOf(first, first.length - 56), Arrays.copyOf(first, first.length - 9), first)) {
            JournalWriter.discard(run);
            closed.put(JournalFormat.FIRST_SEGMENT, step);
            TestJournal.restore(run, closed);
            assertThat(TestJournal.read(run)).isEqualTo(LAST.sequence());

            goOn();
            assertThat(TestJournal.read(run)).isEqualTo(2000);
            assertThat(Files.size(JournalFormat.file(run))).as("compressed").isLessThan(LAST.sequence() * 20);
        }
    }

    private void goOn() {
        try (TestJournal journal = new TestJournal(run, LAST.sequence())) {
            assertThat(journal.writer.mark()).isEqualTo(LAST);
            journal.growTo(2000);
        }
    }

    private static JournalMark readAll(JournalReader reader) {
        while (reader.next() != null) {}
        return reader.mark();
    }

    private void unzip(String name) throws IOException {
        Path folder = Files.createDirectories(JournalFormat.directory(run));
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(FIXTURES.resolve(name)))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Files.copy(zip, folder.resolve(entry.getName()));
            }
        }
    }
}

package io.reprise.journal.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.reprise.codecs.HeaderEncoder;
import io.reprise.core.JournalException;
import io.reprise.core.spi.event.ArrayBuffer;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.journal.Journal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SegmentTest {
    @TempDir
    Path run;

    @TempDir
    Path other;

    @Test
    void shouldRollCompressAndLeaveNoSpareSpace() throws IOException {
        long raw = LongStream.rangeClosed(1, 3000)
                .map(sequence -> TestJournal.record(sequence, 0).length())
                .sum();
        TestJournal.write(run, 3000, 0);

        assertThat(TestJournal.read(run)).isEqualTo(3000);
        assertThat(TestJournal.segment(run, raw / TestJournal.SEGMENT_BYTES)).exists();
        assertThat(TestJournal.size(run)).isLessThan(3000 * 20);
        assertThat(TestJournal.files(run).keySet()).noneMatch(name -> name.endsWith(".partial"));
    }

    @Test
    void shouldRollWhenTheDayChangesAndNotBefore() {
        try (TestJournal journal = new TestJournal(run, 0)) {
            journal.growTo(10);
            journal.housekeep(86_399_999);
            journal.growTo(20);
            journal.housekeep(1);
            journal.growTo(30);

            assertThat(JournalPruner.preview(run, Long.MAX_VALUE, Long.MAX_VALUE)
                            .firstKept())
                    .isEqualTo(21);
        }
    }

    @Test
    void shouldGiveTheSameMarksHoweverTheRecordsAreStored() {
        List<JournalMark> written = new ArrayList<>();
        try (TestJournal live = new TestJournal(run, 0);
                JournalWriter batched = JournalWriter.create(other, JournalWriter.BATCHED)) {
            written.add(live.writer.mark());
            for (int sequence = 1; sequence <= 700; sequence++) {
                live.growTo(sequence);
                written.add(live.writer.mark());
                batched.append(TestJournal.record(sequence, 0));
            }
        }
        assertThat(written.stream().map(JournalMark::hash)).doesNotHaveDuplicates();

        for (Path folder : List.of(run, other)) {
            for (int at = 1; at < 700; at++) {
                try (JournalReader late = JournalReader.open(folder);
                        JournalReader skipping = JournalReader.open(folder)) {
                    while (late.next().sequence() < at) {}
                    assertThat(late.markBefore()).isEqualTo(written.get(at - 1));
                    assertThat(late.mark()).isEqualTo(written.get(at));

                    assertThat(skipping.skipTo(
                                    new JournalMark(at, written.get(at).hash() + 1)))
                            .isFalse();
                    assertThat(skipping.sequence()).isZero();
                    assertThat(skipping.skipTo(written.get(at))).isTrue();
                    assertThat(skipping.next().sequence()).isEqualTo(at + 1);
                    assertThat(skipping.markBefore()).isEqualTo(written.get(at));
                    assertThat(skipping.skipTo(written.get(at))).as("backwards").isFalse();
                    assertThat(skipping.skipTo(new JournalMark(701, 0)))
                            .as("beyond the end")
                            .isFalse();
                }
            }
        }
    }

    @Test
    void shouldSkipWithoutReadingEarlierSegments() throws IOException {
        JournalMark late;
        try (TestJournal journal = new TestJournal(run, 0)) {
            journal.growTo(2990);
            late = journal.writer.mark();
            journal.growTo(3010);
        }
        for (int number = 2; number < 15; number++) {
            Path file = TestJournal.segment(run, number);
            Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 100));
        }

        try (JournalReader reader = JournalReader.open(run)) {
            assertThat(reader.skipTo(late)).isTrue();
            assertThat(TestJournal.readOn(reader, 0)).isEqualTo(3010);
        }
        List<Long> listed = new ArrayList<>();
        Journal.of(run).from(3009).read(record -> listed.add(record.get("seq").asLong()));
        assertThat(listed).containsExactly(3009L, 3010L);
        assertThatThrownBy(() -> TestJournal.read(run)).isInstanceOf(JournalException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"missing", "last missing", "swapped", "foreign", "foreign first", "emptied"})
    void shouldRefuseASegmentThatIsNotInItsPlace(String fault) throws IOException {
        TestJournal.write(run, 1000, 0);
        TestJournal.write(other, 1000, 1);
        Path third = TestJournal.segment(run, 3);
        switch (fault) {
            case "missing" -> Files.delete(third);
            case "last missing" ->
                Files.delete(JournalFormat.directory(run)
                        .resolve(TestJournal.files(run).lowerKey("1")));
            case "swapped" -> {
                byte[] fourth = Files.readAllBytes(TestJournal.segment(run, 4));
                Files.write(TestJournal.segment(run, 4), Files.readAllBytes(third));
                Files.write(third, fourth);
            }
            case "foreign" -> Files.write(third, Files.readAllBytes(TestJournal.segment(other, 3)));
            case "foreign first" -> Files.write(JournalFormat.file(run), Files.readAllBytes(JournalFormat.file(other)));
            default -> Files.write(third, new byte[0]);
        }

        assertThatThrownBy(() -> Journal.of(run).read(record -> true))
                .isInstanceOf(JournalException.class)
                .hasMessageContaining("damaged");
        assertThatThrownBy(() -> new TestJournal(run, 1000).close())
                .as("a recovery that has skipped to a snapshot")
                .isInstanceOf(JournalException.class)
                .hasMessageContaining("damaged");
    }

    @Test
    void shouldFailWhenTheOpenSegmentIsDeleted() throws IOException {
        TestJournal journal = new TestJournal(run, 0);
        journal.growTo(10);
        Files.delete(JournalFormat.file(run));
        journal.housekeep(1000);

        assertThatThrownBy(() -> journal.growTo(11))
                .isInstanceOf(JournalException.class)
                .hasMessageContaining("deleted");
        journal.close();
    }

    @Test
    void shouldCompressRecordsOfAnyShapeAndTheLongest() {
        Random random = new Random(1);
        List<byte[]> written = new ArrayList<>();
        try (TestJournal journal =
                new TestJournal(run, 0, 0, new SegmentSettings(6 << 20, 0, SegmentAppender.PLAIN, false))) {
            for (int sequence = 1; sequence <= 9000; sequence++) {
                int length = sequence % 4000 == 0 ? Event.MAX_LENGTH : Event.HEADER_LENGTH + random.nextInt(300);
                ArrayBuffer bytes = new ArrayBuffer(length);
                random.nextBytes(bytes.byteArray());
                new HeaderEncoder()
                        .wrap(bytes, 0)
                        .templateId(random.nextInt(199))
                        .length(length);
                journal.writer.append(new Event().wrap(bytes, 0).sequence(sequence));
                journal.housekeep(0);
                written.add(bytes.byteArray());
            }
            journal.close();
            assertThat(journal.warnings).isEmpty();
        }

        try (JournalReader reader = JournalReader.open(run)) {
            assertThat(written).allMatch(record -> Arrays.equals(record, TestJournal.bytesOf(reader.next())));
        }
        assertThat(TestJournal.segment(run, 2)).exists();
    }

    @Test
    void shouldBeFollowedWhileItRollsCompressesAndIsPruned() {
        int records = 150_000;
        try (TestJournal journal = new TestJournal(run, 0, 0, SegmentSettings.DEFAULTS.withSegmentBytes(1 << 20));
                JournalReader follower = JournalReader.open(run)) {
            CompletableFuture<Void> writing = CompletableFuture.runAsync(() -> journal.appendTo(records));
            while (follower.sequence() < records && !writing.isCompletedExceptionally()) {
                Event event = follower.poll();
                if (event == null) {
                    LockSupport.parkNanos(100_000);
                } else if (!Arrays.equals(
                        TestJournal.bytesOf(event), TestJournal.bytesOf(TestJournal.record(event.sequence(), 0)))) {
                    throw new AssertionError("record " + event.sequence() + " was misread");
                } else if (event.sequence() % 10_000 == 0) {
                    JournalPruner.prune(run, event.sequence(), Long.MAX_VALUE);
                }
            }
            writing.join();

            assertThat(follower.mark()).isEqualTo(journal.writer.mark());
            assertThat(follower.isPruned()).isTrue();
        }
    }

    @Test
    void shouldFollowItsFolderAndLeaveTheOldNameToAnother() throws IOException {
        assumeTrue(Files.isDirectory(Path.of("/proc/self/fd")), "elsewhere a move ends the run");
        Path before = run.resolve("before");
        Path after = run.resolve("after");
        SegmentSettings settings = new SegmentSettings(100_000, 20_000, SegmentAppender.CHRONICLE, false);
        try (WriterLock lock = WriterLock.take(before);
                TestJournal journal = new TestJournal(before, 0, 0, settings)) {
            journal.growTo(500);
            Files.move(before, after);
            journal.growTo(1000);
            assertThat(before).doesNotExist();
            assertThat(WriterLock.isHeld(after)).isTrue();

            JournalWriter.create(before, JournalWriter.BATCHED).close();
            Set<String> names = TestJournal.files(before).keySet();
            journal.growTo(2000);
            lock.close();
            assertThat(TestJournal.files(before).keySet()).isEqualTo(names);
        }

        assertThat(TestJournal.read(after)).isEqualTo(2000);
        assertThat(TestJournal.read(before)).isZero();
    }

    @Test
    void shouldRefuseAFolderThatHasMovedWhereItCannotFollow() throws IOException {
        Path before = Files.createDirectory(run.resolve("before"));
        try (HeldFolder folder = HeldFolder.watch(before)) {
            assertThat(folder.stable()).isEqualTo(before);
            Files.move(before, run.resolve("after"));
            Files.createDirectory(before);

            assertThatThrownBy(folder::stable).hasMessageContaining("moved");
        }
    }
}

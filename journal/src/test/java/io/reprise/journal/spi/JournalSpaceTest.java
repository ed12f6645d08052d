package io.reprise.journal.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.core.JournalException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.agrona.IoUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JournalSpaceTest {
    private boolean full;

    @TempDir
    Path run;

    /** Gives no more space while the disk is full, and fails a write into space that it has not given. */
    private final class Limited implements SegmentAppender {
        private final SegmentAppender file;
        private long allocated;

        Limited(Path path, byte[] firstDocument) throws IOException {
            requireSpace();
            file = PLAIN.create(path, firstDocument);
        }

        @Override
        public void allocate(long size) throws IOException {
            requireSpace();
            file.allocate(size);
            allocated = size;
        }

        @Override
        public long append(byte[] document, int length) throws IOException {
            assertThat(file.append(document, length))
                    .as("a mapped file would fault")
                    .isLessThan(allocated);
            return position();
        }

        @Override
        public long position() {
            return file.position();
        }

        @Override
        public void pretouch() {}

        @Override
        public void close() throws IOException {
            file.close();
        }

        private void requireSpace() throws IOException {
            if (full) {
                throw new IOException("No space left on device");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 100, 165, 170, 175, 500})
    void shouldWarnWhileThereIsRoomToEndAndThenFailWithTheJournalWhole(int fullAfter) {
        long last;
        try (TestJournal journal = new TestJournal(run, 0, 0, Limited::new)) {
            journal.growTo(fullAfter);
            full = true;
            while (!journal.writer.isNearlyFull()) {
                journal.growTo(journal.sequence() + 1);
            }
            // These take about three quarters of the reserve.
            journal.growTo(journal.sequence() + 60);
            journal.writer.force();

            assertThatThrownBy(() -> journal.growTo(Long.MAX_VALUE))
                    .isInstanceOf(JournalException.class)
                    .hasMessageContaining("No space")
                    .hasMessageEndingWith("is " + journal.sequence());
            last = journal.sequence();
        }
        assertThat(TestJournal.read(run)).isEqualTo(last);

        assertThatThrownBy(() -> new TestJournal(run, last, 0, Limited::new)).hasMessageContaining("No space");
        full = false;
        try (TestJournal journal = new TestJournal(run, last, 0, Limited::new)) {
            journal.growTo(last + 500);
            assertThat(journal.warnings).isEmpty();
        }
        assertThat(TestJournal.read(run)).isEqualTo(last + 500);
    }

    @Test
    void shouldGoOnIfSpaceComesBackInTime() {
        try (TestJournal journal = new TestJournal(run, 0, 0, Limited::new)) {
            full = true;
            journal.growTo(20);
            assertThat(journal.writer.isNearlyFull()).isTrue();
            full = false;
            journal.housekeep(1000);
            journal.growTo(40);

            assertThat(journal.writer.isNearlyFull()).isFalse();
        }
    }

    @Test
    void shouldLoseNothingWhenCompressionFailsAndTryAgain() throws IOException {
        try (TestJournal journal = new TestJournal(run, 0)) {
            journal.growTo(10);
            Path obstacle = JournalFormat.directory(run).resolve("compressing.partial");
            Files.createDirectories(obstacle.resolve("inside"));
            journal.growTo(300);
            assertThat(Files.size(JournalFormat.file(run))).isGreaterThanOrEqualTo(TestJournal.SEGMENT_BYTES);
            assertThat(TestJournal.read(run)).isEqualTo(300);

            IoUtil.delete(obstacle.toFile(), false);
            journal.housekeep(1000);
            assertThat(Files.size(JournalFormat.file(run))).isLessThan(TestJournal.SEGMENT_BYTES / 3);
            assertThat(TestJournal.read(run)).isEqualTo(300);
        }
    }
}

package io.reprise.journal.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.journal.Journal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalPrunerTest {
    private final List<JournalMark> marks = new ArrayList<>();

    @TempDir
    Path run;

    @Test
    void shouldDropOnlyWhatLiesWhollyBeforeBothLimits() throws IOException {
        write(2000);
        long firstKept = JournalPruner.preview(run, 1000, Long.MAX_VALUE).firstKept();
        // A segment has under 200 of these records.
        assertThat(firstKept).isBetween(800L, 1000L);

        assertThat(JournalPruner.preview(run, firstKept, Long.MAX_VALUE).firstKept())
                .isEqualTo(firstKept);
        assertThat(JournalPruner.preview(run, firstKept - 1, Long.MAX_VALUE).firstKept())
                .isLessThan(firstKept);
        assertThat(JournalPruner.preview(run, Long.MAX_VALUE, TestJournal.timeOf(firstKept))
                        .firstKept())
                .isEqualTo(firstKept);
        assertThat(JournalPruner.preview(run, Long.MAX_VALUE, TestJournal.timeOf(firstKept - 1))
                        .firstKept())
                .isLessThan(firstKept);
        assertThat(JournalPruner.prune(run, 10, Long.MAX_VALUE)).isEqualTo(new JournalPruner.Pruned(0, 0, 1));
        assertThat(TestJournal.read(run)).isEqualTo(2000);

        long size = TestJournal.size(run);
        JournalPruner.Pruned expected = JournalPruner.preview(run, 1000, Long.MAX_VALUE);
        assertThat(JournalPruner.prune(run, 1000, Long.MAX_VALUE)).isEqualTo(expected);
        assertThat(size - TestJournal.size(run)).isEqualTo(expected.bytes() - Files.size(JournalFormat.file(run)));
    }

    @Test
    void shouldGiveTheOpeningAndThenRefuseTheGapUnlessItIsSkipped() {
        write(2000);
        JournalPruner.prune(run, 500, Long.MAX_VALUE);
        int gapEnd = (int) JournalPruner.prune(run, 1000, Long.MAX_VALUE).firstKept() - 1;

        try (JournalReader reader = JournalReader.open(run)) {
            assertThatThrownBy(() -> TestJournal.readOn(reader, 0))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("records 4 to " + gapEnd)
                    .hasMessageContaining("pruned");
            assertThat(reader.isAtGap()).isTrue();
            assertThat(reader.mark()).isEqualTo(marks.get(TestJournal.OPENING_RECORDS));
            assertThat(reader.prunedThrough()).isEqualTo(marks.get(gapEnd));
            assertThat(reader.skipTo(marks.get(gapEnd - 1))).isFalse();
            assertThat(reader.skipTo(marks.get(gapEnd))).isTrue();
            assertThat(TestJournal.readOn(reader, 0)).isEqualTo(2000);
        }
        List<String> warnings = new ArrayList<>();
        List<Long> listed = new ArrayList<>();
        Journal.of(run)
                .onWarning(warnings::add)
                .read(record -> listed.add(record.get("seq").asLong()));
        assertThat(listed).startsWith(1L, 2L, 3L, gapEnd + 1L).hasSize(3 + 2000 - gapEnd);
        assertThat(warnings).singleElement().asString().contains("records 4 to " + gapEnd);
    }

    @Test
    void shouldTellAReaderThatItOvertakes() {
        write(2000);
        try (JournalReader reader = JournalReader.open(run)) {
            reader.skipTo(marks.get(300));
            JournalPruner.prune(run, 1000, Long.MAX_VALUE);

            assertThatThrownBy(() -> TestJournal.readOn(reader, 0)).isInstanceOf(BadInputException.class);
            assertThat(reader.skipTo(marks.get(1000))).isTrue();
        }
    }

    @Test
    void shouldTellAMissingSegmentFromAPrunedOne() throws IOException {
        write(2000);
        JournalPruner.Pruned pruned = JournalPruner.prune(run, 1000, Long.MAX_VALUE);
        Files.delete(TestJournal.segment(run, pruned.segments() + 1));

        assertThatThrownBy(() -> Journal.of(run).read(record -> true))
                .isInstanceOf(JournalException.class)
                .hasMessageContaining("missing");
    }

    @Test
    void shouldFinishAPruneThatWasKilledAndGoOn() throws IOException {
        write(2000);
        Map<String, byte[]> leftOver = TestJournal.files(run).headMap("00000004");
        long firstKept =
                JournalPruner.prune(run, Long.MAX_VALUE, Long.MAX_VALUE).firstKept();
        TestJournal.restore(run, leftOver);

        try (TestJournal journal = new TestJournal(run, 2000);
                JournalReader reader = JournalReader.open(run)) {
            journal.growTo(2500);
            assertThat(JournalPruner.prune(run, 0, 0)).isEqualTo(new JournalPruner.Pruned(0, 0, firstKept));
            assertThat(TestJournal.segment(run, 2)).doesNotExist();
            assertThat(reader.skipTo(marks.get(2000))).isTrue();
            assertThat(TestJournal.readOn(reader, 0)).isEqualTo(2500);
        }
    }

    @Test
    void shouldNotBringBackASegmentThatIsPrunedWhileItIsCompressed() throws IOException {
        try (TestJournal journal = new TestJournal(run, 0)) {
            journal.appendTo(1500);
            for (int step = 0; step < 5; step++) {
                journal.writer.housekeep(0);
            }
            assertThat(JournalFormat.directory(run).resolve("compressing.partial"))
                    .exists();
            JournalPruner.prune(run, 1000, Long.MAX_VALUE);
            journal.housekeep(1000);

            assertThat(TestJournal.segment(run, 2)).doesNotExist();
            assertThat(journal.writer.bytesOnDisk())
                    .isEqualTo(TestJournal.size(run)
                            - Files.size(JournalFormat.directory(run).resolve("durable")));
            assertThat(journal.warnings).isEmpty();
        }
    }

    private void write(int records) {
        try (TestJournal journal = new TestJournal(run, 0)) {
            for (int sequence = 0; sequence <= records; sequence++) {
                journal.growTo(sequence);
                marks.add(journal.writer.mark());
            }
        }
    }
}

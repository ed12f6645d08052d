package io.reprise.live.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.reprise.codecs.EndCode;
import io.reprise.codecs.LogEncoder;
import io.reprise.codecs.RunClosedEncoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.journal.spi.JournalReader;
import io.reprise.loader.spi.CodeFiles;
import io.reprise.replay.StrategyCode;
import io.reprise.replay.spi.LoadedStrategyCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunDirectoryTest {
    private static final CodeFiles CODE =
            LoadedStrategyCode.unwrap(StrategyCode.find("manual")).files();

    private final EventWriter out = new EventWriter();

    @TempDir
    Path base;

    @Test
    void shouldSyncTheOpeningAndTheEndRecordAsTheyAreWritten() {
        Path run = base.resolve("several/new/folders");
        try (RunDirectory directory = held(run)) {
            directory.create(List.of(line(1), line(2)));
            assertThat(JournalReader.durableSequence(run)).isEqualTo(2);

            RunClosedEncoder end = out.begin(new RunClosedEncoder(), 100)
                    .endType(EndCode.STOPPED)
                    .digest("");
            directory.append(out.finish(end, 0).sequence(3));
            assertThat(JournalReader.durableSequence(run)).isEqualTo(3);
        }
    }

    @Test
    void shouldBeginAfreshIfTheOpeningWasNotCompleted() throws IOException {
        try (RunDirectory directory = held(base)) {
            directory.create(List.of(line(1), line(2)));
        }
        try (RunDirectory directory = held(base)) {
            directory.resumeAfter(2);
            directory.append(line(3));
        }
        Files.createFile(base.resolve("journal/opening"));

        try (RunDirectory directory = held(base)) {
            assertThat(directory.hasRun()).isFalse();
            directory.create(List.of(line(1)));
        }
        assertThat(count(JournalReader.open(base))).isEqualTo(1);
    }

    @Test
    void shouldOpenAndGoOnUnderItsNewNameWhileAnotherRunTakesTheOld() throws IOException {
        assumeTrue(Files.isDirectory(Path.of("/proc/self/fd")), "elsewhere a move ends the run");
        Path old = base.resolve("old");
        try (RunDirectory first = held(old)) {
            Path renamed = Files.move(old, base.resolve("renamed")).toRealPath();
            try (RunDirectory second = held(old)) {
                second.create(List.of(line(1)));
                first.create(List.of(line(1), line(2)));
                first.append(line(3));

                assertThat(first.path()).isEqualTo(renamed);
                assertThat(second.path()).isEqualTo(old);
                assertThat(count(first.recorded())).isEqualTo(3);
                assertThat(count(second.recorded())).isEqualTo(1);
                assertThatThrownBy(() -> held(renamed)).hasMessageContaining("held by a running process");
            }
        }
    }

    private static RunDirectory held(Path run) {
        RunDirectory directory = new RunDirectory(run, warning -> {});
        directory.keep(CODE);
        return directory;
    }

    private static long count(JournalReader reader) {
        try (reader) {
            while (reader.next() != null) {}
            return reader.sequence();
        }
    }

    private Event line(long sequence) {
        return out.finish(out.begin(new LogEncoder(), EventWriter.room("a")).text("a"), 0)
                .sequence(sequence)
                .copy();
    }
}

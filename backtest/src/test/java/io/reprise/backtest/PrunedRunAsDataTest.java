package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.backtest.spi.RecordedData;
import io.reprise.core.spi.event.Event;
import io.reprise.journal.Journal;
import io.reprise.journal.spi.JournalPruner;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.JournalWriter;
import io.reprise.journal.spi.SegmentAppender;
import io.reprise.journal.spi.SegmentSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PrunedRunAsDataTest extends BacktestFixture {
    private final class Watcher extends Probe {
        @Override
        protected void onNext() {
            say(time());
        }
    }

    @Test
    void shouldUseTheBarsThatAreKeptAndSayWhereTheyBegin() {
        Path whole = backtest(new Watcher(), flat("X", 500)).run().folder();
        Path run = inSegments(whole);
        long firstKept = JournalPruner.prune(run, 600, Long.MAX_VALUE).firstKept();
        List<String> kept = new ArrayList<>();
        Journal.of(whole)
                .type("Bar")
                .read(bar -> bar.get("seq").asLong() < firstKept
                        || kept.add(bar.get("time").asText()));
        seen.clear();

        backtest(new Watcher(), RecordedData.of(run)).run();

        assertThat(seen).hasSizeBetween(200, 400).isEqualTo(kept);
        assertThat(notes).anyMatch(line -> line.contains("pruned") && line.endsWith("begins at " + kept.get(0)));
    }

    private Path inSegments(Path whole) {
        Path run = base.resolve("segments");
        SegmentSettings small = new SegmentSettings(8 << 10, 0, SegmentAppender.PLAIN, false);
        try (JournalReader in = JournalReader.open(whole);
                JournalWriter out = JournalWriter.open(run, null, small, 0, warnings::add)) {
            for (Event record = in.next(); record != null; record = in.next()) {
                out.append(record);
                out.housekeep(0);
            }
        }
        return run;
    }
}

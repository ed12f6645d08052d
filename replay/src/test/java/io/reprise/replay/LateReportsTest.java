package io.reprise.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Strategy;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.journal.spi.Snapshot;
import io.reprise.journal.spi.SnapshotStore;
import io.reprise.replay.internal.inspect.OrderHistory;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LateReportsTest {
    @TempDir
    Path run;

    @Test
    void shouldStopSearchingALongRunOnlyAfterAnOrderHasEndedAndSaySo() throws IOException {
        try (LiveJournal journal = new LiveJournal(run, "{}", StreamInfo.Content.TRADES, "X")) {
            final long filled = journal.trade(0, 0, 100).order(0, 5);
            final long resting = journal.order(0, 7);
            journal.fill(filled, 5, 100, 0).trades(0, OrderHistory.LATE_RECORDS);
            journal.fill(filled, 1, 100, 0).fill(resting, 7, 100, 0);
        }
        assertThat(explain(1).toJson().get("reports").elements()).hasSize(2);

        new SnapshotStore(run, warning -> {}).write(new Snapshot(new JournalMark(100, 0), 0, 2, new byte[0]));

        final Explanation ended = explain(1);
        assertThat(ended.toJson().get("reports").elements()).hasSize(1);
        assertThat(ended.toJson().get("searchedThrough").asLong()).isEqualTo(2_000_006);
        assertThat(ended.toString()).contains("from record 2000007 on was not searched");
        assertThat(explain(2).toJson().get("status").asText()).isEqualTo("FILLED");
    }

    private Explanation explain(long order) {
        return Replay.of(run).strategy(new Strategy() {}).explain(order);
    }
}

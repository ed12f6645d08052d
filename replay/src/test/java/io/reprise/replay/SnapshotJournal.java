package io.reprise.replay;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.IntervalEndedDecoder;
import io.reprise.core.spi.engine.ProcessorView;
import io.reprise.core.spi.engine.Sequencer;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.state.ObjectGraph;
import io.reprise.journal.spi.JournalWriter;
import io.reprise.journal.spi.SegmentAppender;
import io.reprise.journal.spi.SegmentSettings;
import io.reprise.journal.spi.Snapshot;
import io.reprise.journal.spi.SnapshotStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A simulated run's journal. If it is to have snapshots it is in small segments, and they are of two kinds by turns: one
 * between a bar and the end of its interval, and then one that a note follows.
 */
final class SnapshotJournal implements EventLog, AutoCloseable {
    private static final SegmentSettings SMALL = new SegmentSettings(16 << 10, 0, SegmentAppender.PLAIN, false);

    private final JournalWriter journal;
    private final SnapshotStore store;
    private final int every;
    private @Nullable Sequencer sequencer;
    private @Nullable ObjectGraph state;
    private int bars;

    /** @param every how many bars there are to a snapshot, or 0 for none */
    SnapshotJournal(Path run, int every) {
        this.every = every;
        store = new SnapshotStore(run, warning -> {});
        journal = every == 0
                ? JournalWriter.create(run, JournalWriter.BATCHED)
                : JournalWriter.open(run, null, SMALL, 0, warning -> {});
    }

    void onPrepared(Sequencer engine) {
        journal.flush();
        sequencer = engine;
        state = every == 0 ? null : ObjectGraph.of(engine.processor(), engine.runningDigest());
    }

    void afterData() {
        if (state != null && bars % (2 * every) == 0) {
            takeSnapshot();
            requireNonNull(sequencer).warn("a note of the runner's");
        }
    }

    @Override
    public void append(Event event) {
        bars += event.type() == BarDecoder.TEMPLATE_ID ? 1 : 0;
        if (state != null && event.type() == IntervalEndedDecoder.TEMPLATE_ID && bars % (2 * every) == every) {
            takeSnapshot();
        }
        journal.append(event);
    }

    @Override
    public void close() {
        journal.close();
    }

    private void takeSnapshot() {
        final ProcessorView view = requireNonNull(sequencer).processor().view();
        final long lastOrder = view.ledger().orders().lastId();
        try {
            store.write(new Snapshot(
                    journal.mark(),
                    view.clock().now(),
                    lastOrder,
                    requireNonNull(state).save()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        while (journal.housekeep(0)) {
            // Prepares the next segment, and compresses those that are closed.
        }
    }
}

package io.reprise.replay;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Fill;
import io.reprise.api.Instrument;
import io.reprise.api.Series;
import io.reprise.api.Strategy;
import io.reprise.core.spi.event.JournalMark;
import io.reprise.data.MarketData;
import io.reprise.journal.spi.JournalPruner;
import io.reprise.journal.spi.Snapshot;
import io.reprise.journal.spi.SnapshotStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A run of many segments with 11 snapshots, one to every 50 bars, and ways to spoil it. */
record SnapshotRun(Path folder, String digest, List<Long> snapshots) {
    /** Each order depends on a field. It fills or is cancelled, and some fills are logged at the next order's instant. */
    @SuppressWarnings("NullAway.Init")
    public static class Counting extends Strategy {
        private Instrument share;
        private Series mean;
        private int tally;

        @Override
        protected void onPrepare() {
            share = instrument(0);
            mean = share.close().ema(arg("period", 10));
            plot("mean", mean);
        }

        @Override
        protected void onNext() {
            tally += 1 + random().nextInt(3);
            if (count() == 20) {
                plot("once", 42);
            }
            if (count() % 25 == 24) {
                share.buy(1 + tally % 1000);
            } else if (count() % 25 == 0) {
                share.toSell(1 + tally % 1000).limit(Math.ceil(mean.now() * 3)).send();
            } else if (count() % 25 == 3) {
                cancelAll();
            }
        }

        @Override
        protected void onTransaction(Fill fill) {
            log("holding " + share.position());
        }
    }

    static SnapshotRun in(Path folder) {
        final SimulatedRun.Result result = new SimulatedRun(
                        StrategyCode.of(Counting.class), folder, MarketData.synthetic(1, 600))
                .config("{\"account\": {\"cash\": 100000000}}")
                .snapshotEvery(50)
                .run();
        return new SnapshotRun(
                folder, result.digest(), List.copyOf(new SnapshotStore(folder, warning -> {}).sequences()));
    }

    SnapshotRun copyTo(Path other) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.toList()) {
                Files.copy(file, other.resolve(folder.relativize(file)));
            }
        }
        return new SnapshotRun(other, digest, snapshots);
    }

    Replay replay() {
        return Replay.of(folder);
    }

    long at(int index) {
        return snapshots.get(index);
    }

    Snapshot read(int index) {
        return requireNonNull(store().read(at(index)));
    }

    Path file(int index) {
        return store().fileOf(at(index));
    }

    SnapshotStore store() {
        return new SnapshotStore(folder, warning -> {});
    }

    void damage(int index) throws IOException {
        flipMiddleOf(file(index));
    }

    /** Leaves it intact and in its place, with another state. */
    void replaceState(int index, byte[] state) throws IOException {
        final Snapshot own = read(index);
        store().write(new Snapshot(own.mark(), own.time(), own.lastOrder(), state));
    }

    void changeHistory(int index) throws IOException {
        final Snapshot own = read(index);
        final JournalMark other = new JournalMark(own.sequence(), own.mark().hash() + 1);
        store().write(new Snapshot(other, own.time(), own.lastOrder(), own.state()));
    }

    /** Makes this snapshot the oldest. */
    SnapshotRun pruneTo(int index) {
        JournalPruner.prune(folder, at(index) + 1, Long.MAX_VALUE);
        store().delete(snapshots.subList(0, index));
        return this;
    }

    static void flipMiddleOf(Path file) throws IOException {
        final byte[] bytes = Files.readAllBytes(file);
        bytes[bytes.length / 2] ^= 0x10;
        Files.delete(file);
        Files.write(file, bytes);
    }
}

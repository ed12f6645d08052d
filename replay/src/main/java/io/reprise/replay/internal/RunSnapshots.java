package io.reprise.replay.internal;

import io.reprise.core.spi.event.JournalMark;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.Snapshot;
import io.reprise.journal.spi.SnapshotStore;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds snapshots among those that a run had when this was made, and remembers what was wrong with any that it tried. */
public final class RunSnapshots {
    static final String OTHER_HISTORY = "it was taken of another history than this journal's";

    /** To find that a snapshot is of another history takes a segment's reading, so a search that has a choice gives up. */
    private static final int MAX_OF_OTHER_HISTORY = 16;

    private static final int MAX_WARNINGS = 3;

    private final List<String> warnings = new ArrayList<>();
    private final NavigableMap<Long, String> faults = new TreeMap<>();
    private final Path run;
    private final SnapshotStore store;
    private final NavigableSet<Long> sequences;
    private final long prunedThrough;

    public RunSnapshots(Path run, JournalReader journal) {
        this.run = run;
        final JournalMark gapEnd = journal.prunedThrough();
        prunedThrough = gapEnd == null ? 0 : gapEnd.sequence();
        store = new SnapshotStore(run, warnings::add);
        sequences = store.sequences().tailSet(prunedThrough, true);
    }

    public boolean isEmpty() {
        return sequences.isEmpty();
    }

    public boolean isPruned() {
        return prunedThrough > 0;
    }

    /** The last record that has been pruned, or 0. */
    public long prunedThrough() {
        return prunedThrough;
    }

    /** How many have been found wanting. */
    public int faultCount() {
        return faults.size();
    }

    /** A line for each that has been found wanting, or one line for many. */
    public List<String> warnings() {
        final List<String> all = new ArrayList<>(warnings);
        if (faults.size() <= MAX_WARNINGS) {
            all.addAll(faults.values());
        } else {
            all.add(faults.size() + " snapshots, from record " + faults.firstKey() + " to " + faults.lastKey()
                    + ", cannot be used; for one, " + faults.firstEntry().getValue());
        }
        return all;
    }

    /** Moves a journal on to the last usable snapshot from before an order was made, and gives that; or null. */
    public @Nullable Snapshot skipToLastBeforeOrder(long order, JournalReader journal) {
        final List<Long> all = List.copyOf(sequences);
        long last = 0;
        for (int low = 0, high = all.size(); low < high; ) {
            final int middle = (low + high) >>> 1;
            int at = middle;
            Snapshot probe = null;
            while (probe == null && at < high) {
                probe = read(all.get(at++));
            }
            if (probe != null && probe.lastOrder() < order) {
                last = probe.sequence();
                low = at;
            } else {
                high = middle;
            }
        }
        return skipToLast(last, snapshot -> snapshot.lastOrder() < order, journal);
    }

    /** The last usable one within a position, or null. */
    @Nullable
    Snapshot lastWithin(JournalPosition position) {
        try (JournalReader journal = JournalReader.open(run)) {
            return skipToLast(position.sequence(), position::includes, journal);
        }
    }

    /** The first usable one of those before a record, or null. */
    @Nullable
    Snapshot oldestBefore(long sequence) {
        try (JournalReader journal = JournalReader.open(run)) {
            return skipToFirst(between(0, sequence - 1), snapshot -> true, Integer.MAX_VALUE, journal);
        }
    }

    /** The sequence numbers in a range, with both its ends. */
    NavigableSet<Long> between(long first, long last) {
        final long from = Math.max(first, prunedThrough);
        return sequences.subSet(from, true, Math.max(from, last), last >= from);
    }

    /** Null if it has been found wanting, now or before, or has been pruned meanwhile. */
    @Nullable
    Snapshot read(long sequence) {
        return faults.containsKey(sequence)
                ? null
                : new SnapshotStore(run, fault -> faults.put(sequence, fault)).read(sequence);
    }

    void reject(long sequence, @Nullable String reason) {
        faults.put(sequence, "the snapshot " + store.fileOf(sequence) + " is passed over: " + reason);
    }

    private @Nullable Snapshot skipToLast(long upTo, Predicate<Snapshot> wanted, JournalReader journal) {
        return skipToFirst(between(0, upTo).descendingSet(), wanted, MAX_OF_OTHER_HISTORY, journal);
    }

    private @Nullable Snapshot skipToFirst(
            Collection<Long> candidates, Predicate<Snapshot> wanted, int attempts, JournalReader journal) {
        int left = attempts;
        for (long sequence : candidates) {
            final Snapshot snapshot = read(sequence);
            if (snapshot != null && wanted.test(snapshot)) {
                if (journal.skipTo(snapshot.mark())) {
                    return snapshot;
                }
                reject(sequence, OTHER_HISTORY);
                if (--left == 0) {
                    break;
                }
            }
        }
        return null;
    }
}

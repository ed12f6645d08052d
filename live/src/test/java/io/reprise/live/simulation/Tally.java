package io.reprise.live.simulation;

import java.util.Locale;

/** Counts what happened in some seeds. One thread uses it. */
final class Tally {
    private final long[] counts = new long[Count.values().length];
    private final long[][] strikes = new long[StorageStep.values().length][StorageFault.values().length];

    enum Count {
        SEEDS,
        RECORDS,
        ORDERS,
        FILLS,
        KILLS,
        POWER_CUTS,
        TAILS_LOST,
        SUSPENSIONS,
        SUSPENSIONS_FOR_SPACE,
        FAILURES_FOR_SPACE,
        SNAPSHOTS,
        RECOVERIES_FROM_SNAPSHOTS,
        PRUNED_RUNS,
        TAKE_OVERS,
        RUNS_BEHIND_THE_VENUE
    }

    void add(Count count) {
        add(count, 1);
    }

    void add(Count count, long amount) {
        counts[count.ordinal()] += amount;
    }

    /** Counts a fault against each step that the calling thread is in. */
    void strike(StorageFault fault) {
        StorageStep.current().forEach(step -> strikes[step.ordinal()][fault.ordinal()]++);
    }

    void add(Tally other) {
        for (Count count : Count.values()) {
            add(count, other.of(count));
        }
        for (StorageStep step : StorageStep.values()) {
            for (StorageFault fault : StorageFault.values()) {
                strikes[step.ordinal()][fault.ordinal()] += other.of(step, fault);
            }
        }
    }

    long of(Count count) {
        return counts[count.ordinal()];
    }

    long of(StorageStep step, StorageFault fault) {
        return strikes[step.ordinal()][fault.ordinal()];
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        for (Count count : Count.values()) {
            text.append(String.format(Locale.ROOT, "%,12d %s%n", of(count), words(count)));
        }
        for (StorageFault fault : StorageFault.values()) {
            text.append(String.format(Locale.ROOT, "%12s", words(fault)));
        }
        for (StorageStep step : StorageStep.values()) {
            text.append(System.lineSeparator());
            for (StorageFault fault : StorageFault.values()) {
                text.append(String.format(Locale.ROOT, "%,12d", of(step, fault)));
            }
            text.append(" during ").append(words(step));
        }
        return text.toString();
    }

    private static String words(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}

package io.reprise.live.simulation;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Counts what happened in some seeds. One thread uses it. */
final class Tally {
    private final Map<Count, Long> counts = new EnumMap<>(Count.class);
    private final Map<Strike, Long> strikes = new HashMap<>();

    private record Strike(StorageStep step, StorageFault fault) {}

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
        RUNS_BEHIND_THE_VENUE,
        /** This and the rest count what happens at flawed venues. */
        RUNS_WITH_TWO_VENUES,
        SOUND_VENUES,
        SHARED_ACCOUNTS,
        MESSAGES_DROPPED,
        ORDERS_FORGOTTEN,
        CANCELS_IGNORED,
        IDS_REUSED,
        OTHERS_TRADES,
        FILLS_DURING_RECONCILIATION,
        VENUES_DOWN_AT_REST,
        INSTRUMENTS_STOPPED,
        CANCELS_REPEATED;

        boolean isOfFlawedVenues() {
            return compareTo(RUNS_WITH_TWO_VENUES) >= 0;
        }
    }

    void add(Count count) {
        add(count, 1);
    }

    void add(Count count, long amount) {
        counts.merge(count, amount, Long::sum);
    }

    /** Counts a fault against each step that the calling thread is in. */
    void strike(StorageFault fault) {
        StorageStep.current().forEach(step -> strikes.merge(new Strike(step, fault), 1L, Long::sum));
    }

    void add(Tally other) {
        other.counts.forEach(this::add);
        other.strikes.forEach((strike, amount) -> strikes.merge(strike, amount, Long::sum));
    }

    long of(Count count) {
        return counts.getOrDefault(count, 0L);
    }

    long of(StorageStep step, StorageFault fault) {
        return strikes.getOrDefault(new Strike(step, fault), 0L);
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

package io.reprise.live.internal.venue;

import static java.util.Objects.requireNonNull;

import io.reprise.api.TradingStatus;
import io.reprise.live.internal.engine.RunState;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Decides which of the differences that rounds of reconciliation see are real. A fill in flight looks like one, so a
 * difference counts only when three rounds running have seen it with no fill between them. An instrument that is too busy
 * for that has its new orders held back until it is quiet.
 */
final class Differences {
    private static final int ROUNDS_TO_CONFIRM = 3;

    /** One round's agreement may be a fill in flight that hides a confirmed difference. */
    private static final int ROUNDS_TO_CLEAR = 2;

    /** By the run's stream. */
    private final Map<Integer, Difference> seen = new TreeMap<>();

    private final RunState run;
    private final PlatformLink link;
    private final Alarms alarms;

    private static final class Difference {
        private String text = "";
        private int rounds;

        /** How many rounds running have seen this text, with no fill since the first. */
        private int alike;

        private int agreeing;
        private boolean held;
        private boolean confirmed;
    }

    Differences(RunState run, PlatformLink link, Alarms alarms) {
        this.run = run;
        this.link = link;
        this.alarms = alarms;
    }

    /** {@link TradingStatus#TRADING} unless a difference stops the instrument. */
    TradingStatus statusOf(int stream) {
        final Difference difference = seen.isEmpty() ? null : seen.get(stream);
        if (difference == null || !difference.held) {
            return TradingStatus.TRADING;
        }
        return difference.confirmed ? TradingStatus.POSITIONS_DIFFER : TradingStatus.RECONCILING;
    }

    boolean any(TradingStatus status) {
        return !seen.isEmpty() && seen.keySet().stream().anyMatch(stream -> statusOf(stream) == status);
    }

    boolean isEmpty() {
        return seen.isEmpty();
    }

    /** Whether every difference that was seen has been confirmed, as it now stands. */
    boolean isSettled() {
        return seen.values().stream().allMatch(difference -> difference.alike >= ROUNDS_TO_CONFIRM);
    }

    /** Whether the latest round was the first to see this instrument's difference as it is, so that fills may explain it. */
    boolean isNew(int stream) {
        final Difference difference = seen.get(stream);
        return difference != null && difference.alike <= 1;
    }

    /** How many rounds have seen the least settled difference as it is; at least 1. */
    int leastAlike() {
        return Math.max(
                1,
                seen.values().stream()
                        .mapToInt(difference -> difference.alike)
                        .min()
                        .orElse(1));
    }

    void onFill(int stream) {
        final Difference difference = seen.isEmpty() ? null : seen.get(stream);
        if (difference != null) {
            difference.alike = 0;
        }
    }

    /**
     * Takes what a round saw. {@link #announce} follows, once the statuses have been journaled.
     *
     * @param first whether nothing has been traded since the connection was made, so that there is no harm in waiting
     */
    void onRound(Map<Integer, String> texts, boolean first) {
        for (int stream : List.copyOf(seen.keySet())) {
            final Difference difference = requireNonNull(seen.get(stream));
            if (!texts.containsKey(stream)) {
                difference.alike = 0;
                if (!difference.confirmed || ++difference.agreeing >= ROUNDS_TO_CLEAR) {
                    remove(stream);
                }
            }
        }
        texts.forEach((stream, text) -> {
            final Difference difference = seen.computeIfAbsent(stream, key -> new Difference());
            difference.alike = text.equals(difference.text) ? difference.alike + 1 : 1;
            difference.text = text;
            difference.agreeing = 0;
            difference.held |= ++difference.rounds >= ROUNDS_TO_CONFIRM || first;
            difference.confirmed |= difference.alike >= ROUNDS_TO_CONFIRM;
        });
    }

    void announce() {
        confirmed()
                .forEach(
                        (stream, text) -> alarms.raise(
                                Alarms.Kind.POSITIONS_DIFFER,
                                link.index,
                                stream.toString(),
                                link.label(
                                        run.hasStopped()
                                                ? "the run ends, and the positions differ: " + text
                                                        + "; look at the account"
                                                : "not trading "
                                                        + run.streams()
                                                                .get(stream)
                                                                .symbol() + ", because the positions differ: " + text
                                                        + "; mend the account, or take the venue's word with `reconcile --accept`")));
    }

    /** By the run's stream: the differences that have been confirmed as they now stand. */
    Map<Integer, String> confirmed() {
        final Map<Integer, String> texts = new TreeMap<>();
        seen.forEach((stream, difference) -> {
            if (difference.alike >= ROUNDS_TO_CONFIRM) {
                texts.put(stream, difference.text);
            }
        });
        return texts;
    }

    /** What was last seen of each difference that stops its instrument, though a fill may have changed it since. */
    Stream<String> standing() {
        return seen.values().stream().filter(difference -> difference.confirmed).map(difference -> difference.text);
    }

    void remove(int stream) {
        seen.remove(stream);
        alarms.clear(Alarms.Kind.POSITIONS_DIFFER, link.index, Integer.toString(stream));
    }
}

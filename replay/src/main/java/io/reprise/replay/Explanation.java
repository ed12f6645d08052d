package io.reprise.replay;

import io.reprise.api.Json;
import io.reprise.replay.internal.JsonBuilder;
import io.reprise.replay.internal.text.ExplanationText;

/** Why one order was sent, and what became of it. {@link Replay#explain} makes it. */
public final class Explanation {
    private final Json history;
    private final ReplayResult replay;

    Explanation(Json history, ReplayResult replay) {
        this.history = history;
        this.replay = replay;
    }

    /** The replay that found it. If that diverged before the order, the explanation has only what the journal holds. */
    public ReplayResult replay() {
        return replay;
    }

    /**
     * The {@code order}, whether it was {@code reduceOnly}, and its last {@code status}; its {@code cause} and the instrument's latest {@code data}; the
     * {@code handler}, {@code source}, {@code stack}, {@code log} and {@code state} when it was sent; the {@code risk}
     * verdict; and the later requests and {@code reports}, each with its {@code delayNanos}. If the end of a
     * long run was not searched for late reports, {@code searchedThrough} is the last record that was.
     */
    public Json toJson() {
        return replay.isIdentical()
                ? history
                : JsonBuilder.of(history)
                        .put("divergence", replay.toJson().get("divergence"))
                        .toJson();
    }

    /** The explanation for a person, on several lines. */
    @Override
    public String toString() {
        return ExplanationText.of(toJson());
    }
}

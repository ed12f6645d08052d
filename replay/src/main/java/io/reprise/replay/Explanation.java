package io.reprise.replay;

import io.reprise.api.Json;
import io.reprise.replay.internal.JsonBuilder;
import io.reprise.replay.internal.text.StoryText;

/** The story of one order. {@link Replay#explain} finds it. */
public final class Explanation {
    private final Json story;
    private final ReplayResult replay;

    Explanation(Json story, ReplayResult replay) {
        this.story = story;
        this.replay = replay;
    }

    /** The replay that found it. If that diverged before the order, the story has only what the journal holds. */
    public ReplayResult replay() {
        return replay;
    }

    /**
     * The {@code order} and its last {@code status}; its {@code cause} and the instrument's latest {@code data}; the
     * {@code handler}, {@code source}, {@code stack}, {@code log} and {@code state} when it was sent; the {@code risk}
     * verdict; and the later requests and {@code reports}, each with its {@code delayNanos}.
     */
    public Json toJson() {
        return replay.isIdentical()
                ? story
                : JsonBuilder.of(story)
                        .put("divergence", replay.toJson().get("divergence"))
                        .toJson();
    }

    /** The story for a person, on several lines. */
    @Override
    public String toString() {
        return StoryText.of(toJson());
    }
}

package io.reprise.live.internal.engine;

import io.reprise.live.Platform;
import io.reprise.live.internal.venue.Platforms;
import java.util.function.Consumer;
import org.agrona.concurrent.EpochNanoClock;
import org.agrona.concurrent.NanoClock;

/**
 * Everything outside the process that a live engine uses, so that a test can simulate it.
 *
 * @param wall nanoseconds since the epoch, which may step back
 * @param ticks monotonic nanoseconds, for time-outs
 * @param warnings takes lines for the operator
 */
public record LiveEnvironment(
        RunJournal journal, Platforms platforms, EpochNanoClock wall, NanoClock ticks, Consumer<String> warnings) {
    /** Of a run with one platform. */
    public LiveEnvironment(
            RunJournal journal, Platform platform, EpochNanoClock wall, NanoClock ticks, Consumer<String> warnings) {
        this(journal, Platforms.of(platform), wall, ticks, warnings);
    }
}

package io.reprise.live.internal.engine;

import io.reprise.live.Platform;
import java.util.function.Consumer;
import org.agrona.concurrent.EpochNanoClock;
import org.agrona.concurrent.NanoClock;

/**
 * All that the engine has from the world, so that a simulation can supply it.
 *
 * @param wall nanoseconds since the epoch, which may step back
 * @param ticks nanoseconds that never step back, for time-outs
 * @param warnings takes lines for whoever runs it
 */
public record LiveEnvironment(
        RunJournal journal, Platform platform, EpochNanoClock wall, NanoClock ticks, Consumer<String> warnings) {}

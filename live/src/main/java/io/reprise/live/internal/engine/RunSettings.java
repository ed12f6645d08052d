package io.reprise.live.internal.engine;

import io.reprise.api.Json;
import io.reprise.core.spi.config.Config;
import io.reprise.replay.StrategyCode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a new run is to be. A recovered one takes only the code from here, and the rest from its journal.
 *
 * @param symbols empty for all that the platform offers
 * @param backfill in nanoseconds
 * @param adopt whether it may open with the venue's positions, and an earlier run's orders
 */
public record RunSettings(
        String id,
        StrategyCode code,
        Json arguments,
        Config config,
        long seed,
        List<String> symbols,
        boolean paper,
        long backfill,
        boolean adopt,
        @Nullable Inheritance inheritance) {
    /** Of a run that takes over no other. */
    public RunSettings(
            String id,
            StrategyCode code,
            Json arguments,
            Config config,
            long seed,
            List<String> symbols,
            boolean paper,
            long backfill,
            boolean adopt) {
        this(id, code, arguments, config, seed, symbols, paper, backfill, adopt, null);
    }

    /** The same, for a run that takes over another. It has that one's id, and its history from that one's journal. */
    public RunSettings inheriting(Inheritance from) {
        return new RunSettings(from.old().id(), code, arguments, config, seed, symbols, paper, 0, false, from);
    }
}

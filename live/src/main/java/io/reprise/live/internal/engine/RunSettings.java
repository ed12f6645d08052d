package io.reprise.live.internal.engine;

import io.reprise.api.Json;
import io.reprise.core.spi.config.Config;
import io.reprise.replay.StrategyCode;
import java.util.List;

/**
 * What a new run is to be. A recovered one takes only the code from here, and the rest from its journal.
 *
 * @param symbols empty for all that the platform offers
 * @param backfill in nanoseconds
 * @param adopt whether it may open with the venue's positions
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
        boolean adopt) {}

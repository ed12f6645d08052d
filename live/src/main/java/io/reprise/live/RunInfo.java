package io.reprise.live;

import java.time.Duration;
import java.util.Map;

/**
 * The run that a platform serves.
 *
 * @param id ten digits and capital letters, unique to the run and the same after every recovery. A run that takes
 *     over another has that one's id and checkpoints, and goes on with its order ids. So with an order's id and a request's
 *     number it makes a name that no other request has
 * @param dataOnly whether this is paper trading, in which no order or inquiry comes and the account is not asked for
 * @param backfill how much history the run wants before it goes live
 * @param checkpoints by key, the latest {@link Feed#checkpoint} that the journal holds; empty for a new run
 */
public record RunInfo(String id, boolean dataOnly, Duration backfill, Map<Integer, Long> checkpoints) {
    public RunInfo {
        checkpoints = Map.copyOf(checkpoints);
    }
}

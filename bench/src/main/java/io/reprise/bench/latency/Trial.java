package io.reprise.bench.latency;

import io.reprise.core.spi.event.Source;
import io.reprise.live.spi.ScratchRun;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/**
 * One strategy on one schedule, which can be run again and again.
 *
 * @param recorded null for synthetic quotes
 */
record Trial(
        String strategy,
        Supplier<ScratchRun> runs,
        SendSchedule schedule,
        @Nullable Source recorded,
        Consumer<String> warnings) {
    void run(LatencyRun measurement, IdleStrategy idle) {
        System.gc();
        InProcessDriver.run(measurement, recorded, idle, warnings);
        measurement.requireWhole(strategy);
    }
}

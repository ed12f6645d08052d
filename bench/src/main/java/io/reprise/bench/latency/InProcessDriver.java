package io.reprise.bench.latency;

import io.reprise.bench.SyntheticQuotes;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Feed;
import io.reprise.live.Platform;
import io.reprise.live.spi.EchoPlatform;
import java.time.Instant;
import java.util.function.Consumer;
import org.agrona.concurrent.BusySpinIdleStrategy;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/** Tick to order within the process: from a platform's call with a quote, to the engine's call with an order. */
final class InProcessDriver {
    private InProcessDriver() {}

    static void run(LatencyRun latency, @Nullable Source recorded, Consumer<String> warnings) {
        run(latency, recorded, new BusySpinIdleStrategy(), warnings);
    }

    /** @param recorded null for synthetic quotes, whose encoding is then timed too, as it is for a user's platform */
    static void run(LatencyRun latency, @Nullable Source recorded, IdleStrategy idle, Consumer<String> warnings) {
        final SendSchedule schedule = latency.schedule;
        final Platform echo = recorded == null
                ? new EchoPlatform(
                        latency.run, new SyntheticQuotes(0).streams(), (feed, encoded) -> playSynthetic(latency, feed))
                : new EchoPlatform(
                        latency.run, recorded.streams(), (feed, encoded) -> playRecorded(latency, recorded, encoded));
        final TimingPlatform timed = new TimingPlatform(latency.run, echo, (cause, taken, handed) -> {
            latency.recordService(cause, handed - taken);
            latency.recordTotal(cause, handed - schedule.intended(cause));
        });
        latency.run.run(timed, idle, () -> false, warnings);
    }

    private static void playSynthetic(LatencyRun latency, Feed feed) {
        final SendSchedule schedule = latency.schedule;
        final SyntheticQuotes.Walk walk = new SyntheticQuotes.Walk();
        final long epoch = Times.nanos(Instant.now());
        schedule.startAt(System.nanoTime());
        for (long index = 0; shouldSend(schedule, index); index++) {
            final long cents = walk.next();
            latency.beforeEvent(index);
            schedule.await(index);
            feed.quote(0, epoch + index * schedule.period, cents / 100.0, (cents + 1) / 100.0, 100, 100);
        }
        latency.afterLastEvent();
    }

    private static void playRecorded(LatencyRun latency, Source recorded, EventLog encoded) {
        final SendSchedule schedule = latency.schedule;
        try (Cursor records = recorded.open(Times.EARLIEST)) {
            Event record = records.next();
            schedule.startAt(System.nanoTime());
            for (long index = 0; record != null && shouldSend(schedule, index); index++) {
                latency.beforeEvent(index);
                schedule.await(index);
                encoded.append(record);
                record = records.next();
            }
            latency.afterLastEvent();
        }
    }

    private static boolean shouldSend(SendSchedule schedule, long index) {
        return index < schedule.count && !Thread.currentThread().isInterrupted();
    }
}

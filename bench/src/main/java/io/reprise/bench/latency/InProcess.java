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
import org.jspecify.annotations.Nullable;

/** Tick to order within the process: from a platform's call with a quote, to the engine's call with an order. */
final class InProcess {
    private InProcess() {}

    /** @param recorded null for synthetic quotes, which are encoded on the clock as a user's platform would have them */
    static void run(Trial trial, @Nullable Source recorded, Consumer<String> warnings) {
        final Timetable timetable = trial.timetable;
        final Platform echo = recorded == null
                ? new EchoPlatform(trial.run, new SyntheticQuotes(0).streams(), (feed, encoded) -> invent(trial, feed))
                : new EchoPlatform(trial.run, recorded.streams(), (feed, encoded) -> play(trial, recorded, encoded));
        final Stopwatch timed = new Stopwatch(trial.run, echo, (cause, taken, handed) -> {
            trial.recordService(cause, handed - taken);
            trial.recordTotal(cause, handed - timetable.intended(cause));
        });
        trial.run.run(timed, new BusySpinIdleStrategy(), () -> false, warnings);
    }

    private static void invent(Trial trial, Feed feed) {
        final Timetable timetable = trial.timetable;
        final SyntheticQuotes.Walk walk = new SyntheticQuotes.Walk();
        final long epoch = Times.nanos(Instant.now());
        timetable.startAt(System.nanoTime());
        for (long index = 0;
                index < timetable.count() && !Thread.currentThread().isInterrupted();
                index++) {
            final long cents = walk.next();
            trial.beforeEvent(index);
            timetable.await(index);
            feed.quote(0, epoch + index * timetable.period(), cents / 100.0, (cents + 1) / 100.0, 100, 100);
        }
    }

    private static void play(Trial trial, Source recorded, EventLog encoded) {
        final Timetable timetable = trial.timetable;
        try (Cursor records = recorded.open(Times.DAWN)) {
            Event record = records.next();
            timetable.startAt(System.nanoTime());
            for (long index = 0;
                    record != null
                            && index < timetable.count()
                            && !Thread.currentThread().isInterrupted();
                    index++) {
                trial.beforeEvent(index);
                timetable.await(index);
                encoded.append(record);
                record = records.next();
            }
        }
    }
}

package io.reprise.backtest.internal;

import io.reprise.api.EndType;
import io.reprise.core.spi.engine.Ring;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import java.util.function.DoubleConsumer;
import org.agrona.concurrent.SleepingIdleStrategy;
import org.jspecify.annotations.Nullable;

/** The thread that reads a backtest's input and publishes it to the ring. Its last record is always a stop. */
final class InputReader implements AutoCloseable {
    private static final int RECORDS_BETWEEN_PROGRESS = 1 << 14;

    /** A full ring holds milliseconds of work, so sleeping costs nothing, and leaves the core to the engine. */
    private static final long SLEEP_NANOS = 1_000_000;

    private final Ring ring;
    private final Thread thread;
    private volatile @Nullable Throwable failure;

    /** Starts reading. It closes the cursor when it is done. */
    InputReader(Cursor input, Ring ring, DoubleConsumer progress) {
        this.ring = ring;
        thread = new Thread(
                () -> read(input, ring.producer(new SleepingIdleStrategy(SLEEP_NANOS)), progress), "reprise-reader");
        thread.setDaemon(true);
        thread.start();
    }

    /** What stopped the reading, if anything did. */
    @Nullable
    Throwable failure() {
        return failure;
    }

    @Override
    public void close() {
        ring.close();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void read(Cursor input, Ring.Producer producer, DoubleConsumer progress) {
        try (input) {
            long records = 0;
            for (Event event = input.next(); event != null && producer.add(event); event = input.next()) {
                if (++records % RECORDS_BETWEEN_PROGRESS == 0) {
                    progress.accept(input.progress());
                }
            }
        } catch (Throwable fault) {
            failure = fault;
            producer.add(ControlEvents.stop(EndType.ERROR));
        } finally {
            producer.flush();
        }
    }
}

package io.reprise.backtest.spi;

import java.util.Iterator;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Runs a sweep's tasks, on threads or on a cluster. */
public interface SweepWorkers extends AutoCloseable {
    /** Starts workers for a job. */
    interface Factory {
        SweepWorkers start(SweepJob job, Consumer<String> warnings);
    }

    /**
     * Hands over the {@link SweepJob#row} of each task, in order and on the calling thread, until there are no more or it is
     * told to stop. It takes only a bounded number of tasks ahead.
     */
    void run(Iterator<SweepTask> tasks, Consumer<String> rows, BooleanSupplier stop);

    @Override
    void close();
}

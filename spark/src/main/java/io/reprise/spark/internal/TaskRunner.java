package io.reprise.spark.internal;

import io.reprise.backtest.spi.SweepJob;
import io.reprise.backtest.spi.SweepTask;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.SparkFiles;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.Function;

/**
 * Runs a task on a Spark executor, and gives its row.
 *
 * @param file the name under which Spark has fetched the job
 */
record TaskRunner(String file) implements Function<SweepTask, String> {
    /** The latest job, which all the executor's threads share. */
    private static final Map<String, SweepJob> LOADED = new HashMap<>();

    @Override
    public String call(SweepTask task) throws IOException {
        return job().row(task, TaskContext.get()::isInterrupted);
    }

    private SweepJob job() throws IOException {
        synchronized (LOADED) {
            SweepJob job = LOADED.get(file);
            if (job == null) {
                LOADED.clear();
                job = SweepJob.read(Path.of(SparkFiles.get(file)), Path.of(SparkFiles.getRootDirectory()));
                LOADED.put(file, job);
            }
            return job;
        }
    }
}

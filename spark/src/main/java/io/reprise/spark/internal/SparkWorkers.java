package io.reprise.spark.internal;

import io.reprise.backtest.spi.SweepJob;
import io.reprise.backtest.spi.SweepTask;
import io.reprise.backtest.spi.SweepWorkers;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.time.Times;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Runs a sweep from Spark's driver. Spark's file server sends each executor the job, once. Tasks then go in batches, each a Spark
 * job of a few seconds, so that little is lost to a stop and the driver holds few rows. A run is a pure function, so
 * Spark may repeat what a lost worker had.
 */
final class SparkWorkers implements SweepWorkers {
    private static final long BATCH_NANOS = 4 * Times.SECOND;
    private static final long WARN_AFTER_NANOS = 30 * Times.SECOND;
    private static final int MAX_BATCH = 20_000;
    private static final int SLICES_PER_CORE = 4;
    private static final long POLL_MILLIS = 100;

    private final String master;
    private final Consumer<String> warnings;
    private final Path file;
    private final JavaSparkContext spark;
    private boolean warned;

    SparkWorkers(SparkConf conf, SweepJob job, Consumer<String> warnings) {
        this.warnings = warnings;
        master = conf.get("spark.master");
        file = writeJobFile(job);
        try {
            spark = start(conf);
        } catch (RuntimeException e) {
            discard(file);
            throw e;
        }
    }

    @Override
    public void run(Iterator<SweepTask> tasks, Consumer<String> rows, BooleanSupplier stop) {
        long size = 0;
        while (tasks.hasNext() && !stop.getAsBoolean()) {
            final int slices = SLICES_PER_CORE * Math.max(1, attempt(spark::defaultParallelism));
            final List<SweepTask> batch = new ArrayList<>();
            while (batch.size() < Math.min(MAX_BATCH, Math.max(slices, size)) && tasks.hasNext()) {
                batch.add(tasks.next());
            }
            final long began = System.nanoTime();
            await(
                            attempt(() -> spark.parallelize(batch, Math.min(slices, batch.size()))
                                    .map(new TaskRunner(String.valueOf(file.getFileName())))
                                    .collectAsync()),
                            stop)
                    .forEach(rows);
            size = Math.min(8L * batch.size(), batch.size() * BATCH_NANOS / Math.max(1, System.nanoTime() - began));
        }
    }

    @Override
    public void close() {
        // Spark cannot stop on a thread that has been interrupted.
        final boolean interrupted = Thread.interrupted();
        try {
            spark.close();
        } finally {
            discard(file);
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private JavaSparkContext start(SparkConf conf) {
        final JavaSparkContext context = attempt(() -> new JavaSparkContext(conf));
        try {
            return attempt(() -> {
                // A jar that spark-submit was given is on its way already.
                if (!context.isLocal() && !Boolean.getBoolean("SPARK_SUBMIT")) {
                    Arrays.stream(JavaSparkContext.jarOfClass(SparkWorkers.class))
                            .forEach(context::addJar);
                }
                context.addFile(file.toUri().toString());
                return context;
            });
        } catch (RuntimeException e) {
            context.close();
            throw e;
        }
    }

    private List<String> await(JavaFutureAction<List<String>> batch, BooleanSupplier stop) {
        final long began = System.nanoTime();
        while (!stop.getAsBoolean()) {
            try {
                return batch.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException stillRunning) {
                warnIfNoExecutor(System.nanoTime() - began);
            } catch (ExecutionException e) {
                throw failure(e);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
        batch.cancel(true);
        return List.of();
    }

    private void warnIfNoExecutor(long waited) {
        // The driver is itself in the list.
        if (!warned
                && waited > WARN_AFTER_NANOS
                && !spark.isLocal()
                && spark.sc().statusTracker().getExecutorInfos().length <= 1) {
            warned = true;
            warnings.accept("still waiting for " + master
                    + " to grant an executor; check that it has workers with free cores and memory");
        }
    }

    /** Scala declares no exceptions, and throws checked ones all the same. */
    private <T> T attempt(Callable<T> call) {
        try {
            return call.call();
        } catch (Exception e) {
            throw failure(e);
        }
    }

    private BadInputException failure(Exception fault) {
        Throwable root = fault;
        while (root.getCause() != null && !(root instanceof BadInputException)) {
            root = root.getCause();
        }
        final String reason =
                String.valueOf(root.getMessage()).lines().findFirst().orElse("");
        return new BadInputException(
                "Spark at " + master + " failed: " + reason + "; check the cluster, and run the sweep again to go on",
                fault);
    }

    private static Path writeJobFile(SweepJob job) {
        try {
            final Path file = Files.createTempFile("reprise-" + UUID.randomUUID(), ".job");
            try {
                job.write(file);
                return file;
            } catch (IOException | RuntimeException e) {
                discard(file);
                throw e;
            }
        } catch (IOException e) {
            throw new BadInputException(
                    "cannot write the data for Spark in " + System.getProperty("java.io.tmpdir") + ": "
                            + TextFiles.describe(e),
                    e);
        }
    }

    private static void discard(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException ignored) {
            // It is in the temporary folder, and must not hide the sweep's own result.
        }
    }
}

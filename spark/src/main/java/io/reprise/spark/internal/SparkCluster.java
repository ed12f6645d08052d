package io.reprise.spark.internal;

import io.reprise.backtest.spi.SweepCluster;
import io.reprise.backtest.spi.SweepWorkers;
import io.reprise.core.BadInputException;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;

/** Settles how Spark is to be started. Whatever {@code spark-submit} or a {@code spark.*} property has set stays. */
public final class SparkCluster implements SweepCluster {
    private static final Pattern LOCAL = Pattern.compile("local(\\[(\\*|[1-9]\\d{0,3})(, ?[1-9]\\d{0,3})?])?");
    private static final Pattern REMOTE = Pattern.compile("spark://[^\\s/]+:\\d{1,5}|yarn|k8s://\\S+");
    private static final Pattern ON_LOOPBACK = Pattern.compile("spark://(127\\.0\\.0\\.1|localhost):\\d+");
    private static final String LOOPBACK = "127.0.0.1";

    /** Agrona needs this, and Spark's own options do not have it. */
    private static final String EXPORT = "--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED";

    public SparkCluster() {}

    @Override
    public SweepWorkers.Factory at(String master) {
        if (!LOCAL.matcher(master).matches() && !REMOTE.matcher(master).matches()) {
            throw new BadInputException(
                    "\"" + master + "\" is not a Spark master; write local[4], spark://HOST:7077, yarn or k8s://URL");
        }
        return (job, warnings) -> new SparkWorkers(configure(master), job, warnings);
    }

    static SparkConf configure(String master) {
        final boolean local = LOCAL.matcher(master).matches();
        final SparkConf conf = new SparkConf()
                .setMaster(master)
                .setIfMissing("spark.app.name", "reprise sweep")
                .setIfMissing("spark.ui.enabled", "false")
                .setIfMissing("spark.ui.showConsoleProgress", "false")
                // Spark would otherwise remember thousands of finished tasks, for a UI that is off.
                .setIfMissing("spark.ui.retainedJobs", "20")
                .setIfMissing("spark.ui.retainedStages", "20");
        if (local || ON_LOOPBACK.matcher(master).matches()) {
            conf.setIfMissing("spark.driver.host", LOOPBACK).setIfMissing("spark.driver.bindAddress", LOOPBACK);
        }
        if (!local) {
            final String options = "spark.executor.extraJavaOptions";
            conf.set(options, (conf.get(options, "") + " " + EXPORT + " -XX:-OmitStackTraceInFastThrow").strip());
        }
        return conf;
    }
}

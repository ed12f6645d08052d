/** Runs a sweep's tasks on Apache Spark. {@code Sweep.spark} finds it as a service, so it has no API of its own. */
@org.jspecify.annotations.NullMarked
package io.reprise.spark.internal;

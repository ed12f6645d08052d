package io.reprise.backtest;

import io.reprise.api.Json;
import io.reprise.report.Metric;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** One run of a sweep. Immutable, and not for users to implement. */
public interface SweepRow {
    /** The value of each axis, by name. */
    Json arguments();

    /** Why the run failed. One that failed has no metrics, no fills and an empty digest. */
    Optional<String> error();

    /** Empty if it is undefined. */
    OptionalDouble get(Metric metric);

    long fills();

    /** That of the same run as a backtest. */
    String digest();

    /** The {@link io.reprise.report.RunWarning#kind() kinds} of the run's warnings, each once, in alphabetical order. */
    default List<String> warningKinds() {
        return List.of();
    }
}

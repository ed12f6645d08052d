package io.reprise.report;

import io.reprise.api.Json;
import java.time.Instant;
import java.util.Optional;

/** A reason to doubt a run's result. The manual lists the kinds. Immutable, and not for users to implement. */
public interface RunWarning {
    /** Such as {@code rejected} or {@code ruin}. A later release may add kinds. */
    String kind();

    /** What happened and what to do, in whole sentences. The wording may change in any release. */
    String text();

    /** Empty unless it is about one instrument. */
    Optional<String> symbol();

    /** How often it happened. */
    long count();

    /** When it first happened. */
    Instant time();

    /** As in {@code summary.json}. */
    Json toJson();
}

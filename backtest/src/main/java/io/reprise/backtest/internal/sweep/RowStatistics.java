package io.reprise.backtest.internal.sweep;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.report.Metric;
import io.reprise.report.spi.html.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Counts a sweep's failed, profitable and warned rows in bounded memory, and words the warnings about them. */
final class RowStatistics {
    private final WarningKinds kinds = new WarningKinds();
    private long runs;
    private long failures;
    private long refusals;
    private long profitable;
    private long warned;
    private @Nullable ResultRow firstFailure;
    private @Nullable ResultRow firstWarned;

    /** The arguments that no run has read. An argument that only some runs read is not a mistake. */
    private @Nullable List<String> unread;

    void add(ResultRow row) {
        runs++;
        if (row.error().isPresent()) {
            firstFailure = failures++ == 0 ? row : firstFailure;
            refusals += row.refused() ? 1 : 0;
            return;
        }
        kinds.add(row);
        profitable += row.number(Metric.NET_PROFIT) > 0 ? 1 : 0;
        if (!row.warning().isEmpty() && warned++ == 0) {
            firstWarned = row;
        }
        unread = unread == null
                ? row.unread()
                : unread.stream().filter(row.unread()::contains).toList();
    }

    WarningKinds kinds() {
        return kinds;
    }

    long failures() {
        return failures;
    }

    long profitable() {
        return profitable;
    }

    boolean allFailed() {
        return failures == runs;
    }

    /** Fails the whole sweep if every run was refused as bad input. */
    void requireSomeAccepted() {
        if (refusals == runs && firstFailure != null) {
            throw new BadInputException("every run was refused: " + firstFailure.problem());
        }
    }

    List<String> warnings() {
        final List<String> warnings = new ArrayList<>();
        for (String name : unread == null ? List.<String>of() : unread) {
            warnings.add(
                    "the strategy never read the argument " + name + ", so it changes nothing; check its spelling");
        }
        if (firstFailure != null) {
            warnings.add(Figures.count(failures, "run") + " failed; " + example(firstFailure) + firstFailure.problem());
        }
        if (firstWarned != null) {
            warnings.add(
                    Figures.count(warned, "run") + " had a warning; " + example(firstWarned) + firstWarned.warning());
        }
        return warnings;
    }

    static String describe(Json arguments) {
        return arguments.keys().stream()
                .map(name -> name + "=" + Axis.label(arguments.get(name)))
                .collect(Collectors.joining(" "));
    }

    private static String example(ResultRow row) {
        return "with " + describe(row.arguments()) + ", ";
    }
}

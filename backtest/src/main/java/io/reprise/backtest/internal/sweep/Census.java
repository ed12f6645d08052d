package io.reprise.backtest.internal.sweep;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.report.Metric;
import io.reprise.report.spi.html.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What is worth saying of a sweep's rows as a whole, in bounded memory. */
final class Census {
    private long runs;
    private long failures;
    private long refusals;
    private long profitable;
    private long warned;
    private @Nullable Row firstFailure;
    private @Nullable Row firstWarned;

    /** The arguments that no run has read. One run may well pass over what another needs. */
    private @Nullable List<String> unread;

    void add(Row row) {
        runs++;
        if (row.error().isPresent()) {
            firstFailure = failures++ == 0 ? row : firstFailure;
            refusals += row.refused() ? 1 : 0;
            return;
        }
        profitable += row.number(Metric.NET_PROFIT) > 0 ? 1 : 0;
        if (!row.warning().isEmpty() && warned++ == 0) {
            firstWarned = row;
        }
        unread = unread == null
                ? row.unread()
                : unread.stream().filter(row.unread()::contains).toList();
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

    /** If no run could begin, the fault is the sweep's. */
    void requireSomeAccepted() {
        if (refusals == runs && firstFailure != null) {
            throw new BadInputException("every run was refused: " + firstFailure.problem());
        }
    }

    List<String> remarks() {
        final List<String> remarks = new ArrayList<>();
        for (String name : unread == null ? List.<String>of() : unread) {
            remarks.add("the strategy never read the argument " + name + ", so it changes nothing; check its spelling");
        }
        if (firstFailure != null) {
            remarks.add(Figures.count(failures, "run") + " failed; " + example(firstFailure) + firstFailure.problem());
        }
        if (firstWarned != null) {
            remarks.add(
                    Figures.count(warned, "run") + " had a warning; " + example(firstWarned) + firstWarned.warning());
        }
        return remarks;
    }

    static String describe(Json arguments) {
        return arguments.keys().stream()
                .map(name -> name + "=" + Axis.label(arguments.get(name)))
                .collect(Collectors.joining(" "));
    }

    private static String example(Row row) {
        return "with " + describe(row.arguments()) + ", ";
    }
}

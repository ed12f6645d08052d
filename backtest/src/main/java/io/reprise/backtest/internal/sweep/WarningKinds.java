package io.reprise.backtest.internal.sweep;

import io.reprise.report.spi.html.Figures;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Counts the rows that have each kind of warning. */
final class WarningKinds {
    private final Map<String, Long> rowsByKind = new TreeMap<>();
    private long warned;

    void add(ResultRow row) {
        warned += row.warningKinds().isEmpty() ? 0 : 1;
        row.warningKinds().forEach(kind -> rowsByKind.merge(kind, 1L, Long::sum));
    }

    boolean isEmpty() {
        return warned == 0;
    }

    Map<String, Long> rowsByKind() {
        return rowsByKind;
    }

    /** @param noun what a row is, such as a run */
    String describe(String noun, String file) {
        final String kinds = rowsByKind.entrySet().stream()
                .map(each ->
                        each.getKey() + " in " + Figures.fixed(each.getValue().doubleValue(), 0))
                .collect(Collectors.joining(", "));
        return "the result of " + Figures.count(warned, noun) + " is in doubt (" + kinds + "); see warningKinds in "
                + file;
    }
}

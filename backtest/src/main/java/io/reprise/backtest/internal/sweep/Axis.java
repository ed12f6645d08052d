package io.reprise.backtest.internal.sweep;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.core.BadInputException;
import io.reprise.report.spi.html.Figures;
import java.math.BigDecimal;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An argument, and the values that a sweep gives it. */
public record Axis(String name, List<Json> values) {
    private static final String NUMBER = "([-+]?(?:\\d{1,30}(?:\\.\\d{1,30})?|\\.\\d{1,30}))";
    private static final Pattern RANGE = Pattern.compile(NUMBER + " *\\.\\. *" + NUMBER + "(?: *: *" + NUMBER + ")?");
    private static final Pattern MEANT_AS_RANGE = Pattern.compile("[-+.\\d ]*\\d *\\.\\..*|\\.\\.\\d.*");

    public static Axis of(String name, List<Json> values) {
        if (name.isBlank() || values.isEmpty()) {
            throw new BadInputException("an axis needs a name and values; write --grid fast=5..50:5");
        }
        final Set<Json> seen = new HashSet<>();
        for (Json value : values) {
            if (!seen.add(value)) {
                throw wrong(name, "has the value " + value + " twice");
            }
        }
        return new Axis(name, values);
    }

    /** Values and ranges between commas. A value that is not JSON is text. */
    public static Axis parse(String name, String text) {
        final List<List<Json>> parts =
                split(text).stream().map(item -> valuesOf(name, item.strip())).toList();
        if (parts.stream().mapToLong(List::size).sum() > Grid.MAX_RUNS) {
            throw tooLong(name);
        }
        // A lone range has no duplicates to look for, and so need not be held in memory.
        return parts.size() == 1 && !name.isBlank()
                ? new Axis(name, parts.get(0))
                : of(name, parts.stream().flatMap(List::stream).toList());
    }

    /** A value as people write it: text has no quotes. */
    static String label(Json value) {
        return value.isText() ? value.asText() : value.toString();
    }

    /** The value that a label stands for, here and after {@code --arg}. */
    static Json valueOf(String label) {
        try {
            return Json.parse(label);
        } catch (JsonException notJson) {
            return Json.of(label);
        }
    }

    private static List<Json> valuesOf(String name, String item) {
        final Matcher range = RANGE.matcher(item);
        if (range.matches()) {
            return steps(name, range);
        }
        final Json value = valueOf(item);
        final boolean bare = value.isText() && value.asText().equals(item);
        if (bare
                && (item.isEmpty()
                        || "[{\"".indexOf(item.charAt(0)) >= 0
                        || MEANT_AS_RANGE.matcher(item).matches())) {
            throw wrong(name, "has \"" + item + "\", which is no value or range; write 20,30,60 or 5..50:5");
        }
        return List.of(value);
    }

    private static List<Json> steps(String name, Matcher range) {
        final BigDecimal first = new BigDecimal(range.group(1));
        final BigDecimal length = new BigDecimal(range.group(2)).subtract(first);
        final BigDecimal step = range.group(3) == null ? BigDecimal.ONE : new BigDecimal(range.group(3));
        if (step.signum() == 0 || length.signum() == -step.signum()) {
            throw wrong(name, "never gets to the end of " + range.group() + "; write FIRST..LAST:STEP, as in 5..50:5");
        }
        if (range.group(3) == null && length.stripTrailingZeros().scale() > 0) {
            throw wrong(name, "needs a step for " + range.group() + ", as in " + range.group() + ":0.1");
        }
        final BigDecimal steps = length.divideToIntegralValue(step);
        if (steps.compareTo(BigDecimal.valueOf(Grid.MAX_RUNS)) >= 0) {
            throw tooLong(name);
        }
        return new AbstractList<>() {
            @Override
            public Json get(int index) {
                return Json.of(first.add(step.multiply(BigDecimal.valueOf(Objects.checkIndex(index, size())))));
            }

            @Override
            public int size() {
                return steps.intValue() + 1;
            }
        };
    }

    /** At the commas that are outside JSON's strings and brackets. */
    private static List<String> split(String text) {
        final List<String> items = new ArrayList<>();
        boolean quoted = false;
        int depth = 0;
        int start = 0;
        for (int i = 0; i < text.length(); i++) {
            final char c = text.charAt(i);
            if (quoted) {
                quoted = c != '"';
                i += c == '\\' ? 1 : 0;
            } else if (c == ',' && depth == 0) {
                items.add(text.substring(start, i));
                start = i + 1;
            } else {
                quoted = c == '"';
                depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
            }
        }
        items.add(text.substring(start));
        return items;
    }

    private static BadInputException tooLong(String name) {
        return wrong(
                name, "has more than the limit of " + Figures.count(Grid.MAX_RUNS, "value") + "; take longer steps");
    }

    private static BadInputException wrong(String name, String problem) {
        return new BadInputException("the grid's axis " + name + " " + problem);
    }
}

package io.reprise.fix;

import io.reprise.fix.internal.message.Fields;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A message written as {@code 35=X|268=279=0,270=5;279=2,270=4}: a group's entries are split by semicolons. */
record TextFields(Map<Integer, String> values) implements Fields {
    static Fields of(String text) {
        return parse("52=20240102-15:00:00|" + text, "\\|");
    }

    private static Fields parse(String text, String separator) {
        final Map<Integer, String> values = new HashMap<>();
        for (String field : text.split(separator, -1)) {
            final String[] pair = field.strip().split("=", 2);
            values.put(Integer.valueOf(pair[0]), pair[1]);
        }
        return new TextFields(values);
    }

    @Override
    public String text(int tag) {
        final String text = values.getOrDefault(tag, "");
        return text.contains("=") ? Integer.toString(groups(tag).size()) : text;
    }

    @Override
    public List<Fields> groups(int tag) {
        final String text = values.getOrDefault(tag, "");
        return text.contains("=")
                ? Arrays.stream(text.split(";", -1))
                        .map(entry -> parse(entry, ","))
                        .toList()
                : List.of();
    }
}

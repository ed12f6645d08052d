package io.reprise.core.internal.state;

import io.reprise.api.Json;
import io.reprise.core.spi.state.StateException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Saves a JSON value as a tree and not as text, since {@link Json#of} makes some that {@link Json#parse} would refuse. */
final class SavedJson {
    private static final int MAX_DEPTH = 500;
    private static final int NULL = 0;
    private static final int FALSE = 1;
    private static final int TRUE = 2;
    private static final int NUMBER = 3;
    private static final int TEXT = 4;
    private static final int ARRAY = 5;
    private static final int OBJECT = 6;

    private SavedJson() {}

    static void write(StateWriter out, Json json) {
        out.text((String) RawFields.get(json, "path"));
        write(out, RawFields.find(json, "value"), 0);
    }

    static Json read(StateReader in) {
        final Json json = Json.of(null);
        RawFields.set(json, "path", in.text());
        RawFields.set(json, "value", read(in, 0));
        return json;
    }

    private static void write(StateWriter out, @Nullable Object tree, int depth) {
        if (depth > MAX_DEPTH) {
            throw new StateException("JSON that is nested more than " + MAX_DEPTH + " deep");
        } else if (tree instanceof Map<?, ?> members) {
            out.number(OBJECT);
            out.number(members.size());
            members.forEach((key, member) -> {
                out.text((String) key);
                write(out, member, depth + 1);
            });
        } else if (tree instanceof List<?> elements) {
            out.number(ARRAY);
            out.number(elements.size());
            elements.forEach(element -> write(out, element, depth + 1));
        } else if (tree instanceof BigDecimal number) {
            out.number(NUMBER);
            Values.writeDecimal(out, number);
        } else if (tree instanceof String text) {
            out.number(TEXT);
            out.text(text);
        } else {
            out.number(tree == null ? NULL : (Boolean) tree ? TRUE : FALSE);
        }
    }

    private static @Nullable Object read(StateReader in, int depth) {
        if (depth > MAX_DEPTH) {
            throw in.damaged();
        }
        return switch (in.integer()) {
            case NULL -> null;
            case FALSE -> false;
            case TRUE -> true;
            case NUMBER -> Values.readDecimal(in);
            case TEXT -> in.text();
            case ARRAY -> {
                final List<@Nullable Object> elements = new ArrayList<>();
                for (int left = in.count(); left > 0; left--) {
                    elements.add(read(in, depth + 1));
                }
                yield elements;
            }
            case OBJECT -> {
                final Map<String, @Nullable Object> members = new LinkedHashMap<>();
                for (int left = in.count(); left > 0; left--) {
                    members.put(in.text(), read(in, depth + 1));
                }
                yield members;
            }
            default -> throw in.damaged();
        };
    }
}

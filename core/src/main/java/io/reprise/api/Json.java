package io.reprise.api;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable JSON value: a strategy's arguments, a command, a message or an error. Numbers are exact, and an object
 * keeps the order of its keys. A read of the wrong type throws {@link JsonException}, which names the value's place.
 */
public final class Json {
    /** The longest text that {@link #parse} takes, in characters. */
    public static final int MAX_LENGTH = 500_000;

    /** The deepest nesting that {@link #parse} takes. */
    public static final int MAX_DEPTH = 32;

    /** Text that may have been meant as a number, a boolean or a null. */
    private static final Pattern SCALAR =
            Pattern.compile("\\s*([-+]?[\\d.][\\d.,]*([eE][-+]?\\d+)?|true|false|null)\\s*");

    private final @Nullable Object value;
    private final String path;
    /** Whether it stands for a key that its object lacks. A message tells that from a null. */
    private final boolean missing;

    private Json(@Nullable Object value, String path) {
        this(value, path, false);
    }

    private Json(@Nullable Object value, String path, boolean missing) {
        this.value = value;
        this.path = path;
        this.missing = missing;
    }

    /**
     * Reads JSON text.
     *
     * @throws JsonException if the text is not one JSON value, repeats a key, or passes a limit
     */
    public static Json parse(String text) {
        return new Json(JsonText.read(text), "");
    }

    /**
     * Copies maps, lists, strings, numbers, booleans and nulls. A number that is not finite becomes null, and any other
     * object its {@code toString()}. Only a sorted or linked map keeps its order; the keys of others are sorted.
     */
    public static Json of(@Nullable Object value) {
        return new Json(plain(value), "");
    }

    /** Whether this is an object with that key, and its value is not null. */
    public boolean has(String key) {
        return value instanceof Map<?, ?> map && map.get(key) != null;
    }

    /** The value of a key of this object; a JSON null if it has no such key, or is null itself. */
    public Json get(String key) {
        final Map<?, ?> map = value == null ? Collections.emptyMap() : as(Map.class, "an object");
        final Object member = map.get(key);
        return new Json(member, path.isEmpty() ? key : path + "." + key, member == null && !map.containsKey(key));
    }

    /** The keys of this object, in order; none if it is null. */
    public List<String> keys() {
        final Map<?, ?> map = value == null ? Map.of() : as(Map.class, "an object");
        return map.keySet().stream().map(String::valueOf).toList();
    }

    /** The elements of this array; none if it is null. */
    public List<Json> elements() {
        final List<?> list = value == null ? List.of() : as(List.class, "an array");
        return IntStream.range(0, list.size())
                .mapToObj(i -> new Json(list.get(i), path + "[" + i + "]"))
                .toList();
    }

    public boolean isNull() {
        return value == null;
    }

    public boolean isObject() {
        return value instanceof Map;
    }

    public boolean isArray() {
        return value instanceof List;
    }

    public boolean isText() {
        return value instanceof String;
    }

    public boolean isNumber() {
        return value instanceof BigDecimal;
    }

    public boolean isBoolean() {
        return value instanceof Boolean;
    }

    public String asText() {
        return as(String.class, "text");
    }

    public boolean asBoolean() {
        return as(Boolean.class, "true or false");
    }

    public BigDecimal asDecimal() {
        return as(BigDecimal.class, "a number");
    }

    public double asDouble() {
        return asDecimal().doubleValue();
    }

    public long asLong() {
        try {
            return as(BigDecimal.class, "a whole number").longValueExact();
        } catch (ArithmeticException e) {
            throw mustBe("a whole number");
        }
    }

    public int asInt() {
        final long whole = asLong();
        if (whole != (int) whole) {
            throw mustBe("a whole number within ±2,147,483,647");
        }
        return (int) whole;
    }

    /** An exception to throw when this value breaks a rule of the caller's, such as {@code "a positive number"}. */
    public JsonException mustBe(String rule) {
        final String text = toString();
        final String found =
                missing ? "but is missing" : "not " + (text.length() > 60 ? text.substring(0, 60) + "..." : text);

        return new JsonException((path.isEmpty() ? "the JSON value" : path) + " must be " + rule + ", " + found, 0);
    }

    /** JSON text on one line. */
    @Override
    public String toString() {
        return JsonText.write(value, false);
    }

    /** JSON text, indented. */
    public String toPrettyString() {
        return JsonText.write(value, true);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Json json && Objects.equals(value, json.value);
    }

    @Override
    public int hashCode() {
        return Objects.hashCode(value);
    }

    private <T> T as(Class<T> type, String description) {
        if (value == null || !type.isInstance(value)) {
            final JsonException wrong = mustBe(description);
            final boolean quoted =
                    value instanceof String word && SCALAR.matcher(word).matches();
            throw quoted ? new JsonException(wrong.getMessage() + ", which is text in quotes", 0) : wrong;
        }
        return type.cast(value);
    }

    private static @Nullable Object plain(@Nullable Object value) {
        if (value == null || value instanceof Boolean) {
            return value;
        }
        if (value instanceof Json json) {
            return json.value;
        }
        if (value instanceof Number number) {
            return Double.isFinite(number.doubleValue())
                    ? new BigDecimal(number.toString()).stripTrailingZeros()
                    : null;
        }
        if (value instanceof Map<?, ?> map) {
            final boolean ordered = map instanceof LinkedHashMap || map instanceof java.util.SortedMap;
            final Map<String, @Nullable Object> copy = ordered ? new LinkedHashMap<>() : new TreeMap<>();
            map.forEach((key, member) -> copy.put(String.valueOf(key), plain(member)));
            return copy;
        }
        if (value instanceof Collection<?> collection) {
            final List<@Nullable Object> copy = new ArrayList<>();
            collection.forEach(element -> copy.add(plain(element)));
            return copy;
        }
        return value.toString();
    }
}

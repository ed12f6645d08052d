package io.reprise.core.spi.config;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One object of a JSON file. It remembers the keys that are asked for, so that it can refuse any other, and the value
 * that each one took, defaults included.
 */
public final class ConfigSection {
    private final Json json;
    private final String path;
    private final List<String> known = new ArrayList<>();
    private final Map<String, Object> resolved = new LinkedHashMap<>();
    private final List<ConfigSection> children = new ArrayList<>();

    public ConfigSection(Json json) {
        this(json, "");
    }

    private ConfigSection(Json json, String path) {
        this.json = json;
        this.path = path;
    }

    public List<String> keys() {
        return json.keys();
    }

    public ConfigSection section(String key) {
        known.add(key);
        final ConfigSection child = child(json.get(key), key);
        resolved.put(key, child.resolved);
        return child;
    }

    /** The objects of an array. */
    public List<ConfigSection> sections(String key) {
        final List<ConfigSection> sections = new ArrayList<>();
        for (Json element : raw(key).elements()) {
            if (!element.isObject()) {
                throw element.mustBe("an object");
            }
            sections.add(child(element, key));
        }
        if (!sections.isEmpty()) {
            resolved.put(key, sections.stream().map(section -> section.resolved).toList());
        }
        return sections;
    }

    /** A key's value as it stands, or a JSON null. */
    public Json raw(String key) {
        known.add(key);
        if (json.has(key)) {
            resolved.put(key, json.get(key));
        }
        return json.get(key);
    }

    public @Nullable BigDecimal number(String key, Rule rule) {
        final Json value = raw(key);
        // Reading text as a number throws, with a word on its quotes.
        if (!value.isNull() && !((value.isNumber() || value.isText()) && rule.test.test(value.asDecimal()))) {
            throw value.mustBe(rule.description);
        }
        return value.isNull() ? null : value.asDecimal();
    }

    public BigDecimal number(String key, Rule rule, long fallback) {
        return or(key, number(key, rule), BigDecimal.valueOf(fallback));
    }

    /** Text that a parser turns into a value. The parser returns null, or throws, if the text is not {@code form}. */
    public <T> @Nullable T text(String key, String form, Function<String, @Nullable T> parser) {
        final Json value = raw(key);
        if (value.isNull()) {
            return null;
        }
        final T parsed;
        try {
            parsed = parser.apply(
                    value.isNumber() ? value.toString() : value.asText().strip());
        } catch (BadInputException | DateTimeException | IllegalArgumentException | ArithmeticException e) {
            throw value.mustBe(form);
        }
        if (parsed == null) {
            throw value.mustBe(form);
        }
        return parsed;
    }

    public boolean flag(String key, boolean fallback) {
        final Json value = raw(key);
        return or(key, value.isNull() ? null : value.asBoolean(), fallback);
    }

    /** The value if there is one; else the fallback, which is then recorded as the key's value. */
    public <T> T or(String key, @Nullable T value, T fallback) {
        if (value == null) {
            resolved.put(key, fallback);
            return fallback;
        }
        return value;
    }

    /** Refuses any key, here or below, that nobody asked for, and returns all the values that were used. */
    public Json finish() {
        for (String key : json.keys()) {
            if (!known.contains(key)) {
                throw new BadInputException(
                        "unknown key \"" + path + key + "\"; the keys here are " + String.join(", ", known));
            }
        }
        children.forEach(ConfigSection::finish);
        return Json.of(resolved);
    }

    private ConfigSection child(Json value, String key) {
        final ConfigSection child = new ConfigSection(value, path + key + ".");
        children.add(child);
        return child;
    }

    /** What a number must be. */
    public record Rule(String description, Predicate<BigDecimal> test) {
        private static final BigDecimal MAX = new BigDecimal("1e18");

        public static final Rule ANY =
                new Rule("a number under 10^18", value -> value.abs().compareTo(MAX) < 0);
        public static final Rule POSITIVE =
                new Rule("a positive number under 10^18", value -> value.signum() > 0 && ANY.test.test(value));
        public static final Rule NOT_NEGATIVE =
                new Rule("0, or a positive number under 10^18", value -> value.signum() >= 0 && ANY.test.test(value));
        public static final Rule SHARE = new Rule(
                "a fraction over 0 and up to 1, such as 0.05 for 5%",
                value -> value.signum() > 0 && value.compareTo(BigDecimal.ONE) <= 0);
        public static final Rule RATE = new Rule(
                "a fraction between -1 and 1, such as 0.03 for 3%",
                value -> value.abs().compareTo(BigDecimal.ONE) < 0);

        public static Rule whole(long min, long max) {
            return new Rule(
                    "a whole number from " + min + " to " + max,
                    value -> value.scale() <= 0
                            && ANY.test.test(value)
                            && value.longValue() >= min
                            && value.longValue() <= max);
        }
    }
}

package io.reprise.replay.internal.inspect;

import io.reprise.api.Condition;
import io.reprise.api.DataStream;
import io.reprise.api.Instrument;
import io.reprise.api.Series;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The series of a state, with the user's own first: those that fields hold, and the user's indicators. */
final class SeriesList {
    /** A formula ends in a call. That of a user's indicator has the user's name for it, and a period. */
    private static final Pattern LAST_CALL = Pattern.compile("([^.]*)\\(\\d+\\)$");

    private static final Set<String> BUILT_IN = Stream.of(
                    Series.class, Condition.class, Instrument.class, DataStream.class)
            .flatMap(type -> Arrays.stream(type.getMethods()))
            .map(Method::getName)
            .collect(Collectors.toSet());

    private final Map<String, @Nullable Double> declared;
    private final Map<String, @Nullable Object> held = new LinkedHashMap<>();
    private final Map<String, @Nullable Object> heldOfOtherStreams = new LinkedHashMap<>();
    private final Map<String, @Nullable Object> closes = new LinkedHashMap<>();
    private final Set<String> named = new HashSet<>();

    /** @param declared the latest values by formula, of the streams that are wanted */
    SeriesList(Map<String, @Nullable Double> declared) {
        this.declared = declared;
    }

    boolean isWanted(String formula) {
        return declared.containsKey(formula);
    }

    boolean isHeldAt(String path) {
        return held.containsKey(path) || heldOfOtherStreams.containsKey(path);
    }

    /** Adds a series that a field holds. */
    void addHeld(String path, String formula, @Nullable Object value) {
        named.add(formula);
        (isWanted(formula) ? held : heldOfOtherStreams).put(path, value);
    }

    /** Adds the close of bars that a field holds. */
    void addClose(String path, String formula, @Nullable Object value) {
        named.add(formula);
        closes.put(path, value);
    }

    /** What fields hold of the wanted streams, the user's indicators, and what fields hold of other streams. */
    Map<String, @Nullable Object> own() {
        final Map<String, @Nullable Object> own = new LinkedHashMap<>(held);
        addUnnamed(own, true);
        own.putAll(heldOfOtherStreams);
        return own;
    }

    /** The user's own, the closes, and the other declared series by their formulas. */
    Map<String, @Nullable Object> all() {
        final Map<String, @Nullable Object> all = own();
        all.putAll(closes);
        addUnnamed(all, false);
        return all;
    }

    private void addUnnamed(Map<String, @Nullable Object> series, boolean userIndicators) {
        declared.forEach((formula, value) -> {
            if (!named.contains(formula) && isUserIndicator(formula) == userIndicators) {
                series.put(formula, value == null ? null : FieldInspector.number(value));
            }
        });
    }

    private static boolean isUserIndicator(String formula) {
        final Matcher call = LAST_CALL.matcher(formula);
        return call.find() && call.start() > 0 && !BUILT_IN.contains(call.group(1));
    }
}

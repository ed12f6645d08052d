package io.reprise.replay.internal.inspect;

import static io.reprise.replay.internal.inspect.EngineClasses.isJdk;

import io.reprise.api.Bars;
import io.reprise.api.Condition;
import io.reprise.api.DataStream;
import io.reprise.api.Fill;
import io.reprise.api.Instrument;
import io.reprise.api.Json;
import io.reprise.api.Order;
import io.reprise.api.Quote;
import io.reprise.api.Series;
import io.reprise.api.Strategy;
import io.reprise.api.Ticket;
import io.reprise.api.Trade;
import io.reprise.core.RepriseException;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a strategy's fields by reflection, to a bounded size. It calls no method of the user's, not even {@code
 * toString}, so it can neither fail for one nor change the replay. It collects the series that it finds, by their paths.
 */
final class FieldInspector {
    private static final int MAX_DEPTH = 6;
    private static final int MAX_ELEMENTS = 100;
    private static final int MAX_VALUES_IN_FIELD = 5_000;
    private static final int MAX_SEARCHED_IN_FIELD = 200_000;
    private static final int MAX_TEXT = 500;
    private static final String MORE = "...";
    private static final List<Class<?>> HANDLES = List.of(
            Series.class,
            Condition.class,
            Bars.class,
            DataStream.class,
            Order.class,
            Ticket.class,
            Quote.class,
            Trade.class,
            Fill.class,
            RepriseException.class);

    private final Set<Object> enclosing = Collections.newSetFromMap(new IdentityHashMap<>());
    private final SeriesList series;
    private final boolean mayReadBars;
    private final boolean maySearch;
    private int budget;

    /** How many more values of this field may be looked through for series, beyond those that are shown. */
    private int searchBudget;

    private boolean searching;

    /**
     * @param mayReadBars false while the strategy is setting up, when asking bars for a series would declare it
     * @param maySearch whether to look for the list's wanted series in what is too large to show
     */
    FieldInspector(SeriesList series, boolean mayReadBars, boolean maySearch) {
        this.series = series;
        this.mayReadBars = mayReadBars;
        this.maySearch = maySearch;
    }

    /** JSON has no NaN or infinity, so those are text. */
    static Object number(double value) {
        return Double.isFinite(value) ? (Object) value : String.valueOf(value);
    }

    Map<String, @Nullable Object> fieldsOf(Strategy strategy) {
        enclosing.add(strategy);
        try {
            return members(strategy, "");
        } catch (LinkageError typeIsMissing) {
            return Map.of(MORE, "(cannot be read: " + typeIsMissing + ")");
        }
    }

    private Map<String, @Nullable Object> members(Object owner, String prefix) {
        final Map<String, @Nullable Object> members = new LinkedHashMap<>();
        for (Class<?> type = owner.getClass(); type != Strategy.class && !isJdk(type); type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic()) {
                    if (prefix.isEmpty()) {
                        budget = MAX_VALUES_IN_FIELD;
                        searchBudget = maySearch ? MAX_SEARCHED_IN_FIELD : 0;
                    }
                    final boolean hidden = members.containsKey(field.getName());
                    final String name = (hidden ? type.getSimpleName() + '.' : "") + field.getName();
                    addMember(members, name, field, owner, prefix);
                }
            }
        }
        return members;
    }

    private void addMember(
            Map<String, @Nullable Object> members, String name, Field field, Object owner, String prefix) {
        try {
            field.setAccessible(true);
            final Object value = field.get(owner);
            final Object shown = show(value, prefix + name);
            if (!prefix.isEmpty() || !series.isHeldAt(name)) {
                members.put(name, shown);
            }
        } catch (IllegalAccessException | RuntimeException | LinkageError e) {
            members.put(name, "(cannot be read: " + e.getClass().getSimpleName() + ")");
        }
    }

    private @Nullable Object show(@Nullable Object value, String path) {
        budget--;
        if (value == null || value instanceof Boolean) {
            return value;
        }
        if (value instanceof Enum<?> constant) {
            return constant.name();
        }
        if (value instanceof Json json) {
            return json.toString().length() <= MAX_TEXT ? json : truncate(json.toString());
        }
        if (isHandle(value)) {
            return showHandle(value, path);
        }
        if (isPlain(value)) {
            return value instanceof Double || value instanceof Float
                    ? number(Double.parseDouble(value.toString()))
                    : value instanceof Number ? value : truncate(value.toString());
        }
        if (enclosing.size() > MAX_DEPTH) {
            return MORE;
        }
        if (budget < 0) {
            if (!searching) {
                search(value, path);
            }
            return MORE;
        }
        if (!enclosing.add(value)) {
            return "(cycle)";
        }
        try {
            return showContents(value, path);
        } finally {
            enclosing.remove(value);
        }
    }

    /** Collects the wanted series in a value that there is no room to show. */
    private @Nullable Object search(@Nullable Object value, String path) {
        final int left = budget;
        budget = searchBudget;
        searching = true;
        try {
            return show(value, path);
        } finally {
            searching = false;
            searchBudget = budget;
            budget = left;
        }
    }

    private boolean hasRoom(int shown) {
        return budget > 0 && (searching || shown < MAX_ELEMENTS);
    }

    private @Nullable Object showHandle(Object handle, String path) {
        if (handle instanceof Series values) {
            return addSeries(path, handle, latest(values));
        }
        if (handle instanceof Condition condition) {
            return addSeries(path, handle, condition.isReady() ? condition.now() : null);
        }
        if (handle instanceof Bars bars && mayReadBars && !searching) {
            series.addClose(path + ".close", bars.close().toString(), latest(bars.close()));
        }
        return handle instanceof Instrument
                        || handle instanceof DataStream
                        || handle instanceof Order
                        || handle instanceof Quote
                ? handle.toString()
                : nameOf(handle);
    }

    private @Nullable Object addSeries(String path, Object handle, @Nullable Object value) {
        if (!searching || series.isWanted(handle.toString())) {
            series.addHeld(path, handle.toString(), value);
        }
        return value;
    }

    private static @Nullable Object latest(Series values) {
        return values.isReady() ? number(values.now()) : null;
    }

    private @Nullable Object showContents(Object value, String path) {
        if (value.getClass().isArray()) {
            final int length = Array.getLength(value);
            final Stream<Object> items = IntStream.range(0, length).mapToObj(i -> Array.get(value, i));
            return elements(items.iterator(), length, path);
        }
        if (value instanceof Collection<?> all && isJdkContainer(value)) {
            return elements(all.iterator(), all.size(), path);
        }
        if (value instanceof Map<?, ?> map && isJdkContainer(value)) {
            return entries(map, path);
        }
        if (value instanceof Optional<?> optional) {
            return show(optional.orElse(null), path);
        }
        if (value instanceof AtomicReference<?> reference) {
            return show(reference.get(), path);
        }
        return isJdk(value.getClass()) || value.getClass().isSynthetic() ? nameOf(value) : members(value, path + '.');
    }

    private List<@Nullable Object> elements(Iterator<?> all, int size, String path) {
        final List<@Nullable Object> shown = new ArrayList<>();
        while (all.hasNext() && hasRoom(shown.size())) {
            shown.add(show(all.next(), path + '[' + shown.size() + ']'));
        }
        for (int i = shown.size(); !searching && searchBudget > 0 && all.hasNext(); i++) {
            search(all.next(), path + '[' + i + ']');
        }
        if (shown.size() < size) {
            shown.add(MORE + ' ' + (size - shown.size()) + " more");
        }
        return shown;
    }

    private Map<String, @Nullable Object> entries(Map<?, ?> map, String path) {
        final Map<String, @Nullable Object> shown = new LinkedHashMap<>();
        final Iterator<? extends Map.Entry<?, ?>> all = map.entrySet().iterator();
        while (all.hasNext() && hasRoom(shown.size())) {
            final Map.Entry<?, ?> entry = all.next();
            final String text = keyText(show(entry.getKey(), path + ".key" + shown.size()));
            final String name = shown.containsKey(text) ? text + '#' + shown.size() : text;
            shown.put(name, show(entry.getValue(), path + '[' + name + ']'));
        }
        final int more = map.size() - shown.size();
        for (int i = shown.size(); !searching && searchBudget > 0 && all.hasNext(); i++) {
            final Map.Entry<?, ?> entry = all.next();
            search(entry.getValue(), path + '[' + keyText(search(entry.getKey(), path + ".key" + i)) + ']');
        }
        if (more > 0) {
            shown.put(MORE, more + " more");
        }
        return shown;
    }

    private static String keyText(@Nullable Object shown) {
        final Json key = Json.of(shown);
        return key.isText() ? key.asText() : truncate(key.toString());
    }

    /** Whether the engine gave this object to the strategy. A user's own implementation of the API is no handle. */
    private static boolean isHandle(Object value) {
        return HANDLES.stream().anyMatch(type -> type.isInstance(value)) && EngineClasses.isEngine(value.getClass());
    }

    /** The classes of {@code java.time} have no common supertype, so only their package identifies them. */
    private static boolean isPlain(Object value) {
        return isJdk(value.getClass())
                && (value instanceof Number
                        || value instanceof CharSequence
                        || value instanceof Character
                        || value instanceof Path
                        || value instanceof AtomicBoolean
                        || value.getClass().getPackageName().equals("java.time"));
    }

    /** Whether iterating runs only the JDK's code, as for a subclass of {@code LinkedHashMap} that only evicts. */
    private static boolean isJdkContainer(Object container) {
        Class<?> type = container.getClass();
        for (; !isJdk(type); type = type.getSuperclass()) {
            if (Arrays.stream(type.getDeclaredMethods())
                    .anyMatch(m -> m.getName().matches("iterator|entrySet|size"))) {
                return false;
            }
        }
        return true;
    }

    private static String nameOf(Object value) {
        return value.getClass().isSynthetic()
                ? "(lambda)"
                : '(' + value.getClass().getSimpleName() + ')';
    }

    private static String truncate(String text) {
        return text.length() <= MAX_TEXT ? text : text.substring(0, MAX_TEXT) + MORE;
    }
}

package io.reprise.core.internal.series;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Series;
import io.reprise.core.internal.series.indicator.Rsi;
import io.reprise.core.spi.event.StreamInfo.Content;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** A snapshot cannot save what only a lambda has captured, so all mutable state must be reachable through fields. */
class StateOwnershipTest {
    private final SeriesFixture fixture = new SeriesFixture();
    private final SeriesFixture.TestFeed x =
            fixture.feed("X", Content.BARS, SeriesFixture.HOUR, "America/New_York", "09:30-16:00");

    @Test
    void shouldKeepNoStateInALambda() throws ReflectiveOperationException {
        final SeriesFixture.TestFeed y = fixture.feed("Y", Content.QUOTES, 0, "UTC", "");
        EveryIndicator.declare(x, y.close());
        EveryIndicator.declare(y, fixture.graph.variable(1));
        EveryIndicator.declare(x.resample(Duration.ofHours(2)), x.open());
        fixture.graph.compile();

        assertThat(hiddenState()).isEmpty();
    }

    @Test
    void shouldFindAnObjectOrAnArrayThatOnlyALambdaHolds() {
        final SeriesNode close = SeriesOperators.nodeOf(x.close());
        final Rsi rsi = new Rsi(3);
        final int[] count = {0};
        SeriesDeclaration.on(close, "rsi").formula(() -> rsi.next(close.last()), close);
        SeriesDeclaration.on(close, "count").formula(() -> count[0]++, close);

        assertThat(hiddenState()).containsOnly("Rsi", "ExponentialAverage", "int[]");
    }

    @Test
    void shouldLeaveWhatAUsersFunctionCapturesToTheUser() {
        final double[] total = {0};
        final Series close = x.close();
        close.indicator("total", 1, input -> total[0] += input.now());
        close.map(value -> total[0] += value);
        close.combine(close, (a, b) -> total[0] += a * b);

        assertThat(hiddenState()).isEmpty();
    }

    /** The classes of the mutable objects that the graph reaches only through a lambda. */
    private List<String> hiddenState() {
        final Set<Object> owned = reachable(false);

        return reachable(true).stream()
                .filter(object -> !owned.contains(object) && isMutable(object))
                .map(object -> object.getClass().getSimpleName())
                .toList();
    }

    private Set<Object> reachable(boolean throughLambdas) {
        final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        final Deque<Object> queue = new ArrayDeque<>(List.of(fixture.graph));
        while (!queue.isEmpty()) {
            final Object object = queue.remove();
            if (seen.add(object) && (throughLambdas || !object.getClass().isSynthetic())) {
                referencesOf(object).stream().filter(Objects::nonNull).forEach(queue::add);
            }
        }
        return seen;
    }

    private static Collection<?> referencesOf(Object object) {
        if (object instanceof UserFunction) {
            return List.of();
        } else if (object instanceof Object[] array) {
            return Arrays.asList(array);
        } else if (object instanceof Collection<?> collection) {
            return collection;
        } else if (object instanceof Map<?, ?> map) {
            return map.values();
        }
        final List<Object> values = new ArrayList<>();
        for (Field field : fieldsOf(object)) {
            try {
                if (isFollowed(field) && field.trySetAccessible()) {
                    values.add(field.get(object));
                }
            } catch (IllegalAccessException e) {
                throw new AssertionError(e);
            }
        }
        return values;
    }

    /** The JDK's classes hold no series, and the fixture's own fields are not part of the graph. */
    private static boolean isFollowed(Field field) {
        final Class<?> owner = field.getDeclaringClass();
        return !field.getType().isPrimitive() && !owner.getModule().isNamed() && owner != SeriesFixture.TestFeed.class;
    }

    private static boolean isMutable(Object object) {
        if (object instanceof String) {
            // Its only field that is not final caches the hash.
            return false;
        }
        return object.getClass().isArray()
                || fieldsOf(object).stream().anyMatch(field -> !Modifier.isFinal(field.getModifiers()));
    }

    private static List<Field> fieldsOf(Object object) {
        final List<Field> fields = new ArrayList<>();
        for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
            Arrays.stream(type.getDeclaredFields())
                    .filter(field -> !Modifier.isStatic(field.getModifiers()))
                    .forEach(fields::add);
        }
        return fields;
    }
}

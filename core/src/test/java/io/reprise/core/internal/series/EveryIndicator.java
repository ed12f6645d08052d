package io.reprise.core.internal.series;

import io.reprise.api.Bars;
import io.reprise.api.Condition;
import io.reprise.api.Indicator;
import io.reprise.api.Series;
import java.lang.reflect.Method;
import java.time.Duration;
import java.time.Period;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** Calls every declaring method of the API by reflection, so that a new indicator is tested without being listed. */
final class EveryIndicator {
    private final Series other;

    private EveryIndicator(Series other) {
        this.other = other;
    }

    /** @param other the argument of each method that takes a second series */
    static void declare(Bars bars, Series other) throws ReflectiveOperationException {
        final EveryIndicator every = new EveryIndicator(other);
        every.callAll(Bars.class, bars);
        every.callAll(Series.class, bars.close());
        every.callAll(Condition.class, bars.close().above(bars.close().sma(3)));
    }

    private <T> void callAll(Class<T> api, T receiver) throws ReflectiveOperationException {
        final List<Method> declaring = Arrays.stream(api.getMethods())
                .filter(method -> !method.getReturnType().isPrimitive())
                .sorted(Comparator.comparing(Method::toString))
                .toList();
        for (Method method : declaring) {
            final Class<?>[] types = method.getParameterTypes();
            final Object[] arguments = new Object[types.length];
            Arrays.setAll(arguments, i -> argument(types[i], i));
            method.invoke(receiver, arguments);
        }
    }

    /** Numbers rise with their position, as those of {@code macd} and {@code parabolicSar} must. */
    private Object argument(Class<?> type, int position) {
        final List<Object> candidates = List.of(
                "own",
                other,
                Duration.ofHours(2),
                Period.ofDays(1),
                (DoubleUnaryOperator) StrictMath::cbrt,
                (DoubleBinaryOperator) StrictMath::hypot,
                (Indicator<Object>) input -> 1);
        if (type == int.class) {
            return 3 + 2 * position;
        } else if (type == double.class) {
            return 0.25 + 0.25 * position;
        } else if (type == Condition.class) {
            return other.above(other.lag(1));
        }
        return candidates.stream().filter(type::isInstance).findFirst().orElseThrow();
    }
}

package io.reprise.core.internal.series;

import io.reprise.api.Bands;
import io.reprise.api.Indicator;
import io.reprise.core.internal.series.indicator.IndicatorState;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * One call that declares a series. Its constructor checks that declaring is allowed, so it is made before anything is
 * built or changed. The call's text becomes the series' name.
 */
final class SeriesDeclaration {
    private static final int MAX_NAME = 160;

    private final SeriesGraph graph;
    final String name;

    private SeriesDeclaration(SeriesGraph graph, String text) {
        this.graph = graph;
        // A name holds its inputs' names, so without a limit it could double at each step.
        name = text.length() <= MAX_NAME
                ? text
                : text.substring(0, MAX_NAME / 2 - 3) + "..." + text.substring(text.length() - MAX_NAME / 2);
        graph.requireDeclaring(name);
    }

    static SeriesDeclaration on(SeriesNode receiver, String method, Object... arguments) {
        return on(receiver.clock, receiver.toString(), method, arguments);
    }

    static SeriesDeclaration on(SeriesClock clock, String receiver, String method, Object... arguments) {
        final String list =
                Arrays.stream(arguments).map(SeriesDeclaration::text).collect(Collectors.joining(", "));
        return new SeriesDeclaration(clock.graph, receiver + "." + method + "(" + list + ")");
    }

    SeriesDeclaration line(String method) {
        return new SeriesDeclaration(graph, name + "." + method + "()");
    }

    SeriesDeclaration requirePeriods(int least, int... periods) {
        for (int period : periods) {
            require(
                    period >= least && period <= SeriesNode.MAX_LENGTH,
                    "a period from " + least + " to " + SeriesNode.MAX_LENGTH);
        }
        return this;
    }

    SeriesDeclaration requireWidth(double multiple) {
        return require(multiple > 0 && Double.isFinite(multiple), "a width above 0, such as 2");
    }

    SeriesDeclaration require(boolean holds, String what) {
        if (!holds) {
            throw new IllegalArgumentException(name + " needs " + what);
        }
        return this;
    }

    /** A series without state, which has a value as soon as its inputs do. */
    SeriesHandle formula(DoubleSupplier next, SeriesNode... inputs) {
        return new SeriesHandle(graph.add(new FormulaNode(name, next, inputs)));
    }

    /** A series with state, which has a value as soon as its inputs do. */
    <S extends IndicatorState> SeriesHandle stateful(S state, ToDoubleFunction<S> next, SeriesNode... inputs) {
        return new SeriesHandle(graph.add(new IndicatorNode<>(name, state, next, false, inputs)));
    }

    /** A series with state, which has a value from when {@code next} first gives a number. */
    <S extends IndicatorState> SeriesHandle indicator(S state, ToDoubleFunction<S> next, SeriesNode... inputs) {
        return new SeriesHandle(graph.add(new IndicatorNode<>(name, state, next, true, inputs)));
    }

    /** Adds a node of a special class, which the caller makes from this declaration's name. */
    SeriesNode add(Function<String, SeriesNode> node) {
        return graph.add(node.apply(name));
    }

    /** @param truth gives 1 or 0 */
    ConditionHandle condition(DoubleSupplier truth, SeriesNode... inputs) {
        return new ConditionHandle(formula(truth, inputs).node);
    }

    SeriesNode lag(SeriesNode input, int bars) {
        require(bars >= 0, "a number of bars that is not negative, for it cannot read the future");
        require(bars <= SeriesNode.MAX_LENGTH, "at most " + SeriesNode.MAX_LENGTH + " bars");
        return graph.add(new LagNode(name, input, bars));
    }

    /** A user's indicator, first called when each input has had a period's values. */
    <T> SeriesHandle userIndicator(int period, Indicator<T> indicator, T source, SeriesNode... inputs) {
        requirePeriods(1, period).require(indicator != null, "a function, not null");
        for (SeriesNode input : inputs) {
            input.keep(period);
        }
        final SeriesNode first = inputs[0];
        return indicator(
                new UserFunction<>(indicator),
                user -> first.count() < period ? Double.NaN : graph.callUserIndicator(user.function(), source),
                inputs);
    }

    /** Lines at a multiple of a width on either side of a middle one. */
    Bands bands(SeriesHandle middle, double multiple, DoubleSupplier width, SeriesNode... inputs) {
        final SeriesNode centre = middle.node;
        return new Bands(
                line("upper").formula(() -> centre.last() + multiple * width.getAsDouble(), inputs),
                middle,
                line("lower").formula(() -> centre.last() - multiple * width.getAsDouble(), inputs));
    }

    private static String text(Object argument) {
        return argument instanceof Double number && number == number.intValue()
                ? Integer.toString(number.intValue())
                : String.valueOf(argument);
    }
}

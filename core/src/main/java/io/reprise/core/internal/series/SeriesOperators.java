package io.reprise.core.internal.series;

import io.reprise.api.Condition;
import io.reprise.api.Series;
import io.reprise.core.internal.series.indicator.CrossingDetector;
import io.reprise.core.internal.series.indicator.IndicatorMath;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** The operators of a series, which work value by value: arithmetic, comparisons and crossings. */
abstract class SeriesOperators implements Series {
    final SeriesNode node;

    private interface Comparison {
        boolean holds(double a, double b);
    }

    SeriesOperators(SeriesNode node) {
        this.node = node;
    }

    static SeriesNode nodeOf(Series series) {
        if (series instanceof SeriesOperators handle) {
            return handle.node;
        }
        throw new IllegalArgumentException(
                "a series must come from an instrument, a stream or another series, and be assigned before it is used; this is "
                        + series);
    }

    @Override
    public final Series plus(Series other) {
        return binary("plus", other, Double::sum);
    }

    @Override
    public final Series plus(double value) {
        return binary("plus", value, Double::sum);
    }

    @Override
    public final Series minus(Series other) {
        return binary("minus", other, (a, b) -> a - b);
    }

    @Override
    public final Series minus(double value) {
        return binary("minus", value, (a, b) -> a - b);
    }

    @Override
    public final Series times(Series other) {
        return binary("times", other, (a, b) -> a * b);
    }

    @Override
    public final Series times(double value) {
        return binary("times", value, (a, b) -> a * b);
    }

    @Override
    public final Series dividedBy(Series other) {
        return binary("dividedBy", other, (a, b) -> a / b);
    }

    @Override
    public final Series dividedBy(double value) {
        return binary("dividedBy", value, (a, b) -> a / b);
    }

    @Override
    public final Series min(Series other) {
        return binary("min", other, Math::min);
    }

    @Override
    public final Series min(double value) {
        return binary("min", value, Math::min);
    }

    @Override
    public final Series max(Series other) {
        return binary("max", other, Math::max);
    }

    @Override
    public final Series max(double value) {
        return binary("max", value, Math::max);
    }

    @Override
    public final Series abs() {
        return unary("abs", Math::abs);
    }

    @Override
    public final Series negate() {
        return unary("negate", x -> 0 - x);
    }

    @Override
    public final Series log() {
        return unary("log", StrictMath::log);
    }

    @Override
    public final Series sqrt() {
        return unary("sqrt", StrictMath::sqrt);
    }

    @Override
    public final Series map(DoubleUnaryOperator function) {
        return SeriesDeclaration.on(node, "map", "...")
                .require(function != null, "a function, not null")
                .stateful(new UserFunction<>(function), user -> user.function().applyAsDouble(node.last()), node);
    }

    @Override
    public final Series combine(Series other, DoubleBinaryOperator function) {
        final SeriesNode that = nodeOf(other);
        return SeriesDeclaration.on(node, "combine", that, "...")
                .require(function != null, "a function, not null")
                .stateful(
                        new UserFunction<>(function),
                        user -> user.function().applyAsDouble(node.last(), that.last()),
                        node,
                        that);
    }

    @Override
    public final Condition above(Series other) {
        return compare("above", other, IndicatorMath::above);
    }

    @Override
    public final Condition above(double level) {
        return compare("above", level, IndicatorMath::above);
    }

    @Override
    public final Condition below(Series other) {
        return compare("below", other, (a, b) -> IndicatorMath.above(b, a));
    }

    @Override
    public final Condition below(double level) {
        return compare("below", level, (a, b) -> IndicatorMath.above(b, a));
    }

    @Override
    public final Condition atLeast(Series other) {
        return compare("atLeast", other, IndicatorMath::atLeast);
    }

    @Override
    public final Condition atLeast(double level) {
        return compare("atLeast", level, IndicatorMath::atLeast);
    }

    @Override
    public final Condition atMost(Series other) {
        return compare("atMost", other, (a, b) -> IndicatorMath.atLeast(b, a));
    }

    @Override
    public final Condition atMost(double level) {
        return compare("atMost", level, (a, b) -> IndicatorMath.atLeast(b, a));
    }

    @Override
    public final Condition equalTo(Series other) {
        return compare("equalTo", other, IndicatorMath::equal);
    }

    @Override
    public final Condition equalTo(double level) {
        return compare("equalTo", level, IndicatorMath::equal);
    }

    @Override
    public final Condition crossesAbove(Series other) {
        return cross("crossesAbove", other, 1);
    }

    @Override
    public final Condition crossesAbove(double level) {
        return cross("crossesAbove", level, 1);
    }

    @Override
    public final Condition crossesBelow(Series other) {
        return cross("crossesBelow", other, -1);
    }

    @Override
    public final Condition crossesBelow(double level) {
        return cross("crossesBelow", level, -1);
    }

    private Condition cross(String method, Series other, int direction) {
        final SeriesNode that = nodeOf(other);
        return new ConditionHandle(
                SeriesDeclaration.on(node, method, that).add(name -> new CrossingNode(name, node, that, direction)));
    }

    private Condition cross(String method, double level, int direction) {
        return new ConditionHandle(SeriesDeclaration.on(node, method, level)
                .stateful(new CrossingDetector(direction), crossing -> crossing.next(node.last(), level) ? 1 : 0, node)
                .node);
    }

    private Series unary(String method, DoubleUnaryOperator function) {
        return SeriesDeclaration.on(node, method).formula(() -> function.applyAsDouble(node.last()), node);
    }

    private Series binary(String method, Series other, DoubleBinaryOperator function) {
        final SeriesNode that = nodeOf(other);
        return SeriesDeclaration.on(node, method, that)
                .formula(() -> function.applyAsDouble(node.last(), that.last()), node, that);
    }

    private Series binary(String method, double value, DoubleBinaryOperator function) {
        return SeriesDeclaration.on(node, method, value)
                .formula(() -> function.applyAsDouble(node.last(), value), node);
    }

    private Condition compare(String method, Series other, Comparison test) {
        final SeriesNode a = node;
        final SeriesNode b = nodeOf(other);
        return SeriesDeclaration.on(a, method, b).condition(() -> test.holds(a.last(), b.last()) ? 1 : 0, a, b);
    }

    private Condition compare(String method, double level, Comparison test) {
        return SeriesDeclaration.on(node, method, level).condition(() -> test.holds(node.last(), level) ? 1 : 0, node);
    }
}

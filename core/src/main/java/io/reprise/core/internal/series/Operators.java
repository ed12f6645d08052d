package io.reprise.core.internal.series;

import io.reprise.api.Condition;
import io.reprise.api.Series;
import io.reprise.core.internal.series.indicator.Crossing;
import io.reprise.core.internal.series.indicator.Numbers;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** The part of a series that goes value by value: arithmetic, comparisons and crossings. */
abstract class Operators implements Series {
    final SeriesNode node;

    private interface Comparison {
        boolean holds(double a, double b);
    }

    Operators(SeriesNode node) {
        this.node = node;
    }

    static SeriesNode nodeOf(Series series) {
        if (series instanceof Operators handle) {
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
        final SeriesDeclaration call =
                SeriesDeclaration.on(node, "map", "...").require(function != null, "a function, not null");
        return call.series(() -> function.applyAsDouble(node.last()), node);
    }

    @Override
    public final Series combine(Series other, DoubleBinaryOperator function) {
        final SeriesNode that = nodeOf(other);
        final SeriesDeclaration call =
                SeriesDeclaration.on(node, "combine", that, "...").require(function != null, "a function, not null");
        return call.series(() -> function.applyAsDouble(node.last(), that.last()), node, that);
    }

    @Override
    public final Condition above(Series other) {
        return compare("above", other, Numbers::above);
    }

    @Override
    public final Condition above(double level) {
        return compare("above", level, Numbers::above);
    }

    @Override
    public final Condition below(Series other) {
        return compare("below", other, (a, b) -> Numbers.above(b, a));
    }

    @Override
    public final Condition below(double level) {
        return compare("below", level, (a, b) -> Numbers.above(b, a));
    }

    @Override
    public final Condition atLeast(Series other) {
        return compare("atLeast", other, Numbers::atLeast);
    }

    @Override
    public final Condition atLeast(double level) {
        return compare("atLeast", level, Numbers::atLeast);
    }

    @Override
    public final Condition atMost(Series other) {
        return compare("atMost", other, (a, b) -> Numbers.atLeast(b, a));
    }

    @Override
    public final Condition atMost(double level) {
        return compare("atMost", level, (a, b) -> Numbers.atLeast(b, a));
    }

    @Override
    public final Condition equalTo(Series other) {
        return compare("equalTo", other, Numbers::equal);
    }

    @Override
    public final Condition equalTo(double level) {
        return compare("equalTo", level, Numbers::equal);
    }

    @Override
    public final Condition crossesAbove(Series other) {
        return cross("crossesAbove", other, 1);
    }

    @Override
    public final Condition crossesAbove(double level) {
        return compare("crossesAbove", level, new Crossing(1)::next);
    }

    @Override
    public final Condition crossesBelow(Series other) {
        return cross("crossesBelow", other, -1);
    }

    @Override
    public final Condition crossesBelow(double level) {
        return compare("crossesBelow", level, new Crossing(-1)::next);
    }

    private Condition cross(String method, Series other, int direction) {
        final SeriesNode that = nodeOf(other);
        return new ConditionHandle(
                SeriesDeclaration.on(node, method, that).add(name -> new Cross(name, node, that, direction)));
    }

    private Series unary(String method, DoubleUnaryOperator function) {
        return SeriesDeclaration.on(node, method).series(() -> function.applyAsDouble(node.last()), node);
    }

    private Series binary(String method, Series other, DoubleBinaryOperator function) {
        final SeriesNode that = nodeOf(other);
        return SeriesDeclaration.on(node, method, that)
                .series(() -> function.applyAsDouble(node.last(), that.last()), node, that);
    }

    private Series binary(String method, double value, DoubleBinaryOperator function) {
        return SeriesDeclaration.on(node, method, value).series(() -> function.applyAsDouble(node.last(), value), node);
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

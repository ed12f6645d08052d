package io.reprise.core.internal.series;

import io.reprise.api.Condition;
import io.reprise.api.Series;
import io.reprise.core.internal.series.indicator.BarsSince;

/** A strategy's view of a node whose values are 1 and 0. */
final class ConditionHandle implements Condition {
    private final SeriesNode node;

    ConditionHandle(SeriesNode node) {
        this.node = node;
    }

    @Override
    public boolean now() {
        return node.now() != 0;
    }

    @Override
    public boolean get(int barsAgo) {
        return node.get(barsAgo) != 0;
    }

    @Override
    public boolean isReady() {
        return node.count() > 0;
    }

    @Override
    public Condition and(Condition other) {
        final SeriesNode that = nodeOf(other);
        return SeriesDeclaration.on(node, "and", that).condition(() -> node.last() * that.last(), node, that);
    }

    @Override
    public Condition or(Condition other) {
        final SeriesNode that = nodeOf(other);
        return SeriesDeclaration.on(node, "or", that).condition(() -> Math.max(node.last(), that.last()), node, that);
    }

    @Override
    public Condition not() {
        return SeriesDeclaration.on(node, "not").condition(() -> 1 - node.last(), node);
    }

    @Override
    public Condition lag(int bars) {
        return new ConditionHandle(SeriesDeclaration.on(node, "lag", bars).lag(node, bars));
    }

    @Override
    public Series barsSince() {
        return SeriesDeclaration.on(node, "barsSince").stateful(new BarsSince(), count -> count.next(holds()), node);
    }

    @Override
    public Series choose(Series ifTrue, Series ifFalse) {
        final SeriesNode yes = SeriesOperators.nodeOf(ifTrue);
        final SeriesNode no = SeriesOperators.nodeOf(ifFalse);
        return SeriesDeclaration.on(node, "choose", yes, no)
                .formula(() -> holds() ? yes.last() : no.last(), node, yes, no);
    }

    @Override
    public Series choose(Series ifTrue, double ifFalse) {
        final SeriesNode yes = SeriesOperators.nodeOf(ifTrue);
        return SeriesDeclaration.on(node, "choose", yes, ifFalse)
                .formula(() -> holds() ? yes.last() : ifFalse, node, yes);
    }

    @Override
    public Series choose(double ifTrue, double ifFalse) {
        return SeriesDeclaration.on(node, "choose", ifTrue, ifFalse).formula(() -> holds() ? ifTrue : ifFalse, node);
    }

    @Override
    public String toString() {
        return node.toString();
    }

    private boolean holds() {
        return node.last() != 0;
    }

    private static SeriesNode nodeOf(Condition condition) {
        if (condition instanceof ConditionHandle handle) {
            return handle.node;
        }
        throw new IllegalArgumentException(
                "a condition must come from comparing series, and be assigned before it is used; this is " + condition);
    }
}

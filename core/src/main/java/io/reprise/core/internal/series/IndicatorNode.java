package io.reprise.core.internal.series;

import io.reprise.core.internal.series.indicator.IndicatorState;
import java.util.function.ToDoubleFunction;

/** A node whose next value depends on its inputs and on state that it owns. */
final class IndicatorNode<S extends IndicatorState> extends SeriesNode {
    private final S state;
    private final ToDoubleFunction<S> next;
    private final boolean warmsUp;

    /**
     * @param next advances the state; it must capture nothing mutable but nodes and their feed
     * @param warmsUp whether the node has no value until {@code next} first gives a number
     */
    IndicatorNode(String name, S state, ToDoubleFunction<S> next, boolean warmsUp, SeriesNode... inputs) {
        super(name, inputs);
        this.state = state;
        this.next = next;
        this.warmsUp = warmsUp;
    }

    @Override
    protected void step() {
        final double value = next.applyAsDouble(state);
        if (!Double.isNaN(value) || count() > 0 || !warmsUp) {
            emit(value);
        }
    }
}

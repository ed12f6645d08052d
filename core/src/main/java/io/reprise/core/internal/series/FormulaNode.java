package io.reprise.core.internal.series;

import java.util.function.DoubleSupplier;

/** A node whose next value is a pure function of other nodes. One that needs state is an {@link IndicatorNode}. */
final class FormulaNode extends SeriesNode {
    private final DoubleSupplier next;

    FormulaNode(String name, DoubleSupplier next, SeriesNode... inputs) {
        super(name, inputs);
        this.next = next;
    }

    @Override
    protected void step() {
        emit(next.getAsDouble());
    }
}

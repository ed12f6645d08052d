package io.reprise.core.internal.series;

import io.reprise.api.Variable;

/** A series that the strategy sets. */
final class VariableHandle extends SeriesHandle implements Variable {
    private final VariableNode variable;

    VariableHandle(VariableNode variable) {
        super(variable);
        this.variable = variable;
    }

    @Override
    public void set(double value) {
        if (variable.clock.graph.validating) {
            throw new IllegalStateException("validateCommand may not set a variable; do that in onCommand");
        }
        variable.value = value;
    }

    static final class VariableNode extends SeriesNode {
        private double value;

        VariableNode(SeriesClock intervals, double initial) {
            super(intervals, "variable(" + initial + ")");
            value = initial;
        }

        @Override
        protected void step() {
            emit(value);
        }
    }
}

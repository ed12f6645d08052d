package io.reprise.core.internal.series;

import io.reprise.api.Variable;

/** A series that the strategy sets. */
final class VariableHandle extends SeriesHandle implements Variable {
    private final Cell cell;

    VariableHandle(Cell cell) {
        super(cell);
        this.cell = cell;
    }

    @Override
    public void set(double value) {
        cell.value = value;
    }

    static final class Cell extends SeriesNode {
        private double value;

        Cell(SeriesClock intervals, double initial) {
            super(intervals, "variable(" + initial + ")");
            value = initial;
        }

        @Override
        protected void step() {
            emit(value);
        }
    }
}

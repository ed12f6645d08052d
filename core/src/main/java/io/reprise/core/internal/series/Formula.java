package io.reprise.core.internal.series;

import java.util.function.DoubleSupplier;

/** A node whose next value is a function of its inputs. */
final class Formula extends SeriesNode {
    private final DoubleSupplier next;
    private boolean warming;

    /** @param warmsUp whether it has no value until the function first gives a number */
    Formula(String name, DoubleSupplier next, boolean warmsUp, SeriesNode... inputs) {
        super(name, inputs);
        this.next = next;
        warming = warmsUp;
    }

    @Override
    protected void step() {
        final double value = next.getAsDouble();
        if (warming) {
            if (Double.isNaN(value)) {
                return;
            }
            warming = false;
        }
        emit(value);
    }
}

package io.reprise.core.internal.series;

/** Another node's values, some records later. */
final class LagNode extends SeriesNode {
    private final SeriesNode input;
    private final int bars;

    LagNode(String name, SeriesNode input, int bars) {
        super(name, input);
        this.input = input;
        this.bars = bars;
        input.keep(bars + 1);
    }

    @Override
    protected void step() {
        if (input.count() > bars) {
            emit(input.at(bars));
        }
    }
}

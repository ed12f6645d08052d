package io.reprise.simulator.spi;

import io.reprise.api.EndType;
import io.reprise.core.spi.engine.Sequencer;
import io.reprise.core.spi.event.Event;

/** Gives the loop's events straight to a sequencer, as a backtest does. */
public record SequencerEngine(Sequencer sequencer) implements SimulationLoop.Engine {

    @Override
    public void input(Event event, long time) {
        sequencer.input(event, time);
    }

    @Override
    public void endInterval(long time) {
        sequencer.endIntervalOrMark(time);
    }

    @Override
    public void fireTimer(long time) {
        sequencer.fireTimer(time);
    }

    @Override
    public EndType stop(EndType why, long time) {
        sequencer.stop(why);
        return sequencer.processor().view().outcome();
    }

    @Override
    public void close(EndType ended) {
        sequencer.close(ended);
    }
}

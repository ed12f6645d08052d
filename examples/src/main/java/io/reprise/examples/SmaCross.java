package io.reprise.examples;

import io.reprise.api.Condition;
import io.reprise.api.Instrument;
import io.reprise.api.Series;
import io.reprise.api.Strategy;

/** Long while the fast average of closes is above the slow one; flat, or short, while it is below. */
public final class SmaCross extends Strategy {
    private record Signal(Instrument instrument, Condition up, Condition down) {}

    private Signal[] signals = {};
    private double longPosition;
    private double shortPosition;

    /** Under the first rules, the first instrument set the intervals, and all waited for the last to be ready. */
    private boolean eachOnItsOwnBars;

    @Override
    protected void onPrepare() {
        final int fastPeriod = period("fast", 10);
        final int slowPeriod = period("slow", 30);
        final boolean plotted = arg("plot", false);
        longPosition = arg("quantity", 100.0);
        shortPosition = arg("short", false) ? -longPosition : 0;
        if (longPosition <= 0) {
            throw arg("quantity").mustBe("positive");
        }
        eachOnItsOwnBars = rulesVersion() >= 2;
        if (eachOnItsOwnBars) {
            scheduleWithAnyInstrument();
            waitForLateSeries(false);
        }
        signals = new Signal[instruments().size()];
        for (int i = 0; i < Math.max(1, signals.length); i++) {
            final Series fast = instrument(i).close().sma(fastPeriod);
            final Series slow = instrument(i).close().sma(slowPeriod);
            signals[i] = new Signal(instrument(i), fast.crossesAbove(slow), fast.crossesBelow(slow));
            if (plotted) {
                plot("fast", fast);
                plot("slow", slow);
            }
        }
    }

    @Override
    protected void onNext() {
        for (Signal signal : signals) {
            final boolean crossed = signal.up.isReady() && (signal.up.now() || signal.down.now());
            if (crossed && (signal.instrument.hasNewBar() || !eachOnItsOwnBars)) {
                signal.instrument.targetPosition(signal.up.now() ? longPosition : shortPosition);
            }
        }
    }

    private int period(String name, int fallback) {
        final int period = arg(name, fallback);
        if (period < 1 || period > 1_000_000) {
            throw arg(name).mustBe("from 1 to 1000000");
        }
        return period;
    }
}

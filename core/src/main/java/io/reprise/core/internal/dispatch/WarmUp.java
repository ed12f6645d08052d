package io.reprise.core.internal.dispatch;

import io.reprise.codecs.WarmUpDelayedEncoder;
import io.reprise.core.internal.instrument.StreamView;
import java.util.ArrayList;
import java.util.List;

/** Decides when {@code onNext} first runs, and journals which instruments held it back by starting late. */
public final class WarmUp {
    private final StrategyContext context;
    private final List<Progress> instruments = new ArrayList<>();

    private long requiredCount;
    private boolean waitsForLateSeries = true;

    /** An instrument that has declared series. */
    private static final class Progress {
        private final StreamView stream;
        private long firstInterval = Long.MAX_VALUE;
        private long delayedIntervals;
        private long delayedSince;

        Progress(StreamView stream) {
            this.stream = stream;
        }
    }

    WarmUp(StrategyContext context) {
        this.context = context;
    }

    public void requireBarCount(int intervals) {
        requiredCount =
                Math.max(requiredCount, context.lifecycle.setting("requireBarCount", intervals, 0, Integer.MAX_VALUE));
    }

    public void waitForLateSeries(boolean wait) {
        context.lifecycle.requireSettingUp("waitForLateSeries");
        waitsForLateSeries = wait;
    }

    /** After {@code onPrepare}. */
    public void begin() {
        for (int id = 0; id < context.ledger.account().positions().size(); id++) {
            final StreamView stream = context.universe.streamView(id);
            if (stream.instrument() != null && context.graph.hasSeries(id)) {
                instruments.add(new Progress(stream));
            }
        }
    }

    /** Asked at each interval, until it says yes. */
    public boolean isOver(long count) {
        long earliestReady = Long.MAX_VALUE;
        for (int i = 0; i < instruments.size(); i++) {
            final Progress each = instruments.get(i);
            if (each.stream.series().hasBegun()) {
                each.firstInterval = Math.min(each.firstInterval, count);
                earliestReady = isReady(each) ? Math.min(earliestReady, each.firstInterval) : earliestReady;
            }
        }
        if (count < requiredCount) {
            return false;
        }
        if (context.graph.isWarm() || (!waitsForLateSeries && earliestReady != Long.MAX_VALUE)) {
            noteDelays();
            return true;
        }
        for (int i = 0; i < instruments.size(); i++) {
            countDelay(instruments.get(i), earliestReady);
        }
        return false;
    }

    /** For a run that ends before its first {@code onNext}. */
    public void onStop(long count) {
        noteDelays();
        if (context.graph.coldSeries() != null) {
            context.outbox.warn("onNext never ran, because " + context.graph.coldSeries() + " had no value after "
                    + count + (count == 1 ? " interval" : " intervals"));
        }
    }

    /** Ticks never start at quite the same moment, so an instrument with no bars is late only if its first date is. */
    private void countDelay(Progress each, long earliestReady) {
        final boolean late = each.firstInterval > earliestReady
                && (each.stream.beginsLate()
                        || context.ledger
                                .account()
                                .position(each.stream.id())
                                .terms()
                                .hasBars());
        if (late && !isReady(each) && each.delayedIntervals++ == 0) {
            each.delayedSince = context.clock.now();
        }
    }

    private boolean isReady(Progress each) {
        return context.graph.isWarm(each.stream.id());
    }

    private void noteDelays() {
        for (Progress each : instruments) {
            if (each.delayedIntervals > 0) {
                context.outbox.note(context.outbox.writer().begin(new WarmUpDelayedEncoder()).stream(each.stream.id())
                        .intervals(each.delayedIntervals)
                        .since(each.delayedSince));
            }
        }
    }
}

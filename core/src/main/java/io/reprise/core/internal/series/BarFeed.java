package io.reprise.core.internal.series;

import io.reprise.codecs.BarDecoder;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.Event;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The five columns of a sequence of bars, and the longer bars that are built from them. */
public final class BarFeed implements IntervalSource {
    final SeriesClock clock;
    final String name;

    final ColumnNode open;
    final ColumnNode high;
    final ColumnNode low;
    final ColumnNode close;
    final ColumnNode volume;
    private Resampler[] resamplers = {};
    private @Nullable EngineClock drivenClock;
    private @Nullable EngineClock markedClock;

    /** The number of the interval that its latest bar belongs to. */
    private long interval = -1;

    /** Null once any column but the close has been asked for. */
    private @Nullable UndecodedBarBuffer undecoded = new UndecodedBarBuffer();

    /** @param closesOnly whether it stands for one resampled series, whose name its close then takes */
    BarFeed(SeriesClock clock, String name, boolean closesOnly) {
        this.clock = clock;
        this.name = name;

        open = new ColumnNode(clock, name + ".open()");
        high = new ColumnNode(clock, name + ".high()");
        low = new ColumnNode(clock, name + ".low()");
        close = new ColumnNode(clock, closesOnly ? name : name + ".close()");
        volume = new ColumnNode(clock, name + ".volume()");
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public void drive(@Nullable EngineClock engineClock) {
        drivenClock = engineClock;
        final Resampler resampler = clock.resampler();
        if (resampler != null && engineClock != null) {
            engineClock.intervalDueAtOpenBar(resampler::openUntil);
        }
    }

    /** From now on, each bar that ends no interval makes a mark due. */
    void markOn(EngineClock engineClock) {
        markedClock = engineClock;
    }

    public boolean hasNewBar() {
        return interval >= clock.graph.intervalCount();
    }

    /** From now on, decodes every column of each bar and not just the close. */
    BarFeed withAllColumns() {
        if (undecoded != null) {
            undecoded.decodeInto(open, high, low, volume);
            undecoded = null;
        }
        return this;
    }

    public void push(Event bar) {
        // Advancing comes first: it may run a user's indicator on the previous bar, and that may ask for any column.
        advance(bar.longAt(BarDecoder.startEncodingOffset()), bar.sourceTime());
        final double last = bar.doubleAt(BarDecoder.closeEncodingOffset());
        final UndecodedBarBuffer buffer = undecoded;
        if (buffer == null) {
            pushColumns(
                    bar.doubleAt(BarDecoder.openEncodingOffset()),
                    bar.doubleAt(BarDecoder.highEncodingOffset()),
                    bar.doubleAt(BarDecoder.lowEncodingOffset()),
                    last,
                    orZero(bar.doubleAt(BarDecoder.volumeEncodingOffset())));
        } else {
            close.emit(last);
            buffer.add(bar, close.capacity());
        }
    }

    static double orZero(double volume) {
        return Double.isNaN(volume) ? 0 : volume;
    }

    void push(long start, long end, double o, double h, double l, double c, double v) {
        withAllColumns();
        advance(start, end);
        pushColumns(o, h, l, c, v);
    }

    double typicalPrice() {
        return (high.last() + low.last() + close.last()) / 3;
    }

    SeriesDeclaration declare(String method, Object... arguments) {
        return SeriesDeclaration.on(clock, name, method, arguments);
    }

    BarFeed resample(ResamplingBuckets.Length length) {
        withAllColumns();
        final Resampler resampler = Resampler.of(this, length);
        resamplers = Arrays.copyOf(resamplers, resamplers.length + 1);
        resamplers[resamplers.length - 1] = resampler;
        return resampler.bars;
    }

    private void advance(long start, long end) {
        clock.advance(start, end);
        interval = clock.graph.intervalCount() + 1;
        if (drivenClock != null) {
            drivenClock.intervalDue(end);
        } else if (markedClock != null) {
            markedClock.markDue(end);
        }
    }

    private void pushColumns(double o, double h, double l, double c, double v) {
        open.emit(o);
        high.emit(h);
        low.emit(l);
        close.emit(c);
        volume.emit(v);
        for (Resampler resampler : resamplers) {
            resampler.add(o, h, l, c, v);
        }
    }
}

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

    final Column open;
    final Column high;
    final Column low;
    final Column close;
    final Column volume;
    private Resampler[] longer = {};
    private @Nullable EngineClock driven;

    /** Null once any column but the close has been asked for. */
    private @Nullable Undecoded undecoded = new Undecoded();

    BarFeed(SeriesClock clock, String name) {
        this(clock, name, name + ".close()");
    }

    BarFeed(SeriesClock clock, String name, String closeName) {
        this.clock = clock;
        this.name = name;

        open = new Column(clock, name + ".open()");
        high = new Column(clock, name + ".high()");
        low = new Column(clock, name + ".low()");
        close = new Column(clock, closeName);
        volume = new Column(clock, name + ".volume()");
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public void drive(EngineClock engineClock) {
        driven = engineClock;
        final Resampler builder = clock.builder();
        if (builder != null) {
            engineClock.intervalDueAtOpenBar(builder::openUntil);
        }
    }

    /** Has all the columns kept from now on, and not just the close. */
    BarFeed whole() {
        if (undecoded != null) {
            undecoded.decodeInto(open, high, low, volume);
            undecoded = null;
        }
        return this;
    }

    public void push(Event bar) {
        // First, for it may run a user's indicator on the bar before, which may ask for any column.
        advance(bar.longAt(BarDecoder.startEncodingOffset()), bar.sourceTime());
        final double last = bar.doubleAt(BarDecoder.closeEncodingOffset());
        final Undecoded rest = undecoded;
        if (rest == null) {
            fill(
                    bar.doubleAt(BarDecoder.openEncodingOffset()),
                    bar.doubleAt(BarDecoder.highEncodingOffset()),
                    bar.doubleAt(BarDecoder.lowEncodingOffset()),
                    last,
                    orZero(bar.doubleAt(BarDecoder.volumeEncodingOffset())));
        } else {
            close.push(last);
            rest.add(bar, close.capacity());
        }
    }

    static double orZero(double volume) {
        return Double.isNaN(volume) ? 0 : volume;
    }

    void push(long start, long end, double o, double h, double l, double c, double v) {
        whole();
        advance(start, end);
        fill(o, h, l, c, v);
    }

    double typicalPrice() {
        return (high.last() + low.last() + close.last()) / 3;
    }

    SeriesDeclaration call(String method, Object... arguments) {
        return SeriesDeclaration.on(clock, name, method, arguments);
    }

    BarFeed resample(Buckets.Span span) {
        whole();
        final Resampler resampler = Resampler.of(this, span);
        longer = Arrays.copyOf(longer, longer.length + 1);
        longer[longer.length - 1] = resampler;
        return resampler.bars();
    }

    private void advance(long start, long end) {
        clock.advance(start, end);
        if (driven != null) {
            driven.intervalDue(end);
        }
    }

    private void fill(double o, double h, double l, double c, double v) {
        open.push(o);
        high.push(h);
        low.push(l);
        close.push(c);
        volume.push(v);
        for (Resampler resampler : longer) {
            resampler.add(o, h, l, c, v);
        }
    }
}

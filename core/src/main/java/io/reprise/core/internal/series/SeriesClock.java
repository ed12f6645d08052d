package io.reprise.core.internal.series;

import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a group of series advances by: one kind of record of one stream, a resampling, or the run's intervals. A record
 * is stored at once, but its derived series are evaluated only before the next record or a strategy's handler.
 */
final class SeriesClock {
    final SeriesGraph graph;
    final int stream;
    final TradingDays days;
    final long interval;
    final boolean late;
    private final List<SeriesNode> declared = new ArrayList<>();
    private @Nullable Resampler resampler;
    private SeriesNode[] nodes = {};
    private boolean pending;
    private boolean queued;
    private long start = Times.EARLIEST;
    private long end = Times.EARLIEST;

    /**
     * @param stream its stream's id, or -1
     * @param interval the nominal length of its records, or 0
     * @param late whether it advances only as an interval is evaluated
     */
    SeriesClock(SeriesGraph graph, int stream, TradingDays days, long interval, boolean late) {
        this.graph = graph;
        this.stream = stream;
        this.days = days;
        this.interval = interval;
        this.late = late;
    }

    boolean isDaily() {
        return interval >= Times.DAY;
    }

    /** Whether the latest record took no time. */
    boolean isTick() {
        return start == end;
    }

    @Nullable
    Resampler resampler() {
        return resampler;
    }

    void setResampler(Resampler resampler) {
        this.resampler = resampler;
    }

    /** The clock of the raw records from which any resampling began. */
    SeriesClock rawClock() {
        return resampler == null ? this : resampler.source.rawClock();
    }

    /** When the latest record began. */
    long start() {
        return start;
    }

    /** When the latest record ended. */
    long end() {
        return end;
    }

    /**
     * The last moment of the latest record. For a daily or longer one it is the middle of the last day, which is on that
     * date in nearly any zone.
     */
    long lastMoment() {
        if (isTick()) {
            return end;
        }
        return isDaily() ? end - 1 - Math.min(end - start, Times.DAY) / 2 : end - 1;
    }

    /** Begins a record; the caller then pushes its columns. A tick starts and ends at one time. */
    void advance(long start, long end) {
        evaluate();
        this.start = start;
        this.end = end;
        pending = true;
        if (!queued) {
            queued = true;
            graph.queue(this);
        }
    }

    void evaluate() {
        if (pending) {
            pending = false;
            for (SeriesNode node : nodes) {
                node.stepIfReady();
            }
        }
    }

    boolean hasNodes() {
        return nodes.length > 0;
    }

    void dequeue() {
        queued = false;
        evaluate();
    }

    void add(SeriesNode node) {
        declared.add(node);
    }

    /** Declaration order puts each node after its inputs. */
    void compile() {
        nodes = declared.toArray(SeriesNode[]::new);
    }
}

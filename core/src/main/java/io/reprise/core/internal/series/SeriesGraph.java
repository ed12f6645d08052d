package io.reprise.core.internal.series;

import io.reprise.api.Indicator;
import io.reprise.api.Series;
import io.reprise.api.Variable;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** All of a run's series: which may be declared, when they are evaluated, whether they are warm, and how long they are. */
public final class SeriesGraph {
    public static final int DEFAULT_MIN_LENGTH = 256;
    public static final int DEFAULT_ANALYZE_PERIOD = 256;

    /** Held so that all the state of the series, a stream's undecoded bars included, can be reached from here. */
    private final List<StreamSeries> streams = new ArrayList<>();

    private final List<SeriesClock> clocks = new ArrayList<>();
    private final List<SeriesNode> nodes = new ArrayList<>();
    private final List<SeriesNode> declared = new ArrayList<>();
    private final List<Resampler> resamplers = new ArrayList<>();
    private final Consumer<Throwable> indicatorFaults;
    private SeriesClock[] queue = new SeriesClock[1];
    private final SeriesClock intervals = newClock(-1, new TradingDays(ZoneOffset.UTC, null), 0, true);
    /** By stream: its declared series that may have no value yet. */
    private final Int2ObjectHashMap<ArrayDeque<SeriesNode>> coldByStream = new Int2ObjectHashMap<>();

    private long intervalCount;
    private int queued;
    private boolean declaring;
    private int warmCount;
    private int minLength = DEFAULT_MIN_LENGTH;
    private long analyzePeriod = DEFAULT_ANALYZE_PERIOD;
    private long nextBucketEnd = Times.NEVER;

    /** Whether {@code validateCommand} is running, which must leave no trace. */
    transient boolean validating;

    private transient boolean frozen;

    /** @param indicatorFaults is shown each exception of a user's indicator, before it goes on up the stack */
    public SeriesGraph(Consumer<Throwable> indicatorFaults) {
        this.indicatorFaults = indicatorFaults;
    }

    public void validating(boolean value) {
        validating = value;
    }

    /** Evaluates nothing from now on, so that no indicator of the user's runs again. */
    public void freeze() {
        frozen = true;
    }

    /** Allows declarations, until {@link #compile}. */
    public void open() {
        declaring = true;
    }

    public void compile() {
        declaring = false;
        clocks.forEach(SeriesClock::compile);
        declared.forEach(node -> coldByStream
                .computeIfAbsent(node.clock.stream, (int stream) -> new ArrayDeque<>())
                .add(node));
        if (minLength > SeriesNode.MAX_AUTOMATIC_LENGTH) {
            nodes.forEach(node -> node.keep(minLength));
        }
    }

    public Variable variable(double initial) {
        return new VariableHandle(add(new VariableHandle.VariableNode(intervals, initial)));
    }

    /** Only before {@link #compile}. */
    public void minLength(int length) {
        minLength = length;
    }

    public void analyzePeriod(long intervals) {
        analyzePeriod = intervals;
    }

    /** Brings every series that follows a single stream up to the data's time. */
    public void evaluate(long time) {
        catchUp(time, false);
    }

    /** Evaluates everything, then the series that mix streams. */
    public void evaluateInterval(long time) {
        catchUp(time, true);
        if (intervals.hasNodes()) {
            intervals.advance(time - 1, time);
            drain();
        }
    }

    /** Whether every declared series has a value. */
    public boolean isWarm() {
        while (warmCount < declared.size() && declared.get(warmCount).count() > 0) {
            warmCount++;
        }
        return warmCount == declared.size();
    }

    /** Whether every declared series that follows this stream alone has a value. */
    public boolean isWarm(int stream) {
        final ArrayDeque<SeriesNode> cold = coldByStream.get(stream);
        while (cold != null && !cold.isEmpty() && cold.getFirst().count() > 0) {
            cold.removeFirst();
        }
        return cold == null || cold.isEmpty();
    }

    public boolean hasSeries(int stream) {
        return coldByStream.containsKey(stream);
    }

    /** At the start of each interval's end: the records so far belong to it, and later ones to the next. */
    public void countInterval() {
        intervalCount++;
    }

    long intervalCount() {
        return intervalCount;
    }

    /** The first declared series that has no value yet, by name. */
    public @Nullable String coldSeries() {
        return isWarm() ? null : declared.get(warmCount).toString();
    }

    /**
     * For a debugger: each declared series' latest value, or null if it has none, by its formula.
     *
     * @param stream the only one whose series are wanted, beside those that mix streams; or -1 for all
     */
    public Map<String, @Nullable Double> latest(int stream) {
        final Map<String, @Nullable Double> values = new LinkedHashMap<>();
        for (SeriesNode node : declared) {
            if (stream < 0 || node.clock.stream < 0 || node.clock.stream == stream) {
                values.put(node.toString(), node.count() == 0 ? null : node.last());
            }
        }
        return values;
    }

    /** Counts a call of {@code onNext}. After the last of the analysis period, lengths are frozen. */
    public void analyzed() {
        if (--analyzePeriod == 0) {
            SeriesNode.freeze(nodes, minLength);
        }
    }

    /** The id of the stream that a series follows, or -1 if it mixes several. */
    public static int streamOf(Series series) {
        return SeriesOperators.nodeOf(series).clock.stream;
    }

    <T> double callUserIndicator(Indicator<T> indicator, T source) {
        try {
            return indicator.next(source);
        } catch (Throwable fault) {
            indicatorFaults.accept(fault);
            throw fault;
        }
    }

    /** Declares a derived series. */
    <N extends SeriesNode> N add(N node) {
        requireDeclaring(node.toString());
        node.clock.add(node);
        track(node);
        declared.add(node);
        return node;
    }

    SeriesClock newClock(int stream, TradingDays days, long interval, boolean late) {
        final SeriesClock clock = new SeriesClock(this, stream, days, interval, late);
        clocks.add(clock);
        if (queue.length < clocks.size()) {
            queue = Arrays.copyOf(queue, 2 * queue.length);
        }
        return clock;
    }

    boolean isIntervals(SeriesClock clock) {
        return clock == intervals;
    }

    SeriesClock clockOf(SeriesNode... inputs) {
        SeriesClock shared = inputs[0].clock;
        for (SeriesNode input : inputs) {
            if (input.clock.graph != this) {
                throw new IllegalArgumentException(
                        input + " and " + inputs[0]
                                + " belong to different runs; keep series in fields that are not static, and set them in onPrepare");
            }
            if (input.clock != shared) {
                shared = intervals;
            }
        }
        return shared;
    }

    void requireDeclaring(String what) {
        if (!declaring) {
            throw new IllegalStateException(
                    what
                            + " declares a series, which belongs in onPrepare; keep it in a field there, and read the field here");
        }
    }

    void track(SeriesNode node) {
        nodes.add(node);
    }

    /** Makes warm-up wait for a column, if the strategy asks for it while declaring. */
    void declareColumn(SeriesNode column) {
        if (declaring) {
            declared.add(column);
        }
    }

    void addStream(StreamSeries stream) {
        streams.add(stream);
    }

    void addResampler(Resampler resampler) {
        resamplers.add(resampler);
    }

    void expectBucketEnd(long time) {
        nextBucketEnd = Math.min(nextBucketEnd, time);
    }

    void queue(SeriesClock clock) {
        // Storing a reference costs a write barrier, and it is nearly always the same one.
        if (queue[queued] != clock) {
            queue[queued] = clock;
        }
        queued++;
    }

    private void catchUp(long time, boolean complete) {
        drain();
        if (time >= nextBucketEnd) {
            nextBucketEnd = Times.NEVER;
            // In order of declaration, so that a longer bar gets a shorter one's last value before it closes itself.
            for (int i = 0; i < resamplers.size(); i++) {
                resamplers.get(i).closeAt(time, complete);
                drain();
            }
        }
    }

    /** Evaluating one clock may queue another, never one that it depends on. */
    private void drain() {
        while (queued > 0 && !frozen) {
            queue[--queued].dequeue();
        }
    }
}

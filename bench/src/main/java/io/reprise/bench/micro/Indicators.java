package io.reprise.bench.micro;

import io.reprise.api.Condition;
import io.reprise.api.Series;
import io.reprise.bench.SyntheticQuotes;
import io.reprise.core.internal.series.BarsHandle;
import io.reprise.core.internal.series.SeriesGraph;
import io.reprise.core.internal.series.StreamSeries;
import io.reprise.core.spi.time.TradingDays;
import java.time.ZoneOffset;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** A tick's way through the series: its columns, two averages, their crossing and an RSI. */
@State(Scope.Thread)
public class Indicators {
    private final SeriesGraph graph = new SeriesGraph(fault -> {});
    private final SyntheticQuotes.Walk walk = new SyntheticQuotes.Walk();
    private final StreamSeries stream =
            new StreamSeries(graph, 0, new SyntheticQuotes(0).streams().get(0), new TradingDays(ZoneOffset.UTC, null));
    private final Condition signal;
    private long time;

    public Indicators() {
        graph.open();
        final Series close = new BarsHandle(stream::quotes).close();
        signal = close.sma(10).crossesAbove(close.sma(30)).and(close.rsi(14).below(70));
        graph.compile();
    }

    @Benchmark
    public boolean update() {
        final double bid = walk.next() / 100.0;
        stream.onTop(++time, bid, bid + 0.01, bid + 0.005);
        graph.evaluate(time);
        return signal.isReady() && signal.now();
    }
}

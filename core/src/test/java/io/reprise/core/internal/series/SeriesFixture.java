package io.reprise.core.internal.series;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Bars;
import io.reprise.api.Series;
import io.reprise.codecs.BarEncoder;
import io.reprise.codecs.RowDecoder;
import io.reprise.codecs.RowEncoder;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.event.StreamInfo.Content;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import io.reprise.core.spi.time.TradingSession;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.agrona.concurrent.UnsafeBuffer;

/** A graph with streams, driven as the processor drives one. */
final class SeriesFixture {
    static final long MINUTE = 60 * Times.SECOND;
    static final long HOUR = 60 * MINUTE;

    final SeriesGraph graph = new SeriesGraph(fault -> {});
    private int streams;

    SeriesFixture() {
        graph.open();
    }

    TestFeed bars(String symbol, long interval) {
        return feed(symbol, Content.BARS, interval, "UTC", "");
    }

    /** @param session empty for none */
    TestFeed feed(String symbol, Content content, long interval, String zone, String session, String... columns) {
        final StreamInfo info =
                new StreamInfo(symbol, true, Set.of(content), interval, ZoneOffset.UTC, List.of(columns), "test");
        final TradingDays days = new TradingDays(ZoneId.of(zone), TradingSession.parse(session));
        return new TestFeed(new StreamSeries(graph, streams++, info, days), interval);
    }

    /** What a series of one stream is after each close: NaN while it has no value. */
    static double[] over(Function<Series, Series> declare, double... closes) {
        return over(PriceColumns.of(closes), bars -> declare.apply(bars.close()));
    }

    static double[] over(PriceColumns prices, Function<Bars, Series> declare) {
        final SeriesFixture fixture = new SeriesFixture();
        final TestFeed feed = fixture.bars("X", MINUTE);
        final Series series = declare.apply(feed);
        fixture.graph.compile();
        final double[] values = new double[prices.length()];
        for (int i = 0; i < values.length; i++) {
            final long end = (i + 1) * MINUTE;
            prices.push(i, feed, end);
            fixture.graph.evaluateInterval(end);
            assertThat(fixture.graph.isWarm())
                    .as("warm only when it has a value")
                    .isIn(series.isReady(), false);
            values[i] = latest(series);
        }
        return values;
    }

    /** As {@link #over}, with a second stream whose bars end at the same times. */
    static double[] overPair(BinaryOperator<Series> declare, double[] first, double[] second) {
        final SeriesFixture fixture = new SeriesFixture();
        final TestFeed a = fixture.bars("A", MINUTE);
        final TestFeed b = fixture.bars("B", MINUTE);
        final Series series = declare.apply(a.close(), b.close());
        fixture.graph.compile();
        final double[] values = new double[first.length];
        for (int i = 0; i < values.length; i++) {
            final long end = (i + 1) * MINUTE;
            a.push(end, first[i]);
            b.push(end, second[i]);
            fixture.graph.evaluateInterval(end);
            values[i] = latest(series);
        }
        return values;
    }

    static double latest(Series series) {
        return series.isReady() ? series.now() : Double.NaN;
    }

    static long at(String time) {
        return Times.parse(time);
    }

    static final class TestFeed extends BarsHandle {
        final StreamSeries stream;
        private final long interval;
        private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[256]);
        private final BarEncoder encoder = new BarEncoder();
        private final EventWriter writer = new EventWriter();

        TestFeed(StreamSeries stream, long interval) {
            super(stream::primary);
            this.stream = stream;
            this.interval = interval;
        }

        /** Any doubles, without the rounding of a message. */
        void push(long end, double open, double high, double low, double close, double volume) {
            stream.primary().push(end - interval, end, open, high, low, close, volume);
        }

        void push(long end, double price) {
            push(end, price, price, price, price, 1);
        }

        /** A bar in a message, one either side of its close, with a volume of 1. */
        void bar(long start, long end, long close) {
            writer.begin(encoder).start(start).end(end);
            Decimals.put(encoder.open(), close, 0);
            Decimals.put(encoder.high(), close + 1, 0);
            Decimals.put(encoder.low(), close - 1, 0);
            Decimals.put(encoder.close(), close, 0);
            Decimals.put(encoder.volume(), 1, 0);
            stream.bars().push(writer.finish(encoder, end));
        }

        void bar(long end, long close) {
            bar(end - interval + (interval >= Times.DAY ? Times.SECOND : 0), end, close);
        }

        void row(long time, long... values) {
            final RowEncoder.CellsEncoder cells =
                    new RowEncoder().wrap(buffer, 0).sourceTime(time).cellsCount(values.length);
            for (long value : values) {
                Decimals.put(cells.next().value(), value, 0);
            }
            stream.onRow(new RowDecoder().wrap(buffer, 0, RowEncoder.BLOCK_LENGTH, RowEncoder.SCHEMA_VERSION));
        }
    }
}

package io.reprise.bench;

import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.DecimalDecoder;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import java.time.Duration;
import java.time.ZoneOffset;
import org.ta4j.core.BarSeries;
import org.ta4j.core.BaseBar;
import org.ta4j.core.BaseBarSeries;
import org.ta4j.core.BaseStrategy;
import org.ta4j.core.Trade;
import org.ta4j.core.backtest.BarSeriesManager;
import org.ta4j.core.indicators.SMAIndicator;
import org.ta4j.core.indicators.helpers.ClosePriceIndicator;
import org.ta4j.core.num.DoubleNum;
import org.ta4j.core.num.Num;
import org.ta4j.core.rules.CrossedDownIndicatorRule;
import org.ta4j.core.rules.CrossedUpIndicatorRule;

/** The peer: the 10/30 crossover in ta4j, on its fast number type, with the bars already loaded. */
final class Ta4jCrossover {
    private final BarSeries series;

    Ta4jCrossover(BarSeries series) {
        this.series = series;
    }

    Ta4jCrossover(Source source) {
        this(new BaseBarSeries("bars", DoubleNum.ZERO));
        final BarDecoder bar = new BarDecoder();
        final Duration interval = Duration.ofNanos(source.streams().get(0).interval());
        try (Cursor records = source.open(Times.EARLIEST)) {
            for (Event event = records.next(); event != null; event = records.next()) {
                event.as(bar);
                series.addBar(new BaseBar(
                        interval,
                        Times.instant(bar.end()).atZone(ZoneOffset.UTC),
                        number(bar.open()),
                        number(bar.high()),
                        number(bar.low()),
                        number(bar.close()),
                        number(bar.volume()),
                        DoubleNum.ZERO));
            }
        }
    }

    /** Runs it afresh, and gives the number of fills. */
    int run() {
        final ClosePriceIndicator close = new ClosePriceIndicator(series);
        final SMAIndicator fast = new SMAIndicator(close, 10);
        final SMAIndicator slow = new SMAIndicator(close, 30);
        final BaseStrategy strategy =
                new BaseStrategy(new CrossedUpIndicatorRule(fast, slow), new CrossedDownIndicatorRule(fast, slow), 30);
        return new BarSeriesManager(series)
                .run(strategy, Trade.TradeType.BUY, DoubleNum.valueOf(100))
                .getTrades()
                .size();
    }

    private static Num number(DecimalDecoder decimal) {
        return DoubleNum.valueOf(Decimals.toDouble(decimal));
    }
}

package io.reprise.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.reprise.api.Condition;
import io.reprise.api.Instrument;
import io.reprise.api.Order;
import io.reprise.api.Series;
import io.reprise.api.Strategy;
import io.reprise.data.MarketData;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The engine thread's allocated bytes, read from inside the strategy, on the real path with the journal on. */
class AllocationTest extends BacktestFixture {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    /** Chronicle allocates a little when it maps each chunk of 64 MB. One object an event would be 16 bytes. */
    private static final double BYTES_PER_EVENT = 0.1;

    abstract static class Metered extends Strategy {
        private long from;
        private long bytesBefore;
        double bytesPerInterval = Double.NaN;

        abstract void trade();

        @Override
        protected void onStart() {
            from = arg("from", 100_000);
        }

        @Override
        protected final void onNext() {
            if (count() == from) {
                bytesBefore = THREADS.getCurrentThreadAllocatedBytes();
            }
            trade();
        }

        @Override
        protected void onEnd() {
            bytesPerInterval = (double) (THREADS.getCurrentThreadAllocatedBytes() - bytesBefore) / (count() - from);
        }
    }

    static class Crossing extends Metered {
        private Condition up;
        private Condition down;

        @Override
        protected void onPrepare() {
            Series close = instrument(0).close();
            up = close.sma(10).crossesAbove(close.sma(30));
            down = close.sma(10).crossesBelow(close.sma(30));
        }

        @Override
        void trade() {
            if (up.now()) {
                instrument(0).targetPosition(100);
            } else if (down.now()) {
                instrument(0).flatten();
            }
        }
    }

    @Test
    void shouldNotAllocateOverAMillionBars() {
        Metered strategy = new Crossing();

        assertThat(backtest(strategy, MarketData.synthetic(1, 1_100_000))
                        .run()
                        .summary()
                        .fills())
                .isGreaterThan(10_000);
        assertThat(strategy.bytesPerInterval).isLessThan(BYTES_PER_EVENT);
    }

    @Test
    void shouldSeeAStrategyThatDoesAllocate() {
        List<long[]> kept = new ArrayList<>(List.of(new long[0]));
        Metered strategy = new Metered() {
            @Override
            void trade() {
                kept.set(0, new long[1]);
            }
        };

        backtest(strategy, MarketData.synthetic(1, 30_000)).arg("from", 10_000).run();

        assertThat(strategy.bytesPerInterval).isGreaterThan(16);
        assertThat(kept.get(0)).hasSize(1);
    }

    @Test
    void shouldNotAllocateWithEveryIndicatorTimersAndPlots() {
        Metered strategy = new Crossing() {
            @Override
            protected void onPrepare() {
                super.onPrepare();
                Instrument bars = instrument(0);
                Series c = bars.close();
                Series other = instrument(1).close();
                List<Object> all = List.of(
                        c.ema(9),
                        c.wma(9),
                        c.dema(9),
                        c.tema(9),
                        c.kama(9),
                        c.sum(9),
                        c.highest(9),
                        c.lowest(9),
                        c.stdDev(9),
                        c.zScore(9),
                        c.correlation(other, 9),
                        c.beta(other, 9),
                        c.linearRegression(9),
                        c.slope(9),
                        c.momentum(9),
                        c.roc(9),
                        c.rsi(9),
                        c.macd(12, 26, 9),
                        c.bollinger(20, 2),
                        bars.stochastic(14, 3, 3),
                        bars.cci(9),
                        bars.williamsR(9),
                        bars.trueRange(),
                        bars.atr(9),
                        bars.adx(9),
                        bars.aroon(9),
                        bars.parabolicSar(0.02, 0.2),
                        bars.keltner(20, 10, 2),
                        bars.donchian(9),
                        bars.obv(),
                        bars.mfi(9),
                        bars.vwap(),
                        bars.resample(Duration.ofHours(4)).close().sma(3),
                        c.above(other).barsSince());
                plot("ema", (Series) all.get(0));
                every("tick", Duration.ofMinutes(3));
                daily("open", LocalTime.of(9, 30), ZoneId.of("America/New_York"));
            }
        };

        backtest(
                        strategy,
                        MarketData.synthetic(1, 400_000),
                        MarketData.synthetic(2, 400_000).as("B"))
                .set("instruments.SYNTH.zone", "America/Chicago")
                .run();

        assertThat(strategy.bytesPerInterval).isLessThan(BYTES_PER_EVENT);
    }

    @Test
    void shouldNotAllocateToSendFillReplaceAndCancel() {
        Metered strategy = new Metered() {
            private long resting;

            @Override
            void trade() {
                Instrument share = instrument(0);
                switch ((int) (count() % 4)) {
                    case 0 ->
                        resting = share.toBuy(1)
                                .limit(0.01)
                                .stopLoss(0.001)
                                .takeProfit(5000)
                                .tag("far é")
                                .send();
                    case 1 -> share.buy(3);
                    case 2 -> share.sell(3);
                    default -> {
                        if (isActive(resting)) {
                            replace(resting, 2, 0.02, Order.KEEP);
                            cancel(resting);
                        }
                    }
                }
            }
        };

        BacktestResult result = backtest(strategy, MarketData.synthetic(1, 300_000))
                .config(
                        json(
                                "{'risk': {'maxPosition': 9, 'maxOrdersPerSecond': 9, 'maxLoss': 1e9}, 'instruments': {'*': {'feeRate': 0.0001}}}"))
                .run();

        assertThat(result.summary().fills()).isEqualTo(150_000);
        assertThat(result.summary().rejectedOrders()).isZero();
        assertThat(strategy.bytesPerInterval).isLessThan(BYTES_PER_EVENT);
    }
}

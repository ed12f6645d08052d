package io.reprise.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reprise.api.Json;
import io.reprise.codecs.PhaseCode;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EquityMetricsTest {
    private static final String THOUSAND = "{\"account\": {\"cash\": 1000}}";
    private static final String YEAR_OF_252 = "{\"account\": {\"cash\": 1000}, \"report\": {\"periodsPerYear\": 252}}";

    /** Daily returns of 1%, -1%, 2% and 0%. */
    private static final double[] EQUITY = {1000, 1010, 999.9, 1019.898, 1019.898};

    @Test
    void shouldGiveTheSameSharpeRatioFromDailyAndIntradayBars() {
        final JournalScript intraday =
                new JournalScript(YEAR_OF_252).instrument("X").trade(1, 1000);
        for (int day = 1; day < EQUITY.length; day++) {
            intraday.at("2024-01-0" + day + "T14:30:00Z");
            for (int bar = 25; bar >= 0; bar--) {
                intraday.after(900 * Times.SECOND).bar(0, EQUITY[day] + bar % 7).end();
            }
        }
        assertThat(value(JournalScript.curve(YEAR_OF_252, EQUITY), "sharpe")).isCloseTo(6.148, within(0.0005));
        assertThat(value(intraday, "sharpe")).isCloseTo(6.148, within(0.0005));
    }

    @Test
    void shouldAnnualiseVolatilityAndDownside() {
        final JournalScript script = JournalScript.curve(YEAR_OF_252, EQUITY);
        assertThat(value(script, "volatility")).isCloseTo(Math.sqrt(0.0005 / 3 * 252), within(1e-12));
        assertThat(value(script, "sortino")).isCloseTo(0.005 / Math.sqrt(0.0001 / 4) * Math.sqrt(252), within(1e-9));
    }

    @Test
    void shouldTakeTheRiskFreeRateOffEachDay() {
        final String config =
                "{\"account\": {\"cash\": 1000}, \"report\": {\"periodsPerYear\": 100, \"riskFreeRate\": 0.1}}";
        assertThat(value(JournalScript.curve(config, EQUITY), "sharpe"))
                .isCloseTo(0.004 / Math.sqrt(0.0005 / 3) * 10, within(1e-9));
    }

    @Test
    void shouldObserveThePeriodsOfAYear() {
        final JournalScript weekly = JournalScript.daily(1000);
        IntStream.range(0, 10)
                .forEach(week -> weekly.after(7 * Times.DAY).bar(0, 1).end());
        assertThat(value(weekly, "periodsPerYear")).isCloseTo(365.25 / 7, within(1e-9));
    }

    @Test
    void shouldCountStartingCashAsAPeak() {
        final JournalScript script = JournalScript.curve(THOUSAND, 1000, 800, 700, 1200, 1080);
        assertThat(value(script, "maxDrawdownFraction")).isEqualTo(0.3);
        assertThat(value(script, "maxDrawdown")).isEqualTo(300);
        assertThat(value(script, "longestDrawdownSeconds")).isEqualTo(3 * 86_400 - 1);
    }

    @Test
    void shouldFindTheDeepestFallInMoneyAndInShareApart() {
        final String config = "{\"account\": {\"cash\": 1000}, \"report\": {\"drawdownMultiplier\": 2}}";
        final JournalScript script = JournalScript.curve(config, 1000, 500, 4000, 4000, 3000, 3100, 3200);
        assertThat(value(script, "maxDrawdownFraction")).isEqualTo(0.5);
        assertThat(value(script, "maxDrawdown")).isEqualTo(1000);
        assertThat(value(script, "returnOnAccount")).isEqualTo(1.1);
        assertThat(value(script, "longestDrawdownSeconds"))
                .as("never recovered")
                .isEqualTo(3 * 86_400);
    }

    @Test
    void shouldCompoundGrowthOverCalendarTime() {
        final JournalScript script = JournalScript.daily(1000).trade(1, 1000);
        script.after(Times.DAY * 1461 / 4)
                .bar(0, 800)
                .end()
                .after(Times.DAY * 1461 / 4)
                .bar(0, 1210)
                .end();
        assertThat(value(script, "cagr")).isCloseTo(0.1, within(1e-12));
        assertThat(value(script, "calmar")).isCloseTo(0.5, within(1e-12));
    }

    @Test
    void shouldMeasureExposureTurnoverAndBuyAndHold() {
        final JournalScript script = JournalScript.daily(1000)
                .day(100)
                .trade(2, 100)
                .day(110)
                .trade(-2, 150)
                .day(150);
        script.split(2, 1).dividend(5).day(80);
        assertThat(value(script, "exposure")).isEqualTo(0.25);
        assertThat(value(script, "turnover")).isEqualTo(0.5);
        assertThat(value(script, "buyAndHoldReturn")).isCloseTo(0.7, within(1e-12));
    }

    @Test
    void shouldLeaveWhatIsUndefinedNull() {
        final Json idle = JournalScript.daily(1000)
                .day(1)
                .day(2)
                .day(3)
                .metrics()
                .toJson()
                .get("all");
        assertThat(idle.get("maxDrawdown").asInt()).isZero();
        assertThat(idle.get("trades").asInt()).isZero();
        for (String name :
                List.of("sharpe", "sortino", "calmar", "profitFactor", "winRate", "largestWin", "returnOnAccount")) {
            assertThat(idle.keys()).contains(name);
            assertThat(idle.get(name).isNull()).as(name).isTrue();
        }
        assertThat(JournalScript.daily(0).day(1).day(2).metrics().get(Metric.TOTAL_RETURN))
                .isEmpty();
        assertThat(JournalScript.daily(1000).metrics().get(Metric.EXPOSURE)).isEmpty();
    }

    @Test
    void shouldGiveNoRatioOfReturnsOnceTheEquityIsGone() {
        final Metrics metrics =
                JournalScript.curve(THOUSAND, 1000, 500, -200, -100).metrics();
        assertThat(metrics.get(Metric.SHARPE)).isEmpty();
        assertThat(metrics.get(Metric.CAGR)).isEmpty();
        assertThat(metrics.get(Metric.MAX_DRAWDOWN_FRACTION)).hasValue(1.2);
    }

    @Test
    void shouldDateABarByItsOwnZoneAndGiveMidnightToTheDayBefore() {
        final JournalScript script =
                new JournalScript(THOUSAND).stream("X", StreamInfo.Content.BARS, true, ZoneId.of("America/New_York"));
        script.trade(1, 100).at("2024-01-03T02:00:00Z").bar(0, 101).end();
        script.at("2024-01-03T05:00:00Z")
                .bar(0, 102)
                .end()
                .at("2024-01-03T06:00:00Z")
                .bar(0, 103)
                .end();
        assertThat(script.metrics().dailyEquity()).hasToString("{2024-01-02=1002, 2024-01-03=1003}");
    }

    @Test
    void shouldLeaveBackfillOutOfTheResult() {
        final JournalScript script = JournalScript.daily(1000)
                .adopt(1, 100)
                .phase(PhaseCode.BACKFILL)
                .day(10)
                .day(500);
        final Summary summary = script.phase(PhaseCode.LIVE).day(110).day(121).summary();
        assertThat(summary.bars()).isEqualTo(2);
        assertThat(summary.firstTime()).isEqualTo("2024-01-02T23:59:59Z");
        assertThat(summary.metrics().get(Metric.MAX_DRAWDOWN)).hasValue(0);
        assertThat(summary.metrics().get(Metric.BUY_AND_HOLD_RETURN).orElseThrow())
                .isCloseTo(0.1, within(1e-12));
        assertThat(summary.metrics().dailyEquity()).hasToString("{2024-01-03=1110, 2024-01-04=1121}");
    }

    @Test
    void shouldEndTheCurveAtTheProfitWhenAFillFollowsTheLastInterval() {
        final Summary summary = JournalScript.daily(1000)
                .trade(1, 100)
                .day(110)
                .trade(0, -1, 90, 1, "")
                .summary();
        assertThat(summary.netProfit()).isEqualByComparingTo("-11");
        assertThat(summary.metrics().get(Metric.MAX_DRAWDOWN)).hasValue(21);
    }

    @Test
    void shouldMeasureEachInstrumentOnItsOwnCurve() {
        final JournalScript script = JournalScript.daily(1000)
                .instrument("Y")
                .instrument("IDLE")
                .trade(1, 100)
                .trade(1, -2, 50, 0, "");
        script.nextDay()
                .bar(0, 90)
                .bar(1, 45)
                .end()
                .nextDay()
                .bar(0, 120)
                .bar(1, 52)
                .end();
        final Summary summary = script.summary();
        final Map<String, Performance> each = summary.metrics().instruments();
        assertThat(summary.positions()).hasToString("{X=1, Y=-2, IDLE=0}");
        assertThat(summary.metrics().get(Metric.MAX_DRAWDOWN)).hasValue(0);
        assertThat(each.get("X").get(Metric.MAX_DRAWDOWN)).hasValue(10);
        assertThat(each.get("Y").get(Metric.MAX_DRAWDOWN)).hasValue(14);
        assertThat(each.get("Y").get("netProfit", Direction.SHORT)).hasValue(-4);
        assertThat(each.get("IDLE").get(Metric.EXPOSURE)).hasValue(0);
    }

    @Test
    void shouldFollowTheRateOfAForeignInstrumentWhileItIsFlat() {
        final JournalScript script =
                new JournalScript("{\"instruments\": {\"X\": {\"currency\": \"EUR\"}}}").instrument("X");
        script.stream("EURUSD", StreamInfo.Content.BARS, false, ZoneOffset.UTC).bar(1, 2);
        script.trade(1, 100).trade(-1, 110).day(110).bar(1, 1.5).day(110);
        assertThat(value(script, "grossProfit")).isEqualTo(20);
        assertThat(value(script, "netProfit")).isEqualTo(15);
        assertThat(value(script, "maxDrawdown")).isEqualTo(5);
    }

    @Test
    void shouldListTheNamesWhenOneIsUnknown() {
        assertThatThrownBy(() -> JournalScript.daily(1).metrics().get("sharp"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("\"sharp\"", "sharpe");
    }

    private static double value(JournalScript script, String name) {
        return script.metrics().get(name).orElseThrow();
    }
}

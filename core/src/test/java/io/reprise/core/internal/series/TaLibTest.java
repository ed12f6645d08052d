package io.reprise.core.internal.series;

import static org.assertj.core.api.Assertions.assertThat;

import com.tictactec.ta.lib.Core;
import com.tictactec.ta.lib.MAType;
import com.tictactec.ta.lib.MInteger;
import com.tictactec.ta.lib.RetCode;
import io.reprise.api.Bars;
import io.reprise.api.Series;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each indicator that TA-Lib has begins on the same bar as there, and agrees to 1e-9. */
class TaLibTest {
    private static final int BARS = 600;
    private static final int LAST = BARS - 1;

    private final Core ta = new Core();
    private final MInteger first = new MInteger();
    private final MInteger count = new MInteger();
    private final double[] spare = new double[BARS];
    private final double[] other = new double[BARS];

    static Stream<Arguments> markets() {
        final List<PriceColumns> markets = List.of(
                PriceColumns.random(1, BARS, 0.01),
                PriceColumns.random(2, BARS, 0.01),
                PriceColumns.random(3, BARS, 0.25),
                PriceColumns.random(4, BARS, 1),
                PriceColumns.flat(BARS, 100),
                PriceColumns.flat(BARS, 37.25));
        return markets.stream().flatMap(prices -> IntStream.of(2, 3, 14, 50).mapToObj(n -> Arguments.of(prices, n)));
    }

    @ParameterizedTest
    @MethodSource("markets")
    void shouldAgreeOnAverages(PriceColumns p, int n) {
        agree(p, b -> b.close().sma(n), out -> ta.sma(0, LAST, p.close, n, first, count, out));
        agree(p, b -> b.close().ema(n), out -> ta.ema(0, LAST, p.close, n, first, count, out));
        agree(p, b -> b.close().wma(n), out -> ta.wma(0, LAST, p.close, n, first, count, out));
        agree(p, b -> b.close().dema(n), out -> ta.dema(0, LAST, p.close, n, first, count, out));
        agree(p, b -> b.close().tema(n), out -> ta.tema(0, LAST, p.close, n, first, count, out));
        agree(p, b -> b.close().kama(n), out -> ta.kama(0, LAST, p.close, n, first, count, out));
    }

    @ParameterizedTest
    @MethodSource("markets")
    void shouldAgreeOnWindows(PriceColumns p, int n) {
        agree(p, b -> b.close().sum(n), out -> ta.sum(0, LAST, p.close, n, first, count, out));
        agree(p, b -> b.close().highest(n), out -> ta.max(0, LAST, p.close, n, first, count, out));
        agree(p, b -> b.close().lowest(n), out -> ta.min(0, LAST, p.close, n, first, count, out));
        agree(p, b -> b.close().linearRegression(n), out -> ta.linearReg(0, LAST, p.close, n, first, count, out));
        agree(p, b -> b.close().slope(n), out -> ta.linearRegSlope(0, LAST, p.close, n, first, count, out));
        agree(p, b -> b.close().momentum(n), out -> ta.mom(0, LAST, p.close, n, first, count, out));
        agree(p, b -> b.close().roc(n), out -> ta.roc(0, LAST, p.close, n, first, count, out));
    }

    /** Over two or three nearly equal prices, TA-Lib's running sums of squares are themselves off by more than 1e-9. */
    @ParameterizedTest
    @MethodSource("markets")
    void shouldAgreeOnMoments(PriceColumns p, int period) {
        final int n = period + 6;
        agree(p, b -> b.close().stdDev(n), out -> ta.stdDev(0, LAST, p.close, n, 1, first, count, out));
        agree(
                p,
                b -> b.close().correlation(b.open(), n),
                out -> ta.correl(0, LAST, p.close, p.open, n, first, count, out));
        agree(p, b -> b.close().beta(b.open(), n), out -> ta.beta(0, LAST, p.open, p.close, n, first, count, out));
        agree(p, b -> b.close().bollinger(n, 2.5).upper(), out -> bands(p, n, out, spare, other));
        agree(p, b -> b.close().bollinger(n, 2.5).middle(), out -> bands(p, n, spare, out, other));
        agree(p, b -> b.close().bollinger(n, 2.5).lower(), out -> bands(p, n, spare, other, out));
    }

    @ParameterizedTest
    @MethodSource("markets")
    void shouldAgreeOnOscillators(PriceColumns p, int n) {
        agree(p, b -> b.close().rsi(n), out -> ta.rsi(0, LAST, p.close, n, first, count, out));
        agree(p, b -> b.close().macd(n, 2 * n + 2, 9).line(), out -> macd(p, n, out, spare, other));
        agree(p, b -> b.close().macd(n, 2 * n + 2, 9).signal(), out -> macd(p, n, spare, out, other));
        agree(p, b -> b.close().macd(n, 2 * n + 2, 9).histogram(), out -> macd(p, n, spare, other, out));
        agree(p, b -> b.stochastic(n, 3, 5).k(), out -> stochastic(p, n, 3, out, spare));
        agree(p, b -> b.stochastic(n, 3, 5).d(), out -> stochastic(p, n, 3, spare, out));
        agree(p, b -> b.stochastic(n, 1, 5).k(), out -> stochastic(p, n, 1, out, spare));
        agree(p, b -> b.williamsR(n), out -> ta.willR(0, LAST, p.high, p.low, p.close, n, first, count, out));
        agree(p, b -> b.cci(n + 2), out -> ta.cci(0, LAST, p.high, p.low, p.close, n + 2, first, count, out));
    }

    @ParameterizedTest
    @MethodSource("markets")
    void shouldAgreeOnRangeAndDirection(PriceColumns p, int n) {
        agree(p, Bars::typicalPrice, out -> ta.typPrice(0, LAST, p.high, p.low, p.close, first, count, out));
        agree(p, Bars::trueRange, out -> ta.trueRange(0, LAST, p.high, p.low, p.close, first, count, out));
        agree(p, b -> b.atr(n), out -> ta.atr(0, LAST, p.high, p.low, p.close, n, first, count, out));
        agree(p, b -> b.adx(n).line(), out -> ta.adx(0, LAST, p.high, p.low, p.close, n, first, count, out));
        agree(p, b -> b.adx(n).plusDi(), out -> ta.plusDI(0, LAST, p.high, p.low, p.close, n, first, count, out));
        agree(p, b -> b.adx(n).minusDi(), out -> ta.minusDI(0, LAST, p.high, p.low, p.close, n, first, count, out));
        agree(p, b -> b.aroon(n).up(), out -> ta.aroon(0, LAST, p.high, p.low, n, first, count, spare, out));
        agree(p, b -> b.aroon(n).down(), out -> ta.aroon(0, LAST, p.high, p.low, n, first, count, out, spare));
        agree(p, b -> b.aroon(n).oscillator(), out -> ta.aroonOsc(0, LAST, p.high, p.low, n, first, count, out));
        agree(p, b -> b.donchian(n).middle(), out -> ta.midPrice(0, LAST, p.high, p.low, n, first, count, out));
        agree(
                p,
                b -> b.parabolicSar(0.2 / n, 0.2),
                out -> ta.sar(0, LAST, p.high, p.low, 0.2 / n, 0.2, first, count, out));
    }

    @ParameterizedTest
    @MethodSource("markets")
    void shouldAgreeOnVolume(PriceColumns p, int n) {
        agree(p, Bars::obv, out -> ta.obv(0, LAST, p.close, p.volume, first, count, out));
        agree(p, b -> b.mfi(n), out -> ta.mfi(0, LAST, p.high, p.low, p.close, p.volume, n, first, count, out));
    }

    private RetCode bands(PriceColumns p, int n, double[] upper, double[] middle, double[] lower) {
        return ta.bbands(0, LAST, p.close, n, 2.5, 2.5, MAType.Sma, first, count, upper, middle, lower);
    }

    private RetCode macd(PriceColumns p, int n, double[] line, double[] signal, double[] histogram) {
        return ta.macd(0, LAST, p.close, n, 2 * n + 2, 9, first, count, line, signal, histogram);
    }

    private RetCode stochastic(PriceColumns p, int n, int smoothing, double[] k, double[] d) {
        return ta.stoch(0, LAST, p.high, p.low, p.close, n, smoothing, MAType.Sma, 5, MAType.Sma, first, count, k, d);
    }

    private void agree(PriceColumns prices, Function<Bars, Series> ours, Function<double[], RetCode> theirs) {
        final double[] out = new double[BARS];
        assertThat(theirs.apply(out)).isEqualTo(RetCode.Success);
        assertThat(first.value + count.value).isEqualTo(BARS);
        final double[] expected = new double[BARS];
        Arrays.setAll(expected, i -> i < first.value ? Double.NaN : out[i - first.value]);
        final String name =
                ours.apply(new SeriesFixture().bars("X", SeriesFixture.MINUTE)).toString();
        PriceColumns.assertAgree(name, SeriesFixture.over(prices, ours), expected, 1e-9);
    }
}

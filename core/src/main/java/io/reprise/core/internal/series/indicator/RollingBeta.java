package io.reprise.core.internal.series.indicator;

/** The slope of an asset's returns on a market's. */
public final class RollingBeta implements IndicatorState {
    private final DelayLine assetBefore = new DelayLine(1);
    private final DelayLine marketBefore = new DelayLine(1);
    private final RollingCovariance covariance;
    private final RollingCovariance variance;

    public RollingBeta(int period) {
        covariance = new RollingCovariance(period);
        variance = new RollingCovariance(period);
    }

    public double next(double asset, double market) {
        final double x = marketBefore.nextReturn(market);
        final double y = assetBefore.nextReturn(asset);
        return IndicatorMath.ratio(covariance.next(x, y), variance.next(x, x));
    }
}

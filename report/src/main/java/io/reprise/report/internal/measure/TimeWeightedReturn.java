package io.reprise.report.internal.measure;

/**
 * The growth of one unit of an account that has had deposits or withdrawals, which neither raise nor lower it. Amounts are
 * scaled.
 */
final class TimeWeightedReturn {
    /** As they were just after the latest transfer. */
    private double equity;

    private long profit;
    private double growth = 1;

    private double peak;
    private double lastClose;

    /** Takes over from a curve with no transfer so far, which had these profits at its peak and at its last close. */
    TimeWeightedReturn(double opening, long peakProfit, long closingProfit) {
        equity = opening;
        peak = growthAt(peakProfit);
        lastClose = growthAt(closingProfit);
    }

    void transfer(long amount, long profitNow) {
        growth = growthAt(profitNow);
        equity += (double) amount + (profitNow - profit);
        profit = profitNow;
    }

    /** An empty account stands still. */
    double growthAt(long profitNow) {
        return equity > 0 ? growth * (1 + (profitNow - profit) / equity) : growth;
    }

    void point(long profitNow) {
        peak = Math.max(peak, growthAt(profitNow));
    }

    double drawdown(long profitNow) {
        return Math.max(0, 1 - growthAt(profitNow) / peak);
    }

    /** Ends a date, and gives its return. */
    double close(long profitNow) {
        final double before = lastClose;
        lastClose = growthAt(profitNow);
        return before > 0 ? lastClose / before - 1 : Double.NaN;
    }

    /** As of the last close. */
    double total() {
        return lastClose - 1;
    }
}

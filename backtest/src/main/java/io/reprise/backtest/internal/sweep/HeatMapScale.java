package io.reprise.backtest.internal.sweep;

import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;

/** The colours of a page's heat maps. Better is greener and, of a metric that has a sign, below 0 is red. */
record HeatMapScale(double low, double high, boolean lessIsBetter) {
    private static final int LEGEND_STEPS = 24;

    String tone(double value) {
        return value < 0 && !lessIsBetter ? "cold" : "warm";
    }

    String style(double value) {
        return "--heat:" + Figures.fixed(high == low ? 0.5 : heat(value), 2);
    }

    /** With about four digits for the largest. */
    String format(double value) {
        final double size = Math.max(Math.abs(low), Math.abs(high));
        if (size >= 1e7) {
            return Figures.fixed(value / 1e6, size >= 1e9 ? 0 : 1) + "M";
        }
        return Figures.fixed(
                value, size == 0 ? 0 : Math.max(0, Math.min(8, 2 - (int) Math.floor(StrictMath.log10(size)))));
    }

    void drawLegend(Html html) {
        html.open("div.legend").element("span", format(low));
        for (int i = 0; i <= LEGEND_STEPS; i++) {
            final double value = low + (high - low) * i / LEGEND_STEPS;
            html.element("i." + tone(value), "", "style", style(value));
        }
        html.element("span", format(high)).close();
    }

    private double heat(double value) {
        if (lessIsBetter || high <= 0) {
            return (high - value) / (high - low);
        }
        return low >= 0 ? (value - low) / (high - low) : Math.abs(value) / Math.max(-low, high);
    }
}

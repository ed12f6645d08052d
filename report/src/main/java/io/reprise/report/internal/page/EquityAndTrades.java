package io.reprise.report.internal.page;

import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Exact;
import io.reprise.core.spi.math.Scale;
import io.reprise.report.Direction;
import io.reprise.report.Metric;
import io.reprise.report.internal.measure.ClosedTrade;
import io.reprise.report.internal.measure.RunMetrics;
import io.reprise.report.spi.CsvWriter;
import io.reprise.report.spi.DownsampledSeries;
import io.reprise.report.spi.StagingFolder;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import io.reprise.report.spi.html.MoneyFormat;
import io.reprise.report.spi.html.PageData;
import java.nio.file.Path;
import java.util.List;

/** The equity curve and the trades, of one run or of several: in full in their files, and thinned for the page. */
final class EquityAndTrades {
    private static final int CURVE_CAPACITY = 24_576;
    private static final int LISTED_TRADES = 3000;
    private static final int DRAWDOWN_DECIMALS = 8;
    private static final String TRADE_COLUMNS =
            "trade,symbol,direction,entryTime,exitTime,quantity,entryPrice,exitPrice,"
                    + "fees,profit,worstExcursion,bestExcursion,firstOrder,lastOrder,entryTag,exitTag";

    /** The profit, the return of buying and holding, and the drawdown. */
    private final DownsampledSeries curve = new DownsampledSeries(3, CURVE_CAPACITY);

    private final TradeList list = new TradeList(LISTED_TRADES);
    private final TradeHistogram histogram = new TradeHistogram();
    private final List<Path> runs;
    private final CsvWriter equity;
    private final CsvWriter trades;
    private Scale money = new Scale("money", 0);
    private long opening;

    /** Buy-and-hold is an estimate, so its file shows it to the cent and no further. */
    private int heldDecimals;

    private double toHeld;

    EquityAndTrades(StagingFolder staging, List<Path> runs) {
        this.runs = runs;
        equity = new CsvWriter(staging.create("equity.csv"), "time,equity,drawdown,buyAndHold");
        trades = new CsvWriter(staging.create("trades.csv"), (runs.size() > 1 ? "run," : "") + TRADE_COLUMNS);
    }

    boolean hasBegun() {
        return curve.size() > 0;
    }

    /** Called before the first point. */
    void begin(long time, Scale scale, long startingEquity) {
        money = scale;
        opening = startingEquity;
        heldDecimals = Math.min(money.decimals(), Figures.moneyDecimals(money.toDouble(opening)));
        toHeld = money.toDouble(opening) * Exact.pow10(heldDecimals);
        curve.add(time, 0);
    }

    /** @param buyAndHold a return, or NaN where it has no meaning */
    void point(long time, long profit, double drawdown, double buyAndHold) {
        final boolean held = Double.isFinite(buyAndHold);
        equity.time(time)
                .decimal(Math.addExact(opening, profit), money)
                .decimal(Math.round(drawdown * 1e8), DRAWDOWN_DECIMALS)
                .decimal(held ? Math.round((1 + buyAndHold) * toHeld) : Decimals.NONE, heldDecimals)
                .end();
        curve.add(time, (double) profit);
        curve.set(1, held ? buyAndHold : 0);
        curve.set(2, drawdown);
    }

    void trade(TradeRow row) {
        final ClosedTrade trade = row.trade();
        final Precision precision = row.precision();
        final List<Long> orders = trade.orders();
        if (runs.size() > 1) {
            trades.text(runs.get(row.run()).toString());
        }
        trades.whole(row.number())
                .text(trade.position().terms().symbol())
                .text(trade.direction() == Direction.LONG ? "long" : "short")
                .time(trade.entryTime())
                .time(trade.exitTime())
                .decimal(trade.quantity(), precision.quantity())
                .decimal(trade.entryPrice(), precision.price())
                .decimal(trade.exitPrice(), precision.price())
                .decimal(trade.fees(), precision.money())
                .decimal(trade.profit(), precision.money())
                .decimal(trade.worstExcursion(), precision.money())
                .decimal(trade.bestExcursion(), precision.money())
                .whole(orders.get(0))
                .whole(orders.get(orders.size() - 1))
                .text(row.entryTag())
                .text(row.exitTag())
                .end();
        list.add(row);
        histogram.add(row.result());
    }

    /** Completes the files, and draws the charts, the monthly returns and the trades. */
    void finish(Html html, RunMetrics metrics) {
        equity.flush();
        trades.flush();
        final MoneyFormat format = MetricTables.moneyFormat(metrics);
        drawEquity(html, metrics, format);
        MonthlyReturns.draw(html, metrics);
        histogram.draw(html, metrics.currency(), format);
        list.draw(html, runs, format, "trades.csv");
    }

    private void drawEquity(Html html, RunMetrics metrics, MoneyFormat format) {
        html.section("equity", "Equity");
        if (!hasBegun()) {
            html.element("p.empty", "No interval has ended, so there is no curve.")
                    .close();
            return;
        }
        final int size = curve.finish().size();
        final double start = money.toDouble(opening);
        final PageData data = format.addTo(new PageData())
                .put("opening", start)
                .times("time", size, curve::time)
                .numbers("profit", size, 15, row -> curve.value(row, 0) / money.one())
                .numbers("drawdown", size, 5, row -> curve.value(row, 2));
        if (metrics.get(Metric.BUY_AND_HOLD_RETURN).isPresent()) {
            data.numbers("held", size, 12, row -> curve.value(row, 1) * start);
        }
        final String thinned = " The curves are thinned to their peaks and troughs; the metrics use every point.";
        html.element(
                "p.note",
                "In " + metrics.currency() + ", with open positions at their last prices."
                        + (curve.isThinned() ? thinned : ""));
        html.open("div.equity").data(data).close().close();
    }
}

package io.reprise.report.internal.page;

import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.math.Scale;
import io.reprise.report.Direction;
import io.reprise.report.Metric;
import io.reprise.report.internal.measure.ClosedTrade;
import io.reprise.report.internal.measure.ProfitCursor;
import io.reprise.report.internal.measure.RunMetrics;
import io.reprise.report.internal.rows.RowFile;
import io.reprise.report.internal.rows.RowSink;
import io.reprise.report.internal.rows.RowSplitter;
import io.reprise.report.spi.CsvWriter;
import io.reprise.report.spi.DownsampledSeries;
import io.reprise.report.spi.html.Html;
import io.reprise.report.spi.html.MoneyFormat;
import io.reprise.report.spi.html.PageData;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;

/** The equity curve and the trades, of one run or of several: in full in their files, and thinned for the page. */
final class EquityAndTrades {
    private static final int CURVE_CAPACITY = 24_576;
    private static final int LISTED_TRADES = 3000;
    private static final String TRADE_COLUMNS =
            "trade,symbol,direction,entryTime,exitTime,quantity,entryPrice,exitPrice,"
                    + "fees,profit,worstExcursion,bestExcursion,firstOrder,lastOrder,entryTag,exitTag";

    /** The profit, the return of buying and holding, and the drawdown. */
    private final DownsampledSeries curve = new DownsampledSeries(3, CURVE_CAPACITY);

    private final TradeList list = new TradeList(LISTED_TRADES);
    private final TradeHistogram histogram = new TradeHistogram();
    private final List<String> runNames;
    private final EquityFile equity;
    private final transient CsvWriter trades;
    private Scale money = new Scale("money", 0);
    private long opening;

    /**
     * @param runNames what the first column calls each of several runs; one run has no such column
     * @param bounded whether {@code equity.csv} is thinned once it is long
     */
    EquityAndTrades(RowSink rows, List<String> runNames, boolean bounded) {
        this.runNames = runNames;
        equity = new EquityFile(rows, bounded);
        trades = rows.open(RowFile.TRADES, (runNames.size() > 1 ? "run," : "") + TRADE_COLUMNS);
    }

    boolean hasBegun() {
        return curve.size() > 0;
    }

    /** Called before the first point. */
    void begin(long time, Scale scale, long startingEquity) {
        money = scale;
        opening = startingEquity;
        equity.begin(scale, startingEquity);
        curve.add(time, 0);
    }

    /** As {@link EquityFile#transfers}. */
    void transfers(long time, long total) {
        equity.transfers(time, total);
    }

    /** @param buyAndHold a return, or NaN where it has no meaning */
    void point(long time, long profit, double drawdown, double buyAndHold) {
        equity.add(time, profit, drawdown, buyAndHold);
        curve.add(time, (double) profit);
        curve.set(1, Double.isFinite(buyAndHold) ? buyAndHold : 0);
        curve.set(2, drawdown);
    }

    void trade(TradeRow row) {
        final ClosedTrade trade = row.trade();
        final Precision precision = row.precision();
        final List<Long> orders = trade.orders();
        nameRun(row.run());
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

    /** Takes the bytes of one run's own {@code trades.csv}, in place of its trades. {@link #addListed} completes them. */
    OutputStream tradeRowsOf(int run) {
        return new RowSplitter(heading -> {}, row -> {
            nameRun(run);
            trades.cell(row).end();
        });
    }

    void addListed(EquityAndTrades own, int run) {
        list.addAll(own.list, run);
        histogram.addAll(own.histogram);
    }

    /** The points that the page would draw, without the opening. */
    ProfitCursor points() {
        return ProfitCursor.of(curve, 1, row -> curve.value(row, 1));
    }

    /** Completes the files, and draws the charts, the monthly returns and the trades. */
    void finish(Html html, RunMetrics metrics, List<Path> runs) {
        equity.finish();
        trades.flush();
        final MoneyFormat format = MetricTables.moneyFormat(metrics);
        drawEquity(html, metrics, format);
        MonthlyReturns.draw(html, metrics);
        histogram.draw(html, metrics.currency(), format);
        list.draw(html, runs, format, "trades.csv");
    }

    private void nameRun(int run) {
        if (runNames.size() > 1) {
            trades.text(runNames.get(run));
        }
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

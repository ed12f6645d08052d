package io.reprise.report.internal.page;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Side;
import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.DividendDecoder;
import io.reprise.codecs.SplitDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import io.reprise.report.Performance;
import io.reprise.report.RunWarning;
import io.reprise.report.Summary;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import io.reprise.report.spi.html.MoneyFormat;
import io.reprise.report.spi.html.Page;
import io.reprise.report.spi.html.PageData;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** One instrument's page: its figures, its candles with fills and plots, and its trades. */
final class InstrumentPage {
    private final List<ChartSplit> splits = new ArrayList<>();
    private final Position position;
    private final Scale prices;
    private final boolean hasBars;
    private final Candles candles;
    private final TradeList trades;

    InstrumentPage(Position position, int mostCandles, int mostTrades) {
        this.position = position;
        prices = position.terms().precision().price();
        hasBars = position.terms().hasBars();
        candles = new Candles(mostCandles);
        trades = new TradeList(mostTrades);
    }

    /** With no bars, each price at which the ledger marks the position is a candle. */
    void onMarketData(Event event) {
        final int type = event.type();
        if (type == BarDecoder.TEMPLATE_ID) {
            candles.add(
                    event.time(),
                    event.doubleAt(BarDecoder.openEncodingOffset()),
                    event.doubleAt(BarDecoder.highEncodingOffset()),
                    event.doubleAt(BarDecoder.lowEncodingOffset()),
                    event.doubleAt(BarDecoder.closeEncodingOffset()));
        } else if (type == SplitDecoder.TEMPLATE_ID) {
            onSplit(event.time(), event.as(new SplitDecoder()));
        } else if (!hasBars && type != DividendDecoder.TEMPLATE_ID && position.lastPrice() != Decimals.NONE) {
            final double price = prices.toDouble(position.lastPrice());
            candles.add(event.time(), price, price, price, price);
        }
    }

    void onFill(Side side, long quantity, long price) {
        candles.fill(side, position.terms().precision().quantity().toDouble(quantity), prices.toDouble(price));
        if (!hasBars) {
            candles.placeFills();
        }
    }

    void onTrade(TradeRow trade) {
        trades.add(trade);
    }

    String render(Path run, Summary summary, Caveats caveats, List<RunWarning> warnings, StrategyPlots plots) {
        final String symbol = position.terms().symbol();
        final Performance metrics =
                requireNonNull(summary.metrics().instruments().get(symbol));
        final BigDecimal held = requireNonNull(summary.positions().get(symbol));
        final Html html = new Html();
        final MetricTables tables = new MetricTables(html, summary.metrics());
        html.open("header")
                .open("p.eyebrow")
                .element("a", "← " + summary.strategy(), "href", "../../report.html")
                .close()
                .element("h1", symbol)
                .element(
                        "p.lead",
                        String.join(
                                " · ",
                                Figures.period(summary.firstTime(), summary.lastTime()),
                                position.terms().info().origin(),
                                held.signum() == 0
                                        ? "flat"
                                        : (held.signum() > 0 ? "long " : "short ") + Figures.exact(held.abs())))
                .close();
        caveats.drawAlert(html, summary, "");
        new WarningList().add("", warnings).draw(html);
        tables.headline(metrics);
        if (summary.positions().size() > 1) {
            html.element(
                    "p.cautions",
                    "Returns and drawdowns are of the run's starting equity plus this instrument's profit.");
        }
        drawPrices(html, plots);
        trades.draw(html, List.of(run), MetricTables.moneyFormat(summary.metrics()), "../../trades.csv");
        tables.metrics(metrics);
        return Page.withCharts(symbol + " · " + summary.strategy(), html);
    }

    /** A bar that ends at the split's time is of the old shares, and a tick at that time is of the new. */
    private void onSplit(long time, SplitDecoder in) {
        final LocalDate date = LocalDate.ofEpochDay(position.terms().days().dateOf(in.sourceTime()));
        final ChartSplit split =
                new ChartSplit(date, in.newShares(), in.oldShares(), hasBars ? time + 1 : time, candles.records());
        candles.restate(split.factor());
        if (candles.size() > 0) {
            splits.add(split);
        }
    }

    private void drawPrices(Html html, StrategyPlots plots) {
        html.section("prices", "Prices and fills");
        if (candles.size() == 0) {
            html.element("p.empty", "There was no price.").close();
            return;
        }
        final String unit = hasBars ? "bar" : "tick";
        final String joined =
                candles.stride() == 1 ? "" : " The finest candle is " + Figures.count(candles.stride(), unit) + ".";
        html.element(
                "p.note",
                "In " + position.terms().currency()
                        + ". A mark points at the average price of a candle's buys or sells." + joined
                        + plots.omission(position.stream()));
        if (!splits.isEmpty()) {
            html.element("p.note", describeSplits());
        }
        final PageData data = MoneyFormat.of(position.terms().currency(), 0)
                .addTo(candles.data())
                .objects(
                        "splits",
                        splits.stream()
                                .map(split -> split.data(candles.stride()))
                                .toList())
                .objects("plots", plots.data(position.stream(), candles, splits));
        html.open("div.candles").data(data).close().close();
    }

    private String describeSplits() {
        final List<String> each = splits.stream()
                .map(split -> split.ratio() + " on " + split.date())
                .toList();
        return "Adjusted for " + (splits.size() == 1 ? "the split of " : "the splits of ")
                + String.join(", ", Assumptions.some(each))
                + ": earlier candles, fills and lines over them are restated in the latest shares. fills.csv has the prices as traded.";
    }
}

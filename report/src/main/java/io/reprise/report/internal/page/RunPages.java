package io.reprise.report.internal.page;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.LatencyDecoder;
import io.reprise.codecs.PlotDecoder;
import io.reprise.codecs.PlotDefinedDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.report.Summary;
import io.reprise.report.internal.measure.Observer;
import io.reprise.report.internal.measure.Observers;
import io.reprise.report.internal.measure.Portfolio;
import io.reprise.report.internal.measure.RunAnalyzer;
import io.reprise.report.internal.measure.Scorecard;
import io.reprise.report.spi.StagingFolder;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import io.reprise.report.spi.html.Page;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.Int2ObjectHashMap;

/** All that a full report adds to the summary, fills and orders: the pages, the trades, the equity and the log. */
public final class RunPages implements Observer {
    /** Shared out among the instruments. */
    private static final int ALL_CANDLES = 400_000;

    private static final int ALL_TRADES = 30_000;
    private static final int MOST_CANDLES = 12_000;
    private static final int MOST_TRADES = 3000;

    private final PlotDecoder plot = new PlotDecoder();
    private final Int2ObjectHashMap<InstrumentPage> pages = new Int2ObjectHashMap<>();
    private final Plots plots = new Plots();
    private final Latency latency = new Latency();
    private final Path run;
    private final StagingFolder staging;
    private final Results results;
    private final Basis basis;
    private final Log log;
    private final RunAnalyzer analysis;

    /** The streams that can be traded. */
    private final List<Position> instruments = new ArrayList<>();

    /** @param other hears the analysis too */
    public RunPages(Path run, StagingFolder staging, RunHeader header, long openedAt, Observer other) {
        this.run = run;
        this.staging = staging;
        results = new Results(staging, List.of(run));
        basis = new Basis(header);
        log = new Log(staging);
        analysis = new RunAnalyzer(header, openedAt, new Observers(other, basis, new TradeRows(0, this::onRow), this));
    }

    public RunAnalyzer analysis() {
        return analysis;
    }

    /** Takes each record after the analysis has. */
    public void append(Event event) {
        final int type = event.type();
        if (event.isMarketData()) {
            final Position position = analysis.account().position(event.stream());
            if (!analysis.isBackfilling() && position.terms().info().tradable()) {
                page(position).onMarketData(event);
            }
        } else if (type == PlotDecoder.TEMPLATE_ID) {
            if (!analysis.isBackfilling()) {
                plots.add(event.as(plot).plot(), event.time(), plot.value());
            }
        } else if (type == PlotDefinedDecoder.TEMPLATE_ID) {
            define(event.as(new PlotDefinedDecoder()));
        } else if (type == StreamDefinedDecoder.TEMPLATE_ID) {
            basis.append(event);
            final List<Position> positions = analysis.account().positions();
            final Position position = positions.get(positions.size() - 1);
            if (position.terms().info().tradable()) {
                instruments.add(position);
            }
        } else if (type == LatencyDecoder.TEMPLATE_ID) {
            latency.append(event);
        } else if (!event.isInput()) {
            basis.append(event);
            log.append(event);
        }
    }

    @Override
    public void onFill(Event execution, OrderState order, long quantity, long price, long fee) {
        page(order.position()).onFill(order.side(), quantity, price);
    }

    @Override
    public void onPoint(long time, Portfolio portfolio) {
        if (!results.hasBegun()) {
            results.begin(portfolio.start(), basis.header().config().precision().money(), portfolio.opening());
        }
        results.point(time, portfolio.profit(), portfolio.drawdown(), portfolio.buyAndHold());
    }

    public void finish(Summary summary) {
        final List<Tables.Part> parts = writeInstruments(summary);
        final Html html = new Html();
        final Tables tables = new Tables(html, summary.metrics());
        drawHeader(html, summary, parts);
        basis.drawAlert(html, summary, "");
        tables.headline(summary.metrics());
        if (!parts.isEmpty()) {
            html.element(
                    "a.onward.screen",
                    "Candles and fills →",
                    "href",
                    parts.size() == 1 ? parts.get(0).link() : "#instruments");
        }
        drawCautions(html, basis.cautions(summary));
        results.finish(html, (Scorecard) summary.metrics());
        plots.draw(html);
        if (!parts.isEmpty()) {
            tables.compare("instruments", "Instruments", "Symbol", parts);
        }
        tables.metrics(summary.metrics());
        latency.draw(html, run);
        basis.draw(html.section("basis", "What this rests on"), summary);
        log.finish(html.close());
        staging.write("report.html", Page.withCharts(summary.strategy() + " · Reprise", html));
    }

    public static void drawCautions(Html html, List<String> cautions) {
        html.open("p.cautions").element("a", "What this rests on", "href", "#basis");
        html.text(cautions.isEmpty() ? "" : ": " + String.join(" · ", cautions)).close();
    }

    private void onRow(TradeRow trade) {
        results.trade(trade);
        page(trade.position()).onTrade(trade);
    }

    /** With one instrument, there is no doubt which a plot is about. */
    private void define(PlotDefinedDecoder defined) {
        final int stream = defined.stream();
        final boolean owned = stream >= 0
                && analysis.account().position(stream).terms().info().tradable();
        final int page = owned ? stream : instruments.size() == 1 ? instruments.get(0).stream() : Plots.RUN;
        plots.define(defined.plot(), page, defined.name(), page == Plots.RUN ? MOST_CANDLES : mostCandles());
    }

    /** Made at the first need, by when the number of instruments is known. */
    private InstrumentPage page(Position position) {
        InstrumentPage page = pages.get(position.stream());
        if (page == null) {
            page = new InstrumentPage(position, mostCandles(), share(ALL_TRADES, 20, MOST_TRADES));
            pages.put(position.stream(), page);
        }
        return page;
    }

    private int mostCandles() {
        return share(ALL_CANDLES, 128, MOST_CANDLES);
    }

    private int share(int all, int least, int most) {
        return Math.max(least, Math.min(most, all / Math.max(1, instruments.size())));
    }

    private List<Tables.Part> writeInstruments(Summary summary) {
        final FolderNames names = new FolderNames();
        final List<Tables.Part> parts = new ArrayList<>();
        for (Position position : instruments) {
            final String symbol = position.terms().symbol();
            final String path = "instruments/" + names.of(symbol) + "/report.html";
            staging.write(path, page(position).render(run, summary, basis, plots));
            pages.remove(position.stream());
            parts.add(new Tables.Part(
                    symbol, path, requireNonNull(summary.metrics().instruments().get(symbol))));
        }
        return parts;
    }

    private void drawHeader(Html html, Summary summary, List<Tables.Part> parts) {
        final RunHeader header = basis.header();
        final String mode = switch (header.mode()) {
            case LIVE -> "Live run";
            case PAPER -> "Paper run";
            default -> "Backtest";
        };
        html.open("header")
                .element("p.eyebrow", "Reprise · " + mode)
                .element("h1", summary.strategy())
                .open("p.lead");
        if (parts.size() > 4) {
            html.element("a", Figures.count(parts.size(), "instrument"), "href", "#instruments")
                    .text(" · ");
        } else {
            parts.forEach(
                    part -> html.element("a", part.name(), "href", part.link()).text(" · "));
        }
        html.text(Figures.period(summary.firstTime(), summary.lastTime()));
        html.text(summary.bars() == 0 ? "" : " · " + Figures.count(summary.bars(), "bar"))
                .close();
        if (!header.arguments().keys().isEmpty()) {
            html.open("p.chips");
            Assumptions.pairs(header.arguments()).stream().limit(40).forEach(pair -> html.element("span", pair));
            html.close();
        }
        html.close();
    }
}

package io.reprise.report.internal.page;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.LatencyDecoder;
import io.reprise.codecs.ModeCode;
import io.reprise.codecs.PlotDecoder;
import io.reprise.codecs.PlotDefinedDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.report.RunWarning;
import io.reprise.report.Summary;
import io.reprise.report.internal.measure.AnalysisListener;
import io.reprise.report.internal.measure.JournalPass;
import io.reprise.report.internal.measure.Portfolio;
import io.reprise.report.internal.measure.RunSummary;
import io.reprise.report.internal.page.MetricTables.ComparisonRow;
import io.reprise.report.internal.rows.RowSink;
import io.reprise.report.spi.StagingFolder;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import io.reprise.report.spi.html.Page;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.agrona.collections.Int2ObjectHashMap;

/** All that a full report adds to the summary, fills and orders: the pages, the trades, the equity and the log. */
public final class RunPages implements AnalysisListener {
    /** This limit and the next are divided among the instruments. */
    private static final int ALL_CANDLES = 400_000;

    private static final int ALL_TRADES = 30_000;
    private static final int MOST_CANDLES = 12_000;
    private static final int MOST_TRADES = 3000;

    private final transient PlotDecoder plot = new PlotDecoder();
    private final Int2ObjectHashMap<InstrumentPage> pages = new Int2ObjectHashMap<>();
    private final StrategyPlots plots = new StrategyPlots();
    private final LatencySection latency = new LatencySection();
    private final EquityAndTrades results;
    private final Caveats caveats;
    private final LogSection log;
    private final JournalPass pass;

    /** The streams that can be traded. */
    private final List<Position> instruments = new ArrayList<>();

    private RunPages(JournalPass pass, RowSink rows) {
        this.pass = pass;
        results = new EquityAndTrades(rows, List.of(), pass.header().mode() != ModeCode.BACKTEST);
        caveats = new Caveats(pass.header());
        log = new LogSection(rows);
    }

    public static RunPages listeningTo(JournalPass pass, RowSink rows) {
        final RunPages pages = new RunPages(pass, rows);
        pass.addListeners(pages.caveats, new TradeRowBuilder(0, pages::onRow), pages);
        pass.logTo(pages::append);
        return pages;
    }

    Caveats caveats() {
        return caveats;
    }

    EquityAndTrades results() {
        return results;
    }

    private void append(Event event) {
        final int type = event.type();
        if (event.isMarketData()) {
            final Position position = pass.account().position(event.stream());
            if (!pass.isBackfilling() && position.terms().info().tradable()) {
                page(position).onMarketData(event);
            }
        } else if (type == PlotDecoder.TEMPLATE_ID) {
            if (!pass.isBackfilling()) {
                plots.add(event.as(plot).plot(), event.time(), plot.value());
            }
        } else if (type == PlotDefinedDecoder.TEMPLATE_ID) {
            define(event.as(new PlotDefinedDecoder()));
        } else if (type == StreamDefinedDecoder.TEMPLATE_ID) {
            caveats.append(event);
            final List<Position> positions = pass.account().positions();
            final Position position = positions.get(positions.size() - 1);
            if (position.terms().info().tradable()) {
                instruments.add(position);
            }
        } else if (type == LatencyDecoder.TEMPLATE_ID) {
            latency.append(event);
        } else if (!event.isInput()) {
            caveats.append(event);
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
            results.begin(portfolio.start(), pass.header().config().precision().money(), portfolio.opening());
        }
        results.transfers(time, portfolio.transfers());
        results.point(time, portfolio.profit(), portfolio.drawdown(), portfolio.buyAndHold());
    }

    /** Stages the pages, and writes the last rows. */
    public void finish(RunSummary summary, Path run, StagingFolder staging) {
        final List<ComparisonRow> rows = writeInstruments(summary, run, staging);
        final Html html = new Html();
        final MetricTables tables = new MetricTables(html, summary.metrics());
        drawHeader(html, summary, rows);
        caveats.drawAlert(html, summary, "");
        new WarningList().add("", summary.warnings()).draw(html);
        tables.headline(summary.metrics());
        if (!rows.isEmpty()) {
            html.element(
                    "a.onward.screen",
                    "Candles and fills →",
                    "href",
                    rows.size() == 1 ? rows.get(0).link() : "#instruments");
        }
        Caveats.drawCautions(html, caveats.cautions(summary));
        results.finish(html, summary.metrics(), List.of(run));
        plots.draw(html);
        if (!rows.isEmpty()) {
            tables.compare("instruments", "Instruments", "Symbol", rows);
        }
        tables.metrics(summary.metrics());
        latency.draw(html, run);
        caveats.draw(html.section("basis", "What this rests on"), summary);
        log.finish(html.close());
        staging.write("report.html", Page.withCharts(summary.strategy() + " · Reprise", html));
    }

    private void onRow(TradeRow row) {
        results.trade(row);
        page(row.trade().position()).onTrade(row);
    }

    /** With one instrument, there is no doubt which a plot is about. */
    private void define(PlotDefinedDecoder defined) {
        final int stream = defined.stream();
        final boolean owned =
                stream >= 0 && pass.account().position(stream).terms().info().tradable();
        final int page = owned ? stream : instruments.size() == 1 ? instruments.get(0).stream() : StrategyPlots.RUN;
        plots.define(defined.plot(), page, defined.name(), page == StrategyPlots.RUN ? MOST_CANDLES : mostCandles());
    }

    /** Creates the page on first use, because its limits depend on the number of instruments. */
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

    private List<ComparisonRow> writeInstruments(Summary summary, Path run, StagingFolder staging) {
        final FolderNames names = new FolderNames();
        final List<ComparisonRow> rows = new ArrayList<>();
        final Map<Optional<String>, List<RunWarning>> warnings =
                summary.warnings().stream().collect(Collectors.groupingBy(RunWarning::symbol));
        for (Position position : instruments) {
            final String symbol = position.terms().symbol();
            final String path = "instruments/" + names.of(symbol) + "/report.html";
            final List<RunWarning> own = warnings.getOrDefault(Optional.of(symbol), List.of());
            staging.write(path, page(position).render(run, summary, caveats, own, plots));
            pages.remove(position.stream());
            rows.add(new ComparisonRow(
                    symbol, path, requireNonNull(summary.metrics().instruments().get(symbol))));
        }
        return rows;
    }

    private void drawHeader(Html html, Summary summary, List<ComparisonRow> rows) {
        final RunHeader header = pass.header();
        final String mode = switch (header.mode()) {
            case LIVE -> "Live run";
            case PAPER -> "Paper run";
            default -> "Backtest";
        };
        html.header(mode, summary.strategy()).open("p.lead");
        if (rows.size() > 4) {
            html.element("a", Figures.count(rows.size(), "instrument"), "href", "#instruments")
                    .text(" · ");
        } else {
            rows.forEach(
                    row -> html.element("a", row.name(), "href", row.link()).text(" · "));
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

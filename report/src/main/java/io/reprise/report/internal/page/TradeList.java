package io.reprise.report.internal.page;

import io.reprise.core.spi.Shell;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import io.reprise.report.Direction;
import io.reprise.report.internal.measure.ClosedTrade;
import io.reprise.report.spi.html.Figures;
import io.reprise.report.spi.html.Html;
import io.reprise.report.spi.html.MoneyFormat;
import io.reprise.report.spi.html.PageData;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** The trades that a page lists. Of too many it keeps the latest, the best and the worst. */
final class TradeList {
    private final PriorityQueue<TradeRow> latest = new PriorityQueue<>();
    private final PriorityQueue<Ranked> best = new PriorityQueue<>();
    private final PriorityQueue<Ranked> worst = new PriorityQueue<>();
    private final int capacity;
    private long count;

    /** The lowest score is the first to leave its queue. A comparator would not do, as saved progress cannot hold one. */
    private record Ranked(double score, TradeRow row) implements Comparable<Ranked> {
        @Override
        public int compareTo(Ranked other) {
            return Double.compare(score, other.score);
        }
    }

    TradeList(int capacity) {
        this.capacity = capacity;
    }

    /** A trade that drops out of one queue goes to the next, so none is listed twice. */
    void add(TradeRow trade) {
        count++;
        latest.add(trade.clipped());
        if (latest.size() > capacity / 2) {
            final TradeRow old = latest.remove();
            best.add(new Ranked(old.result(), old));
        }
        if (best.size() > capacity / 4) {
            final Ranked least = best.remove();
            worst.add(new Ranked(-least.score, least.row));
        }
        if (worst.size() > capacity / 4) {
            worst.remove();
        }
    }

    /** Adds the trades of one of several runs. Those that its own list dropped would not be listed here either. */
    void addAll(TradeList own, int run) {
        final List<TradeRow> rows = own.rows();
        rows.forEach(row -> add(row.ofRun(run)));
        count += own.count - rows.size();
    }

    /**
     * @param runs the folder of each run
     * @param file the path from the page to the file that has every trade
     */
    void draw(Html html, List<Path> runs, MoneyFormat money, String file) {
        final List<TradeRow> rows = rows();
        html.section("trades", "Trades");
        if (rows.isEmpty()) {
            html.element("p.empty", "No trade was closed.").close();
            return;
        }
        html.open("p.note");
        if (rows.size() < count) {
            html.text("The latest, the best and the worst " + Figures.fixed(rows.size(), 0) + " of ");
        }
        html.text(Figures.count(count, "closed trade") + ", after fees. Times are UTC. ")
                .element("span.screen", "Choose a trade for the commands that explain its orders. ")
                .element("a", "trades.csv", "href", file)
                .text(" has them all.")
                .close();
        final PageData data = money.addTo(new PageData())
                .put("runs", runs.stream().map(Path::toString).toList())
                .put("explain", runs.stream().map(TradeList::explain).toList())
                .objects("trades", rows.stream().map(TradeList::data).toList());
        html.open("div.trades").data(data).close().close();
    }

    private List<TradeRow> rows() {
        final List<TradeRow> rows = new ArrayList<>(latest);
        best.forEach(ranked -> rows.add(ranked.row));
        worst.forEach(ranked -> rows.add(ranked.row));
        rows.sort(Comparator.naturalOrder());
        return rows;
    }

    private static String explain(Path run) {
        return Shell.command("explain", run, "--order") + " ";
    }

    private static PageData data(TradeRow row) {
        final ClosedTrade trade = row.trade();
        final Scale prices = row.precision().price();
        final Scale money = row.precision().money();
        final double[] numbers = {
            row.run(),
            (double) row.number(),
            row.precision().quantity().toDouble(trade.quantity()) * (trade.direction() == Direction.LONG ? 1 : -1),
            prices.toDouble(trade.entryPrice()),
            trade.exitPrice() == Decimals.NONE ? 0 : prices.toDouble(trade.exitPrice()),
            money.toDouble(trade.worstExcursion()),
            money.toDouble(trade.bestExcursion()),
            row.result(),
            trade.moreOrders() ? 1 : 0
        };
        return new PageData()
                .numbers("n", numbers.length, 15, i -> numbers[i])
                .times("t", 2, i -> i == 0 ? trade.entryTime() : trade.exitTime())
                .numbers("o", trade.orders().size(), 15, i -> trade.orders().get(i))
                .put("s", List.of(trade.position().terms().symbol(), row.entryTag(), row.exitTag()));
    }
}

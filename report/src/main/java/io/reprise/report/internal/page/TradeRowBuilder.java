package io.reprise.report.internal.page;

import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.report.internal.measure.AnalysisListener;
import io.reprise.report.internal.measure.ClosedTrade;
import io.reprise.report.internal.measure.CorrectedFill;
import io.reprise.report.internal.measure.RoundTrip;
import java.util.function.Consumer;
import org.agrona.collections.Int2ObjectHashMap;

/** Makes a row of each trade that closes, with the tags of the orders that opened and closed it. */
final class TradeRowBuilder implements AnalysisListener {
    private final Int2ObjectHashMap<String> entryTags = new Int2ObjectHashMap<>();
    private final Consumer<TradeRow> sink;
    private final int run;
    private String tag = "";
    private long count;

    TradeRowBuilder(int run, Consumer<TradeRow> sink) {
        this.run = run;
        this.sink = sink;
    }

    @Override
    public void onFill(Event execution, OrderState order, long quantity, long price, long fee) {
        tag = order.tag();
    }

    @Override
    public void onCorrected(CorrectedFill fill) {
        tag = fill.tag();
    }

    @Override
    public void onAdjusted() {
        tag = "";
    }

    @Override
    public void onTradeOpened(Position position) {
        entryTags.put(position.stream(), tag);
    }

    @Override
    public void onTrade(RoundTrip trade) {
        final ClosedTrade closed = trade.snapshot();
        final String entryTag = entryTags.getOrDefault(closed.position().stream(), "");
        sink.accept(new TradeRow(run, ++count, closed, entryTag, trade.isClosedBySplit() ? "" : tag));
    }
}

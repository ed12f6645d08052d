package io.reprise.report.internal.page;

import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.report.internal.measure.Observer;
import io.reprise.report.internal.measure.RoundTrip;
import java.util.function.Consumer;
import org.agrona.collections.Int2ObjectHashMap;

/** Makes a row of each trade that closes, with the tags of the orders that opened and closed it. */
public final class TradeRows implements Observer {
    private final Int2ObjectHashMap<String> entryTags = new Int2ObjectHashMap<>();
    private final Consumer<TradeRow> sink;
    private final int run;
    private String tag = "";
    private long count;

    public TradeRows(int run, Consumer<TradeRow> sink) {
        this.run = run;
        this.sink = sink;
    }

    @Override
    public void onFill(Event execution, OrderState order, long quantity, long price, long fee) {
        tag = order.tag();
    }

    @Override
    public void onTradeOpened(Position position) {
        entryTags.put(position.stream(), tag);
    }

    @Override
    public void onTrade(RoundTrip trade) {
        sink.accept(new TradeRow(
                run,
                ++count,
                trade.position(),
                trade.direction(),
                trade.entryTime(),
                trade.exitTime(),
                trade.quantity(),
                trade.entryPrice(),
                trade.exitPrice(),
                trade.fees(),
                trade.profit(),
                trade.worstExcursion(),
                trade.bestExcursion(),
                trade.orders(),
                trade.hasMoreOrders(),
                entryTags.getOrDefault(trade.position().stream(), ""),
                tag));
    }
}

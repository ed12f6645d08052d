package io.reprise.simulator.spi;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.codecs.BarDecoder;
import io.reprise.codecs.BarEncoder;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.NewOrderEncoder;
import io.reprise.codecs.OrderReplacedDecoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.SplitDecoder;
import io.reprise.codecs.SplitEncoder;
import io.reprise.codecs.TradeDecoder;
import io.reprise.codecs.TradeEncoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Stream 0 has bars and stream 1 trades. */
class SimulationLoopTest {
    private static final long MINUTE = 60 * Times.SECOND;

    private final EventWriter writer = new EventWriter();
    private final List<String> inputs = new ArrayList<>();

    @Test
    void shouldDeliverTheFillsOfBarsAndOfTheFirstTickBeforeAnyOfTheirData() {
        barAndTrades(open(Rules.LATEST));

        assertThat(inputs).containsExactly("fill 1", "fill 2", "bar", "trade", "trade");
    }

    @Test
    void shouldDeliverBarsBeforeATicksFillsUnderTheFirstRules() {
        barAndTrades(open(Rules.FIRST));

        assertThat(inputs).containsExactly("fill 1", "bar", "fill 2", "trade", "trade");
    }

    /** The entry has bought 5 of 10. Half of each part is 2 whole shares, so its stop is for 4 and not for 5. */
    @Test
    void shouldReportInTheNewSharesOnlyAfterTheSplit() {
        final SimulationLoop loop = new SimulationLoop(
                this::record,
                new EngineClock(),
                Config.parse(Json.parse("{\"simulator\": {\"volumeShare\": 0.05}}")),
                CostModels.CONFIGURED);
        loop.define(stream("X", StreamInfo.Content.BARS, MINUTE));
        loop.onDecision(writer.finish(order(1, 0, 10).exits((short) 1).tag(""), 0));
        final NewOrderEncoder stop = order(2, 0, 10)
                .side(SideCode.SELL)
                .orderType(OrderTypeCode.STOP)
                .parent(1);
        Decimals.put(stop.stopPrice(), 1, 0);
        loop.onDecision(writer.finish(stop.tag(""), 0));
        bar(loop);

        loop.accept(
                writer.finish(
                        writer.begin(new SplitEncoder())
                                .sourceTime(MINUTE)
                                .newShares(1)
                                .oldShares(2),
                        MINUTE),
                MINUTE);

        assertThat(inputs).containsExactly("fill 1", "bar", "split", "2 is for 4.0");
    }

    private SimulationLoop open(Rules rules) {
        final SimulationLoop loop = new SimulationLoop(
                this::record, new EngineClock(), Config.defaults().withRules(rules), CostModels.CONFIGURED);
        loop.define(stream("X", StreamInfo.Content.BARS, MINUTE));
        loop.define(stream("Y", StreamInfo.Content.TRADES, 0));
        loop.onDecision(writer.finish(order(1, 0, 1).tag(""), 0));
        loop.onDecision(writer.finish(order(2, 1, 1).tag(""), 0));
        return loop;
    }

    private void barAndTrades(SimulationLoop loop) {
        bar(loop);
        for (int i = 0; i < 2; i++) {
            final TradeEncoder trade =
                    writer.begin(new TradeEncoder()).stream(1).sourceTime(MINUTE);
            Decimals.put(trade.price(), 10, 0);
            Decimals.put(trade.size(), 100, 0);
            loop.accept(writer.finish(trade, MINUTE), MINUTE);
        }
        loop.completeInstant();
    }

    private void bar(SimulationLoop loop) {
        final BarEncoder bar = writer.begin(new BarEncoder()).start(0).end(MINUTE);
        Decimals.put(bar.open(), 10, 0);
        Decimals.put(bar.high(), 10, 0);
        Decimals.put(bar.low(), 10, 0);
        Decimals.put(bar.close(), 10, 0);
        Decimals.put(bar.volume(), 100, 0);
        loop.accept(writer.finish(bar, MINUTE), MINUTE);
    }

    private NewOrderEncoder order(long id, int stream, long quantity) {
        final NewOrderEncoder order =
                writer.begin(new NewOrderEncoder()).order(id).stream(stream).side(SideCode.BUY);
        Decimals.put(order.quantity(), quantity, 0);
        Decimals.put(order.limitPrice(), null);
        Decimals.put(order.stopPrice(), null);
        Decimals.put(order.trail(), null);
        return order;
    }

    private void record(Event event, long time) {
        switch (event.type()) {
            case BarDecoder.TEMPLATE_ID -> inputs.add("bar");
            case TradeDecoder.TEMPLATE_ID -> inputs.add("trade");
            case SplitDecoder.TEMPLATE_ID -> inputs.add("split");
            case ExecutionDecoder.TEMPLATE_ID ->
                inputs.add("fill " + event.as(new ExecutionDecoder()).order());
            case OrderReplacedDecoder.TEMPLATE_ID -> {
                final OrderReplacedDecoder in = event.as(new OrderReplacedDecoder());
                inputs.add(in.order() + " is for " + Decimals.toDouble(in.quantity()));
            }
            default -> {}
        }
    }

    private static StreamInfo stream(String symbol, StreamInfo.Content content, long interval) {
        return new StreamInfo(symbol, true, Set.of(content), interval, ZoneOffset.UTC, List.of(), "");
    }
}

package io.reprise.bench.micro;

import static java.util.Objects.requireNonNull;

import io.reprise.bench.SyntheticQuotes;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.NewOrderEncoder;
import io.reprise.codecs.OrderTypeCode;
import io.reprise.codecs.SideCode;
import io.reprise.codecs.TimeInForceCode;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.time.Times;
import io.reprise.simulator.spi.CostModels;
import io.reprise.simulator.spi.SimulationLoop;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * The simulated venue with a thousand orders resting far away: a quote that fills none, and a market order that fills.
 * The time includes encoding the quote and the simulation loop's ordering of events, but no engine.
 */
@State(Scope.Thread)
public class Matching {
    private static final int RESTING = 1_000;

    private final Cursor quotes = new SyntheticQuotes(Long.MAX_VALUE).open(Times.EARLIEST);
    private final SimulationLoop loop =
            new SimulationLoop(this::countFill, new EngineClock(), Config.defaults(), CostModels.CONFIGURED);
    private final EventWriter writer = new EventWriter();
    private final NewOrderEncoder order = new NewOrderEncoder();
    private final byte[] noTag = {};
    private long orders;
    private long now;
    private int fills;

    public Matching() {
        loop.define(new SyntheticQuotes(0).streams().get(0));
        tick();
        for (int cents = 1; cents <= RESTING; cents++) {
            buy(OrderTypeCode.LIMIT, cents);
        }
        tick();
    }

    @Benchmark
    public int quote() {
        return tick();
    }

    @Benchmark
    public void orderAndFill() {
        buy(OrderTypeCode.MARKET, Decimals.NONE);
        if (tick() != 1) {
            throw new IllegalStateException("order " + orders + " did not fill");
        }
    }

    /** Gives the number of fills. */
    private int tick() {
        final Event quote = requireNonNull(quotes.next());
        now = quote.time();
        fills = 0;
        loop.accept(quote, now);
        return fills;
    }

    private void countFill(Event event, long time) {
        fills += event.type() == ExecutionDecoder.TEMPLATE_ID ? 1 : 0;
    }

    private void buy(OrderTypeCode type, long limitCents) {
        writer.begin(order)
                .order(++orders)
                .side(SideCode.BUY)
                .orderType(type)
                .timeInForce(TimeInForceCode.GTC)
                .expiry(Times.NEVER);
        Decimals.put(order.quantity(), 1, 0);
        Decimals.put(order.limitPrice(), limitCents, -2);
        Decimals.put(order.stopPrice(), Decimals.NONE, 0);
        Decimals.put(order.trail(), Decimals.NONE, 0);
        loop.onDecision(writer.finish(order.putTag(noTag, 0, 0), now));
    }
}

package io.reprise.core.internal.dispatch;

import io.reprise.api.Strategy;
import io.reprise.codecs.ModeCode;
import io.reprise.core.internal.instrument.Universe;
import io.reprise.core.internal.order.OrderManager;
import io.reprise.core.internal.order.OrderTicket;
import io.reprise.core.internal.schedule.Schedule;
import io.reprise.core.internal.schedule.Timers;
import io.reprise.core.internal.series.SeriesGraph;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.Ledger;
import java.util.Random;
import java.util.function.ToLongFunction;

/** Wires together the owners of the processor's state. Both the processor and the strategy's methods reach them here. */
public final class StrategyContext {
    private static final long GOLDEN_GAMMA = 0x9E37_79B9_7F4A_7C15L;

    public final SeriesGraph graph;
    public final EngineClock clock = new EngineClock();
    public final OrderEventDispatcher orderEvents = new OrderEventDispatcher(this);
    public final Ledger ledger;
    public final Failures failures;
    public final Outbox outbox;
    public final Lifecycle lifecycle;
    public final WarmUp warmUp = new WarmUp(this);
    public final OrderManager orderManager;
    public final OrderTicket ticket;
    public final PlotRecorder plots;
    public final Universe universe;
    public final Schedule schedule;
    public final Timers timers;
    public final Arguments arguments;
    public final Random random;
    public final HandlerDispatcher dispatcher;

    private final RunHeader header;

    public StrategyContext(RunHeader header, Strategy strategy, EventLog output) {
        this.header = header;
        ledger = new Ledger(header.config(), orderEvents);
        if (header.venueFeatures() != RunHeader.ALL_FEATURES) {
            ledger.orders().expectWorkedOrders();
        }
        outbox = new Outbox(output, clock);
        graph = new SeriesGraph(this::blameStrategy);
        lifecycle = new Lifecycle(outbox, graph, clock);
        failures = new Failures(ledger, outbox, lifecycle, clock);
        orderManager = new OrderManager(header.config(), ledger, outbox, lifecycle, clock);
        ticket = new OrderTicket(orderManager, header.config().precision());
        plots = new PlotRecorder(outbox, lifecycle);
        universe = new Universe(this);
        schedule = new Schedule(outbox, lifecycle, universe, failures, clock);
        timers = new Timers(outbox, clock);
        arguments = new Arguments(header.arguments());
        // Random's algorithms are fixed by its specification. Its seed is spread, as near seeds give near first values.
        random = new Random(Long.rotateLeft(header.seed() * GOLDEN_GAMMA, 32) * GOLDEN_GAMMA);
        dispatcher = new HandlerDispatcher(this, strategy);
    }

    public String name() {
        return header.strategy();
    }

    public Rules rules() {
        return header.config().rules();
    }

    public boolean isPlatformDriven() {
        return header.mode() != ModeCode.BACKTEST;
    }

    public double money(ToLongFunction<Account> amount) {
        return header.config().precision().money().toDouble(ledger.amount(amount));
    }

    /** While {@code validateCommand} runs, the strategy may only read the engine's state. */
    void validating(boolean validating) {
        outbox.validating = validating;
        graph.validating(validating);
    }

    private void blameStrategy(Throwable fault) {
        failures.blameStrategy(fault);
    }
}

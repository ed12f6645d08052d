package io.reprise.core.internal.dispatch;

import io.reprise.api.Strategy;
import io.reprise.codecs.ModeCode;
import io.reprise.core.internal.instrument.Universe;
import io.reprise.core.internal.order.OrderManager;
import io.reprise.core.internal.order.OrderTicket;
import io.reprise.core.internal.schedule.Schedule;
import io.reprise.core.internal.schedule.Timers;
import io.reprise.core.internal.series.SeriesGraph;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.LedgerListener;
import java.util.Random;
import java.util.function.ToLongFunction;

/** Wires together the owners of the processor's state. Both the processor and the strategy's methods reach them here. */
public final class StrategyContext {
    private static final long GOLDEN_GAMMA = 0x9E37_79B9_7F4A_7C15L;

    private final RunHeader header;
    private final SeriesGraph graph;
    private final EngineClock clock = new EngineClock();
    private final Ledger ledger;
    private final Failures failures;
    private final Outbox outbox;
    private final Lifecycle lifecycle;
    private final OrderManager orderManager;
    private final OrderTicket ticket;
    private final PlotRecorder plots;
    private final Universe universe;
    private final Schedule schedule;
    private final Timers timers;
    private final Arguments arguments;
    private final Random random;
    private final HandlerDispatcher dispatcher;

    public StrategyContext(RunHeader header, Strategy strategy, EventLog output, LedgerListener listener) {
        this.header = header;
        ledger = new Ledger(header.config(), listener);
        outbox = new Outbox(output, clock);
        graph = new SeriesGraph(fault -> failures().blameStrategy(fault));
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

    public boolean isPlatformDriven() {
        return header.mode() != ModeCode.BACKTEST;
    }

    public double money(ToLongFunction<Account> amount) {
        return header.config().precision().money().toDouble(ledger.amount(amount));
    }

    public SeriesGraph graph() {
        return graph;
    }

    public EngineClock clock() {
        return clock;
    }

    public Ledger ledger() {
        return ledger;
    }

    public Failures failures() {
        return failures;
    }

    public Outbox outbox() {
        return outbox;
    }

    public Lifecycle lifecycle() {
        return lifecycle;
    }

    public OrderManager orderManager() {
        return orderManager;
    }

    public PlotRecorder plots() {
        return plots;
    }

    public Universe universe() {
        return universe;
    }

    public Schedule schedule() {
        return schedule;
    }

    public Timers timers() {
        return timers;
    }

    public Arguments arguments() {
        return arguments;
    }

    public Random random() {
        return random;
    }

    public HandlerDispatcher dispatcher() {
        return dispatcher;
    }

    public OrderTicket ticket() {
        return ticket;
    }
}

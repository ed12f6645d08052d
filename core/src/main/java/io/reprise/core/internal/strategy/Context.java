package io.reprise.core.internal.strategy;

import io.reprise.api.Strategy;
import io.reprise.codecs.ModeCode;
import io.reprise.core.internal.event.EventLog;
import io.reprise.core.internal.event.RunHeader;
import io.reprise.core.internal.ledger.Account;
import io.reprise.core.internal.ledger.Ledger;
import io.reprise.core.internal.ledger.LedgerListener;
import io.reprise.core.internal.series.Graph;
import java.util.Random;
import java.util.function.ToLongFunction;

/** The parts of one run's state, wired together. The strategy reaches them from one side, and the processor from the other. */
public final class Context {
    private static final long GOLDEN_GAMMA = 0x9E37_79B9_7F4A_7C15L;

    private final RunHeader header;
    private final Graph graph = new Graph();
    private final Agenda agenda = new Agenda();
    private final Ledger ledger;
    private final Outbox outbox;
    private final Lifecycle lifecycle;
    private final OrderDesk desk;
    private final OrderTicket ticket;
    private final Plots plots;
    private final Universe universe;
    private final Schedule schedule;
    private final Timers timers;
    private final Arguments arguments;
    private final Random random;
    private final Dispatcher dispatcher;

    public Context(RunHeader header, Strategy strategy, EventLog output, LedgerListener listener) {
        this.header = header;
        ledger = new Ledger(header.config(), listener);
        outbox = new Outbox(output);
        lifecycle = new Lifecycle(outbox, graph, agenda);
        desk = new OrderDesk(header.config(), ledger, outbox, lifecycle);
        ticket = new OrderTicket(desk, header.config().precision());
        plots = new Plots(outbox, lifecycle);
        universe = new Universe(this);
        schedule = new Schedule(outbox, lifecycle, universe, agenda);
        timers = new Timers(outbox, agenda);
        arguments = new Arguments(header.arguments());
        // Random's algorithms are fixed by its specification. Its seed is spread, as near seeds give near first values.
        random = new Random(Long.rotateLeft(header.seed() * GOLDEN_GAMMA, 32) * GOLDEN_GAMMA);
        dispatcher = new Dispatcher(this, strategy);
    }

    public String name() {
        return header.strategy();
    }

    public boolean isPlatformDriven() {
        return header.mode() != ModeCode.BACKTEST;
    }

    public double money(ToLongFunction<Account> amount) {
        return header.config().precision().money().toDouble(amount.applyAsLong(ledger.account()));
    }

    public Graph graph() {
        return graph;
    }

    public Agenda agenda() {
        return agenda;
    }

    public Ledger ledger() {
        return ledger;
    }

    public Outbox outbox() {
        return outbox;
    }

    public Lifecycle lifecycle() {
        return lifecycle;
    }

    public OrderDesk desk() {
        return desk;
    }

    public Plots plots() {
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

    public Dispatcher dispatcher() {
        return dispatcher;
    }

    OrderTicket ticket() {
        return ticket;
    }
}

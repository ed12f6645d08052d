package io.reprise.live.internal.engine;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/**
 * How this process has been asked, from any thread, to leave its run. The first request stands, so that nothing turns a
 * suspension into an ending for good.
 */
public final class EndRequest {
    private enum Kind {
        NONE,
        STOP,
        SUSPEND,
        SUSPEND_KEEPING_ORDERS
    }

    private final AtomicReference<Kind> kind = new AtomicReference<>(Kind.NONE);

    /** The operator's stop commands that the engine has not answered. The strategy may yet refuse them. */
    private final AtomicInteger stopCommands = new AtomicInteger();

    public void onStopCommand() {
        stopCommands.incrementAndGet();
    }

    public void onStopCommandAnswered() {
        stopCommands.decrementAndGet();
    }

    boolean hasStopCommand() {
        return stopCommands.get() > 0;
    }

    public void stop() {
        kind.compareAndSet(Kind.NONE, Kind.STOP);
    }

    public void suspend(boolean keepOrders) {
        kind.compareAndSet(Kind.NONE, keepOrders ? Kind.SUSPEND_KEEPING_ORDERS : Kind.SUSPEND);
    }

    public boolean isMade() {
        return kind.get() != Kind.NONE;
    }

    boolean stops() {
        return kind.get() == Kind.STOP;
    }

    boolean suspends() {
        return isMade() && !stops();
    }

    boolean keepsOrders() {
        return kind.get() == Kind.SUSPEND_KEEPING_ORDERS;
    }
}

package io.reprise.core.internal.dispatch;

import io.reprise.api.EndType;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.RepriseException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.MemoryReserve;
import io.reprise.core.spi.StrategyGate;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * Ends a run for an exception, and decides whose it is by the call that it came out of. The exception's class is
 * journaled as a decision, so it is part of the digest.
 */
public final class Failures {
    private final Ledger ledger;
    private final Outbox outbox;
    private final Lifecycle lifecycle;
    private final EngineClock clock;

    private transient @Nullable Throwable strategyFault;
    private @Nullable RepriseException first;

    Failures(Ledger ledger, Outbox outbox, Lifecycle lifecycle, EngineClock clock) {
        this.ledger = ledger;
        this.outbox = outbox;
        this.lifecycle = lifecycle;
        this.clock = clock;
    }

    /** What ended the run, if anything has. */
    public @Nullable RepriseException first() {
        return first;
    }

    /** Marks an exception that is leaving strategy code other than a handler: an indicator, or a schedule's times. */
    public void blameStrategy(Throwable fault) {
        if (!ledger.threw(fault)) {
            strategyFault = fault;
        }
    }

    void inHandler(Throwable fault) {
        end(fault, fault);
    }

    /** Journals of format 1 have every overflow that passed through the ledger as bad input, even an indicator's. */
    @SuppressWarnings("ReferenceEquality")
    public void outsideHandler(Throwable fault) {
        MemoryReserve.releaseFor(fault);
        StrategyGate.pass();
        final Throwable journaled = ledger.threw(fault) ? overflow(fault) : fault;
        if (fault == strategyFault || fault instanceof VirtualMachineError) {
            end(journaled, fault);
        } else {
            end(journaled, journaled instanceof RepriseException ? journaled : engineFault(fault));
        }
    }

    private void end(Throwable journaled, Throwable reported) {
        if (journaled instanceof JournalException unwritable) {
            throw unwritable;
        }
        outbox.failure(journaled, true);
        if (first == null) {
            lifecycle.requestEnd(EndType.ERROR);
            first = reported instanceof BadInputException bad
                    ? bad
                    : new StrategyException(clock.input(), Times.instant(clock.now()), reported);
        }
    }

    private BadInputException overflow(Throwable cause) {
        return new BadInputException(
                "an amount grew too large for the account at " + Times.format(clock.now())
                        + "; lower precision.money or precision.quantity in the configuration",
                cause);
    }

    private BadInputException engineFault(Throwable cause) {
        return new BadInputException(
                "the engine, and not the strategy, failed on event " + clock.input() + " at "
                        + Times.format(clock.now()) + ": " + cause + "; report this, with the run's folder",
                cause);
    }
}

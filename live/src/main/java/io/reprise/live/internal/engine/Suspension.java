package io.reprise.live.internal.engine;

import io.reprise.codecs.SuspendCode;
import io.reprise.codecs.SuspendedEncoder;
import io.reprise.codecs.SuspensionBeganEncoder;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.live.internal.feed.LiveMessages;

/**
 * Takes a run to a point from which the next process goes on. Orders are denied from its first record, and the working
 * ones are cancelled as at an ending. Recovery needs none of this, so a kill at any moment of it does no harm.
 */
final class Suspension {
    private final RunState run;
    private final RunJournal journal;
    private final SuspendCode cause;
    private final Shutdown shutdown;
    private final StopOrders stops;

    private Suspension(RunState run, RunJournal journal, SuspendCode cause, Shutdown shutdown) {
        this.run = run;
        this.journal = journal;
        this.cause = cause;
        this.shutdown = shutdown;
        stops = new StopOrders(run);
    }

    static Suspension begin(RunState run, RunJournal journal, SuspendCode cause, Shutdown shutdown) {
        run.input(EventWriter.encode(
                new SuspensionBeganEncoder(),
                out -> out.cause(cause).keepOrders(EnumCodes.of(shutdown.keepsOrders()))));
        return new Suspension(run, journal, cause, shutdown);
    }

    SuspendCode cause() {
        return cause;
    }

    /**
     * Whether market data is left for the next process to ask for again, which keeps the journal's reserve for the
     * cancels. A run on the data's time cannot leave any, since the answers come only as that time moves.
     */
    boolean skipsData() {
        return cause == SuspendCode.DISK_FULL && !run.isOnDataTime();
    }

    /** Asked at each step, until it says that nothing more is awaited. */
    boolean isOver(long ticks) {
        return shutdown.isOver(ticks);
    }

    /** Writes this process's last records, and waits until they are on the disk. */
    void finish() {
        stops.warnings().forEach(run.sequencer()::warn);
        run.sequencer().note(LiveMessages.withoutFields(new SuspendedEncoder()));
        journal.force();
    }
}

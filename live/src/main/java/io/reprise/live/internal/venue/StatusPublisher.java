package io.reprise.live.internal.venue;

import io.reprise.api.TradingStatus;
import io.reprise.codecs.PhaseCode;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.live.internal.engine.RunState;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.agrona.concurrent.EpochNanoClock;

/**
 * Journals which instruments can be traded. The run's phase says what holds for the best placed of them, so that one record
 * covers a lost connection, and an instrument has a status of its own only where that differs.
 */
final class StatusPublisher {
    private final RunState run;
    private final Venues venues;
    private final EpochNanoClock wall;

    StatusPublisher(RunState run, Venues venues, EpochNanoClock wall) {
        this.run = run;
        this.venues = venues;
        this.wall = wall;
    }

    /** The records come in such an order that the strategy hears one change at most for each instrument. */
    void publish() {
        final int[] instruments = IntStream.range(0, run.streams().size())
                .filter(stream -> run.streams().get(stream).tradable())
                .toArray();
        final Set<TradingStatus> present = EnumSet.noneOf(TradingStatus.class);
        Arrays.stream(instruments).forEach(stream -> present.add(statusOf(stream)));
        if (instruments.length == 0) {
            venues.stream().forEach(session -> present.add(session.connectionStatus()));
        }
        final PhaseCode phase = phaseFor(present);
        for (int stream : instruments) {
            if (ownStatusOf(stream, phase) != TradingStatus.TRADING) {
                set(stream, ownStatusOf(stream, phase));
            }
        }
        if (phase != run.processor().phase()) {
            run.sequencer()
                    .input(
                            ControlEvents.phase(phase),
                            phase == PhaseCode.LIVE && !run.isLockstep() ? wall.nanoTime() : run.now());
        }
        for (int stream : instruments) {
            set(stream, ownStatusOf(stream, phase));
        }
    }

    /** Of the reasons not to trade that its two platforms have, the graver. */
    private TradingStatus statusOf(int stream) {
        final TradingStatus data = venues.dataOf(stream).dataStatus(stream);
        final TradingStatus orders = venues.ordersOf(stream).orderStatus(stream);
        if (data == TradingStatus.DISCONNECTED || orders == TradingStatus.DISCONNECTED) {
            return TradingStatus.DISCONNECTED;
        }
        if (orders == TradingStatus.POSITIONS_DIFFER || data == TradingStatus.TRADING) {
            return orders;
        }
        return orders == TradingStatus.TRADING || data == TradingStatus.CATCHING_UP ? data : orders;
    }

    private PhaseCode phaseFor(Set<TradingStatus> present) {
        final PhaseCode current = run.processor().phase();
        final boolean open = present.contains(TradingStatus.TRADING) || present.contains(TradingStatus.HALTED_BY_VENUE);
        if (!run.processor().isLive()) {
            // onLive waits for every platform, so that it can trade at all of them.
            return open && venues.stream().allMatch(session -> session.isFlowing() || session.link.hasFailed())
                    ? PhaseCode.LIVE
                    : current;
        }
        if (open || run.isLockstep()) {
            return open ? PhaseCode.LIVE : current;
        }
        if (present.contains(TradingStatus.STALE_DATA)) {
            return PhaseCode.STALE;
        }
        return venues.stream().anyMatch(VenueSession::isConnected) ? PhaseCode.CATCH_UP : PhaseCode.DISCONNECTED;
    }

    private TradingStatus ownStatusOf(int stream, PhaseCode phase) {
        final VenueSession orders = venues.ordersOf(stream);
        if (run.isLockstep() || (!run.processor().isLive() && phase != PhaseCode.LIVE)) {
            // A connection changes nothing for a run that is in lockstep, or has yet to go live. A difference does.
            return orders.isFlowing()
                    ? orders.reconciler.differences.statusOf(stream)
                    : run.processor().ownStatus(stream);
        }
        final TradingStatus status = statusOf(stream);
        final boolean wholeRun =
                phase == PhaseCode.CATCH_UP && status == TradingStatus.RECONCILING && !orders.isFlowing();
        return wholeRun || status == ControlEvents.statusIn(phase) ? TradingStatus.TRADING : status;
    }

    private void set(int stream, TradingStatus own) {
        if (run.processor().ownStatus(stream) != own) {
            run.input(ControlEvents.tradingStatus(stream, own));
        }
    }
}

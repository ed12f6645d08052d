package io.reprise.live.spi;

import io.reprise.api.EndType;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Event;
import io.reprise.live.Holdings;
import io.reprise.live.internal.server.Broker;
import io.reprise.live.internal.server.FillsFile;
import io.reprise.live.internal.server.Playback;
import io.reprise.simulator.spi.CostModels;
import io.reprise.simulator.spi.SimulationLoop;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * What stands behind a mock of a venue's protocol: it plays the data, fills orders in the simulated venue, and keeps one
 * account with its {@code fills.csv}. It belongs to one thread, and goes by the data's time.
 */
public final class SimulatedExchange implements AutoCloseable {
    private final EngineClock clock = new EngineClock();
    private final Consumer<Event> listener;
    private final SimulationLoop loop;
    private final Playback playback;
    private final FillsFile fills;
    private final Broker broker;

    private long reports;

    /**
     * @param listener takes the market data, the venue's reports, and a {@code Stop} when the data has ended
     * @throws BadInputException if there is no data, or the configuration does not suit it
     */
    public SimulatedExchange(ServerSettings settings, Consumer<Event> listener) {
        this.listener = listener;
        loop = new SimulationLoop(this::publish, clock, settings.config(), CostModels.CONFIGURED);
        playback = new Playback(settings);
        FillsFile opened = null;
        try {
            opened = new FillsFile(settings.folder());
            broker = new Broker(settings, settings.openingAccount(), opened, loop);
        } catch (RuntimeException e) {
            CloseHelper.quietCloseAll(playback, opened);
            throw e;
        }
        fills = opened;
        clock.now(playback.now());
    }

    /** The data's time, which stands still once the data has ended. */
    public long now() {
        return clock.now();
    }

    public boolean hasEnded() {
        return loop.outcome() != null;
    }

    /** When, by {@link System#nanoTime}, the next instant is to be played; 0 before the first. */
    public long dueAt() {
        return playback.dueAt();
    }

    /** Plays the next instant if its time has come, and after the last one ends the data. */
    public void play() {
        playback.play(loop::accept, System.nanoTime());
        clock.now(playback.now());
        if (playback.hasEnded()) {
            loop.accept(ControlEvents.stop(EndType.END_OF_DATA), now());
        }
    }

    /** Takes an order, a cancel or a replace, and gives its refusal or null. Its reports wait for {@link #deliver}. */
    public @Nullable Event request(Event request) {
        return broker.submit(request);
    }

    public void deliver() {
        loop.completeInstant();
    }

    public Holdings holdings() {
        return broker.holdings();
    }

    @Override
    public void close() {
        CloseHelper.closeAll(playback, fills);
    }

    private void publish(Event event, long time) {
        if (event.isReport()) {
            fills.at(++reports, event.time());
        }
        broker.book(event);
        listener.accept(event);
    }
}

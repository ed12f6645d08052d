package io.reprise.backtest.internal;

import io.reprise.api.EndType;
import io.reprise.api.Strategy;
import io.reprise.codecs.PhaseCode;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.engine.DataRequest;
import io.reprise.core.spi.engine.ProcessorView;
import io.reprise.core.spi.engine.Sequencer;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.simulator.spi.CostModels;
import io.reprise.simulator.spi.SequencerEngine;
import io.reprise.simulator.spi.SimulationLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The engine thread's side of a backtest: it opens the run, and has a {@link SimulationLoop} drive it. */
public final class BacktestEngine {
    private final Sequencer sequencer;
    private final ProcessorView processor;
    private final RunHeader header;
    private final SimulationLoop loop;

    public BacktestEngine(
            RunHeader header, Strategy strategy, CostModels costs, EventLog log, Consumer<String> warnings) {
        this.header = header;
        sequencer = new Sequencer(header, strategy, log, this::onDecision, warnings);
        processor = sequencer.processor().view();
        loop = new SimulationLoop(new SequencerEngine(sequencer), processor.clock(), header.config(), costs);
    }

    public Sequencer sequencer() {
        return sequencer;
    }

    /** Ends the run as stopped, between two instants, once this is true. */
    public void stopWhen(BooleanSupplier wanted) {
        loop.stopWhen(wanted);
    }

    public @Nullable EndType outcome() {
        return loop.outcome();
    }

    /**
     * Opens the run, and takes the strategy through {@code onStart} and {@code onPrepare}.
     *
     * @return what to give to {@link #accept}, from any one thread, until the run has ended
     * @throws BadInputException if the data, an argument or a command does not suit the strategy
     */
    public Cursor open(BacktestData market, CommandScript script) {
        Source source = market.supplied();
        final List<Event> notBegun = new ArrayList<>();
        Cursor data = market.open(source, market.from(), notBegun::add);
        try {
            Event first = data.next();
            sequencer.open(first == null ? market.openingWithoutData() : first.startTime());
            if (script.tradeFrom() != Times.EARLIEST) {
                sequencer.input(ControlEvents.phase(PhaseCode.BACKFILL));
            }
            define(source.streams(), 0);
            sequencer.start();
            final List<DataRequest> requests = processor.dataRequests();
            if (!requests.isEmpty() && processor.failure() == null) {
                final int supplied = source.streams().size();
                source = market.with(requests);
                data.close();
                notBegun.clear();
                data = market.open(
                        source, Math.max(market.from(), processor.clock().now()), notBegun::add);
                first = data.next();
                define(source.streams(), supplied);
            }
            if (processor.failure() == null) {
                // Not through the loop, which would first complete the opening instant, though ticks of it are to come.
                notBegun.forEach(sequencer::input);
                sequencer.prepare();
            }
            final long endTime = check(market, script, source, first != null && first.time() <= market.to());
            loop.runUntil(endTime);
            return new InputCursor(data, first, script, market.to(), endTime != Times.EARLIEST, market.notes());
        } catch (RuntimeException e) {
            data.close();
            throw e;
        }
    }

    /** Takes the next event from outside. Once the run has ended, it ignores them. */
    public void accept(Event event) {
        loop.accept(event, event.time());
    }

    /** Ends the run after {@link #accept} has thrown, and gives the error to show. */
    BadInputException abort(RuntimeException fault) {
        final String problem = fault instanceof BadInputException
                ? fault.getMessage()
                : fault + "; check the data, the orders and any fee or slippage model";
        return new BadInputException(
                "the simulated venue failed at " + Times.format(loop.abort()) + ": " + problem, fault);
    }

    private void onDecision(Event decision) {
        loop.onDecision(decision);
    }

    private void define(List<StreamInfo> streams, int from) {
        for (int id = from; id < streams.size(); id++) {
            loop.define(streams.get(id));
            sequencer.input(streams.get(id).encode(id, 0));
        }
    }

    /** Checks the run as it has opened. Gives the time until which it goes on after its data, or {@link Times#EARLIEST}. */
    private long check(BacktestData market, CommandScript script, Source source, boolean hasData) {
        if (processor.failure() instanceof BadInputException wrong) {
            throw wrong;
        }
        if (processor.failure() != null) {
            return Times.EARLIEST;
        }
        final boolean bounded = processor.hasFiniteSchedule() || market.to() != Times.NEVER;
        if (!hasData && !processor.isScheduledByTime()) {
            throw new BadInputException(
                    "there is no data" + (market.from() == Times.EARLIEST ? "" : " from " + Times.format(market.from()))
                            + (market.to() == Times.NEVER ? "" : " to " + Times.format(market.to()))
                            + "; check the data's range, and --from and --to");
        }
        if (!hasData && !bounded) {
            throw new BadInputException(
                    "with no data the run would never end; give --to, or call autoSchedule with a count");
        }
        script.validate(processor);
        DataChecks.warnings(source.streams(), header.config()).forEach(sequencer::warn);
        return !hasData || (processor.isAutoScheduled() && bounded) ? market.to() : Times.EARLIEST;
    }
}

package io.reprise.replay;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.codecs.ModeCode;
import io.reprise.core.spi.Product;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.config.Rules;
import io.reprise.core.spi.engine.ProcessorView;
import io.reprise.core.spi.engine.Sequencer;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Cursor;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.Notices;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.Source;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.data.MarketData;
import io.reprise.data.spi.Dataset;
import io.reprise.data.spi.Sources;
import io.reprise.replay.spi.LoadedStrategyCode;
import io.reprise.simulator.spi.CostModels;
import io.reprise.simulator.spi.SequencerEngine;
import io.reprise.simulator.spi.SimulationLoop;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Journals a strategy's run on the simulated venue, as a backtest does, since this module cannot use that one. */
final class SimulatedRun {
    private final Map<String, Object> arguments = new LinkedHashMap<>();
    private final List<Source> sources = new ArrayList<>();
    private final StrategyCode code;
    private final Path folder;
    private Config config = Config.defaults();
    private long to = Times.NEVER;
    private @Nullable Event command;
    private int snapshotEvery;

    /** What the run's own engine had come to when it ended. */
    record Result(Path folder, String digest, ProcessorView engine, Precision precision) {
        BigDecimal netProfit() {
            return precision.money().toDecimal(engine.ledger().account().netProfit());
        }

        /** In the first instrument. */
        BigDecimal position() {
            return precision
                    .quantity()
                    .toDecimal(engine.ledger().account().position(0).quantity());
        }

        long orders() {
            return engine.ledger().orders().lastId();
        }

        int fills() {
            return Runs.records(folder, "Execution").size();
        }
    }

    SimulatedRun(StrategyCode code, Path folder, MarketData... data) {
        this.code = code;
        this.folder = folder;
        Arrays.stream(data).forEach(market -> sources.add(Dataset.of(market).source(note -> {})));
    }

    SimulatedRun arg(String name, Object value) {
        arguments.put(name, value);
        return this;
    }

    SimulatedRun config(String json) {
        config = Config.parse(Json.parse(json));
        return this;
    }

    SimulatedRun rules(Rules rules) {
        config = config.withRules(rules);
        return this;
    }

    SimulatedRun to(String time) {
        to = Times.parseTo(time);
        return this;
    }

    /** One command, which must be due before the last of the data. */
    SimulatedRun command(String time, String json) {
        command = Notices.encode(Json.parse(json), Times.parseTo(time)).copy();
        return this;
    }

    /** Journals in small segments, and has the run's own engine take a snapshot once in so many bars. */
    SimulatedRun snapshotEvery(int records) {
        snapshotEvery = records;
        return this;
    }

    Result run() {
        final Result result = attempt();
        assertThat(result.engine.failure()).isNull();
        return result;
    }

    /** As {@link #run}, but the strategy may fail. */
    Result attempt() {
        final RunHeader header = new RunHeader(
                ModeCode.BACKTEST,
                code.name(),
                code.type().getName(),
                code.hash(),
                Json.of(arguments),
                config,
                0,
                RunHeader.ALL_FEATURES,
                Product.version(),
                Product.zoneRulesVersion());
        final Source source = Sources.merge(sources, config);
        LoadedStrategyCode.unwrap(code).files().keepIn(folder);
        try (SnapshotJournal journal = new SnapshotJournal(folder, snapshotEvery);
                Cursor data = source.open(Times.EARLIEST)) {
            final Engine engine = new Engine(header, code.newInstance(), journal);
            final Event first = requireNonNull(data.next());
            engine.open(first.startTime(), source.streams());
            journal.onPrepared(engine.sequencer);
            for (Event event = first; event != null && event.time() <= to; event = data.next()) {
                if (command != null && command.time() < event.time()) {
                    engine.loop.accept(command, command.time());
                    command = null;
                }
                engine.loop.accept(event, event.time());
                journal.afterData();
            }
            engine.loop.accept(
                    ControlEvents.stop(to == Times.NEVER ? EndType.END_OF_DATA : EndType.END_TIME), Times.EARLIEST);
            return new Result(folder, engine.sequencer.digest(), engine.view, config.precision());
        }
    }

    private static final class Engine {
        private final Sequencer sequencer;
        private final ProcessorView view;
        private final SimulationLoop loop;

        Engine(RunHeader header, Strategy strategy, EventLog journal) {
            sequencer = new Sequencer(header, strategy, journal, this::onDecision, warning -> {});
            view = sequencer.processor().view();
            loop = new SimulationLoop(
                    new SequencerEngine(sequencer), view.clock(), header.config(), CostModels.CONFIGURED);
        }

        void open(long time, List<StreamInfo> streams) {
            sequencer.open(time);
            for (int id = 0; id < streams.size(); id++) {
                loop.define(streams.get(id));
                sequencer.input(streams.get(id).encode(id, time), time);
            }
            sequencer.start();
            sequencer.prepare();
        }

        private void onDecision(Event decision) {
            loop.onDecision(decision);
        }
    }
}

package io.reprise.replay;

import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.JvmFlags;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.JournalReader;
import io.reprise.loader.spi.StrategyLoader;
import io.reprise.replay.internal.JournalPosition;
import io.reprise.replay.internal.inspect.OrderHistory;
import io.reprise.replay.spi.LoadedStrategyCode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Proves a run again from its folder alone: feeds the journal's inputs to the strategy, and compares each decision with
 * the recorded one. It runs the code that the folder keeps, so replay only folders that you trust.
 *
 * <p>Each way of running it throws {@link JournalException} if the journal is damaged, and {@link BadInputException} if
 * the folder is not a run's, its code is missing or changed, or an argument is wrong.
 */
public final class Replay {
    private final Path run;
    private final Map<String, Object> arguments = new LinkedHashMap<>();
    private List<Path> classpath = List.of();
    private @Nullable StrategyCode code;
    private @Nullable JournalPosition until;

    private Replay(Path run) {
        this.run = run;
    }

    public static Replay of(Path run) {
        JvmFlags.require();
        return new Replay(run);
    }

    /** Runs this code instead of the run's own. */
    public Replay strategy(StrategyCode changed) {
        code = changed;
        return this;
    }

    /** Runs this instance, which can run once. */
    public Replay strategy(Strategy changed) {
        return strategy(StrategyCode.of(changed));
    }

    /** Jars and folders that the run's own code needs, and that its folder does not keep. */
    public Replay classpath(List<Path> entries) {
        classpath = List.copyOf(entries);
        return this;
    }

    /** Changes one of the run's arguments. */
    public Replay arg(String name, Object value) {
        arguments.put(name, value);
        return this;
    }

    /** Stops after this record, and whatever else the same input caused. */
    public Replay until(long sequence) {
        until = new JournalPosition(sequence, Times.NEVER);
        return this;
    }

    /** Stops after all the records up to this time. */
    public Replay until(Instant time) {
        until = new JournalPosition(Long.MAX_VALUE, Times.nanos(time));
        return this;
    }

    /** Replays to the journal's end or the {@code until}, or to the first difference. */
    public ReplayResult run() {
        try (Debugger debugger = open()) {
            if (until == null) {
                debugger.runToEnd();
            }
            return debugger.result(until != null);
        }
    }

    /**
     * Makes a journal a regression test, in any test framework. A run that crashed fails it until the bug is fixed.
     *
     * @throws AssertionError if the strategy decides differently or throws, with both sides in the message
     */
    public void verify() {
        final ReplayResult result = run();
        if (result.failure().isPresent() || !(result.isIdentical() || result.isFixed())) {
            throw new AssertionError(run + ": " + result, result.failure().orElse(null));
        }
    }

    /** Replays as far as the {@code until}, or not at all if there is none, and waits there to be stepped. */
    public Debugger open() {
        final Debugger debugger = newDebugger();
        try {
            if (until != null) {
                debugger.breakAt(until);
            }
            return debugger;
        } catch (RuntimeException e) {
            debugger.close();
            throw e;
        }
    }

    /**
     * Explains why an order was sent and what became of it, by its id in {@code orders.csv}.
     *
     * @throws BadInputException also if the run has no such order
     */
    public Explanation explain(long order) {
        final OrderHistory history = OrderHistory.read(run, order);
        try (Debugger debugger = newDebugger()) {
            debugger.replayFor(history);
            return new Explanation(history.toJson(), debugger.result(false));
        }
    }

    private Debugger newDebugger() {
        final RunHeader recorded;
        try (JournalReader journal = JournalReader.open(run)) {
            recorded = RunHeader.decode(journal.first());
        }
        final StrategyCode strategy =
                code != null ? code : new LoadedStrategyCode(StrategyLoader.kept(run, recorded, classpath));
        return new Debugger(run, recorded, strategy, arguments);
    }
}

package io.reprise.replay;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.JvmFlags;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.JournalReader;
import io.reprise.loader.spi.StrategyLoader;
import io.reprise.replay.internal.JournalPosition;
import io.reprise.replay.internal.JournalSearch;
import io.reprise.replay.internal.ReplayOpener;
import io.reprise.replay.internal.ReplayedCode;
import io.reprise.replay.internal.RunSnapshots;
import io.reprise.replay.internal.inspect.OrderHistory;
import io.reprise.replay.internal.inspect.OutputWatcher;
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
 * the folder is not a run's, its code is missing or changed, an argument is wrong, or what it needs has been pruned.
 */
public final class Replay {
    private final Path run;
    private final Map<String, Object> arguments = new LinkedHashMap<>();
    private List<Path> classpath = List.of();
    private @Nullable StrategyCode code;
    private @Nullable JournalPosition from;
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

    /** Begins at the last usable snapshot that was taken at or before this record, or at the start if there is none. */
    public Replay from(long sequence) {
        from = new JournalPosition(sequence, Times.NEVER);
        return this;
    }

    /** Begins at the last usable snapshot before this time, or at the start if there is none. */
    public Replay from(Instant time) {
        from = new JournalPosition(Long.MAX_VALUE, Times.nanos(time) - 1);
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

    /**
     * Replays to the journal's end or the {@code until}, or to the first difference. With an {@code until} it begins at the
     * nearest snapshot; without, it proves each one that it passes.
     */
    public ReplayResult run() {
        try (Debugger debugger = open(true)) {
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
        return open(false);
    }

    /**
     * Explains why an order was sent and what became of it, by its id in {@code orders.csv}.
     *
     * @throws BadInputException also if the run has no such order
     */
    public Explanation explain(long order) {
        final OutputWatcher watcher = new OutputWatcher();
        final ReplayOpener opener = newOpener(watcher);
        final OrderHistory history = OrderHistory.read(run, order, opener.snapshots());
        // An explanation has the lines that were logged at the order's instant, so it begins before that.
        try (Debugger debugger = new Debugger(
                run, opener, watcher, opener.openBefore(history.cause(), history.sentAt() - 1, "order " + order))) {
            final Json story = debugger.explain(history);
            return new Explanation(story, debugger.result(false));
        }
    }

    private Debugger open(boolean proveSnapshots) {
        final OutputWatcher watcher = new OutputWatcher();
        final ReplayOpener opener = newOpener(watcher);
        if (until == null) {
            return new Debugger(run, opener, watcher, opener.openWhole(proveSnapshots));
        }
        final JournalSearch.Place end = JournalSearch.locate(run, until);
        if (end.input() == 0 && !opener.snapshots().isPruned()) {
            throw new BadInputException("--until is before the run, which opens with record 1 at "
                    + Times.format(JournalSearch.before(run, 2, 1, event -> true)
                            .get(0)
                            .time())
                    + "; give a later moment");
        }
        opener.requireFromWithin(new JournalPosition(end.record(), until.time()));
        final Debugger debugger =
                new Debugger(run, opener, watcher, opener.openBefore(end.input(), Times.NEVER, "--until"));
        try {
            if (until.time() == Times.NEVER && end.record() < until.sequence()) {
                debugger.warn("--until is past the journal's last record, which is " + end.record());
            }
            debugger.breakAt(end.input());
            return debugger;
        } catch (RuntimeException e) {
            debugger.close();
            throw e;
        }
    }

    private ReplayOpener newOpener(OutputWatcher watcher) {
        try (JournalReader journal = JournalReader.open(run)) {
            final RunHeader recorded = RunHeader.decode(journal.first());
            final StrategyCode given = code;
            final List<Path> libraries = classpath;
            final ReplayedCode replayed = new ReplayedCode(
                    recorded,
                    () -> given != null ? given : new LoadedStrategyCode(StrategyLoader.kept(run, recorded, libraries)),
                    arguments);
            return new ReplayOpener(
                    run, replayed, new RunSnapshots(run, journal), from == null ? null : locateFrom(from), watcher);
        }
    }

    /** The same position, with its sequence number known. */
    private JournalPosition locateFrom(JournalPosition position) {
        final JournalSearch.Place place = JournalSearch.locate(run, position);
        if (place.isLast() && place.record() < position.sequence()) {
            throw new BadInputException(
                    "--from is past the journal's last record, which is " + place.record() + "; give an earlier place");
        }
        return new JournalPosition(Math.min(place.record(), position.sequence()), position.time());
    }
}

package io.reprise.replay;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.Product;
import io.reprise.core.spi.engine.ProcessorView;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.time.Times;
import io.reprise.replay.internal.JournalPosition;
import io.reprise.replay.internal.JournalSearch;
import io.reprise.replay.internal.JsonBuilder;
import io.reprise.replay.internal.Replayer;
import io.reprise.replay.internal.inspect.OrderHistory;
import io.reprise.replay.internal.inspect.OutputWatcher;
import io.reprise.replay.internal.inspect.StateView;
import io.reprise.replay.internal.inspect.StrategyStack;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A replay that waits between inputs. It runs on the calling thread and has no time-outs, and looking at it changes
 * nothing. {@link Replay#open} makes one.
 */
public final class Debugger implements AutoCloseable {
    private final List<String> warnings = new ArrayList<>();
    private final OutputWatcher watcher = new OutputWatcher();
    private final Path run;
    private final RunHeader recorded;
    private final RunHeader header;
    private final Set<String> changedArguments;
    private final StrategyCode code;
    private final Strategy strategy;
    private final Replayer replayer;

    Debugger(Path run, RunHeader recorded, StrategyCode code, Map<String, Object> arguments) {
        this.run = run;
        this.recorded = recorded;
        this.code = code;
        header = recorded.withArguments(arguments);
        changedArguments = new LinkedHashSet<>(arguments.keySet());
        strategy = code.newInstance();
        replayer = new Replayer(run, header, strategy, watcher);
    }

    /** False at the journal's end, and once the replay has diverged. */
    public boolean hasNext() {
        return replayer.verifier().upcoming() != null;
    }

    /** The number of the latest record that has been replayed, or 0. */
    public long sequence() {
        return replayer.sequence();
    }

    /**
     * Handles one input.
     *
     * @return that input, and then the decisions and notes that the replay made of it, each with the {@code handler} and
     *     {@code source} line that made it, or with {@code byEngine} if it is the engine's own cancel or replace; or nothing at the end
     */
    public List<Json> next() {
        final List<Json> records = new ArrayList<>();
        final Event input = replayer.verifier().upcoming();
        if (input != null) {
            records.add(replayer.json().toJson(input));
            watcher.during(
                    output -> records.add(JsonBuilder.of(replayer.json().toJson(output))
                            .remove("seq")
                            .putAll(StrategyStack.here().authorOf(output))
                            .toJson()),
                    replayer::step);
        }
        return records;
    }

    /** Goes on through the next input on which the run sent an order or had one denied, and gives what {@link #next} does. */
    public List<Json> nextOrder() {
        final long input = JournalSearch.inputOfOrderAfter(run, sequence());
        runTo(input - 1);
        return next();
    }

    /** Goes on through this record, and whatever else the same input caused. */
    public void runTo(long sequence) {
        runTo(new JournalPosition(sequence, Times.NEVER));
    }

    /** Goes on through all the records up to this time. */
    public void runTo(Instant time) {
        runTo(new JournalPosition(Long.MAX_VALUE, Times.nanos(time)));
    }

    public void runToEnd() {
        while (replayer.step()) {
            // Each step checks itself.
        }
    }

    /**
     * The run as it stands: {@code seq}, {@code time}, {@code positions}, {@code prices}, {@code netProfit}, the working
     * {@code orders}, {@code timers}, {@code series}, {@code plots} and the strategy's own {@code fields}.
     */
    public Json state() {
        return stateAround(StateView.ALL_STREAMS);
    }

    /** The instance that is being replayed. Changing it changes the replay. */
    public Strategy strategy() {
        return strategy;
    }

    /** How the replay has compared with its journal so far. */
    public ReplayResult result() {
        return result(true);
    }

    @Override
    public void close() {
        replayer.close();
    }

    void breakAt(JournalPosition until) {
        final long input = JournalSearch.lastInputUpTo(run, until, warnings::add);
        runTo(input - 1);
        final Event upcoming = replayer.verifier().upcoming();
        if (upcoming != null) {
            Breakpoint.beforeEvent(input, replayer.json().toJson(upcoming).toString(), strategy);
            replayer.step();
        }
    }

    void replayFor(OrderHistory history) {
        watcher.during(
                output -> history.onReplayed(output, sequence(), this::stateAround),
                () -> runTo(history.lastDecision()));
    }

    ReplayResult result(boolean withState) {
        final Divergence divergence = replayer.divergence();
        if (divergence != null && replayer.processor().failure() instanceof BadInputException wrong) {
            throw wrong;
        }
        final List<String> all = new ArrayList<>(warnings);
        if (divergence != null) {
            all.addAll(code.determinismWarnings());
        } else {
            final ProcessorView processor = replayer.processor();
            processor.unreadArguments().keySet().stream()
                    .filter(changedArguments::contains)
                    .forEach(name -> all.add("the strategy has not read the argument " + name + "; it asked for "
                            + processor.askedArguments()));
        }
        final boolean diverged = divergence != null && !replayer.isPastCrash();
        return new ReplayResult(replayer, withState || diverged ? state() : null, changes(), all);
    }

    private void runTo(JournalPosition position) {
        for (Event input = replayer.verifier().upcoming();
                input != null && position.includes(input);
                input = replayer.verifier().upcoming()) {
            replayer.step();
        }
    }

    private Json stateAround(int stream) {
        return new StateView(replayer.processor(), header.config().precision()).take(sequence(), strategy, stream);
    }

    private List<String> changes() {
        final List<String> changes = new ArrayList<>();
        addChange(changes, "the code's hash", recorded.codeHash(), code.hash());
        addChange(changes, "the arguments", recorded.arguments(), header.arguments());
        addChange(changes, "Reprise", recorded.productVersion(), Product.version());
        addChange(changes, "the time-zone database", recorded.zoneRulesVersion(), Product.zoneRulesVersion());
        return changes;
    }

    private static void addChange(List<String> changes, String what, Object before, Object now) {
        if (!before.equals(now)) {
            changes.add(what + ": " + before + " then, " + now + " now");
        }
    }
}

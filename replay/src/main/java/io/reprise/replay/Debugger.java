package io.reprise.replay;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.engine.ProcessorView;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import io.reprise.replay.internal.JournalPosition;
import io.reprise.replay.internal.JournalSearch;
import io.reprise.replay.internal.JsonBuilder;
import io.reprise.replay.internal.ReplayOpener;
import io.reprise.replay.internal.Replayer;
import io.reprise.replay.internal.inspect.OrderHistory;
import io.reprise.replay.internal.inspect.OrderOrigin;
import io.reprise.replay.internal.inspect.OutputWatcher;
import io.reprise.replay.internal.inspect.StateView;
import io.reprise.replay.internal.inspect.StrategyStack;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * A replay that waits between inputs. It runs on the calling thread and has no time-outs, and looking at it changes
 * nothing. {@link Replay#open} makes one.
 */
public final class Debugger implements AutoCloseable {
    private final List<String> warnings = new ArrayList<>();
    private final Path run;
    private final ReplayOpener opener;
    private final OutputWatcher watcher;
    private Replayer replayer;

    /** Whether the caller has had the strategy, and so may have made it diverge. */
    private boolean shared;

    /** @param watcher hears every replay that the opener makes */
    Debugger(Path run, ReplayOpener opener, OutputWatcher watcher, Replayer replayer) {
        this.run = run;
        this.opener = opener;
        this.watcher = watcher;
        this.replayer = replayer;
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
        return confirmed(this::stepAndShow);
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
        confirmed(() -> {
            while (replayer.step()) {
                // Each step checks itself.
            }
            return true;
        });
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
        shared = true;
        return replayer.strategy();
    }

    /** How the replay has compared with its journal so far. */
    public ReplayResult result() {
        return result(true);
    }

    @Override
    public void close() {
        replayer.close();
    }

    void warn(String text) {
        warnings.add(text);
    }

    void breakAt(long input) {
        runTo(input - 1);
        final Event upcoming = replayer.verifier().upcoming();
        if (upcoming != null) {
            Breakpoint.beforeEvent(input, replayer.json().toJson(upcoming).toString(), replayer.strategy());
            confirmed(() -> replayer.step());
        }
    }

    Json explain(OrderHistory history) {
        if (replayer.from() > 0 && replayer.processor().clock().now() == history.sentAt()) {
            warn("the order's instant began in the part of the run that has been pruned, so the lines that were logged"
                    + " before record " + replayer.from() + " are not known");
        }
        if (!history.hasData() && opener.snapshots().isPruned()) {
            warn("the latest data of the order's instrument is not known, as any that there was has been pruned");
        }
        return confirmed(() -> {
            final OrderOrigin origin = new OrderOrigin(history);
            watcher.during(
                    output -> origin.onReplayed(output, sequence(), this::stateAround),
                    () -> stepThrough(new JournalPosition(history.lastDecision(), Times.NEVER)));
            return origin.toJson();
        });
    }

    ReplayResult result(boolean withState) {
        final Divergence divergence = replayer.divergence();
        if (divergence != null && replayer.processor().failure() instanceof BadInputException wrong) {
            throw wrong;
        }
        final List<String> all = new ArrayList<>(warnings);
        all.addAll(opener.warnings(replayer));
        if (divergence != null) {
            all.addAll(opener.code().determinismWarnings());
        } else {
            final ProcessorView processor = replayer.processor();
            processor.unreadArguments().keySet().stream()
                    .filter(opener.code()::isGivenArgument)
                    .forEach(name -> all.add("the strategy has not read the argument " + name + "; it asked for "
                            + processor.askedArguments()));
        }
        final boolean diverged = divergence != null && !replayer.isPastCrash();
        return new ReplayResult(replayer, opener, withState || diverged ? state() : null, all);
    }

    /** Takes some steps. If they diverge and a snapshot may be at fault, it takes them again in a replay from further back. */
    private <T> T confirmed(Supplier<T> steps) {
        final long start = sequence();
        final T outcome = steps.get();
        final Replayer earlier = replayer.divergence() == null || shared ? null : opener.reopenEarlier(replayer);
        if (earlier == null) {
            return outcome;
        }
        replayer.close();
        replayer = earlier;
        stepThrough(new JournalPosition(start, Times.NEVER));
        return steps.get();
    }

    private void runTo(JournalPosition position) {
        confirmed(() -> {
            stepThrough(position);
            return true;
        });
    }

    private void stepThrough(JournalPosition position) {
        for (Event input = replayer.verifier().upcoming();
                input != null && position.includes(input);
                input = replayer.verifier().upcoming()) {
            replayer.step();
        }
    }

    private List<Json> stepAndShow() {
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

    private Json stateAround(int stream) {
        return new StateView(
                        replayer.processor(), opener.code().header().config().precision())
                .take(sequence(), replayer.strategy(), stream);
    }
}

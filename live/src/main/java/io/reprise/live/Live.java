package io.reprise.live;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.FullDisk;
import io.reprise.core.spi.JvmFlags;
import io.reprise.core.spi.Terminal;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.time.Times;
import io.reprise.journal.spi.SegmentSettings;
import io.reprise.live.internal.LiveOptions;
import io.reprise.live.internal.engine.EndRequest;
import io.reprise.live.internal.engine.SessionSettings;
import io.reprise.live.internal.follower.SnapshotSettings;
import io.reprise.live.internal.venue.Platforms;
import io.reprise.live.internal.venue.Route;
import io.reprise.replay.StrategyCode;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sets up a live run and runs it, on the calling thread. Given the folder of an unfinished run, it recovers that run and
 * goes on.
 *
 * <pre>{@code
 * Live.in(Path.of("runs/today")).strategy(new Cross()).platform(new SocketPlatform("127.0.0.1", 7001)).run();
 * }</pre>
 */
public final class Live {
    private final EndRequest endRequest = new EndRequest();
    private final Path folder;
    private final Map<String, Object> arguments = new LinkedHashMap<>();
    private final List<String> symbols = new ArrayList<>();
    private final Map<String, Platform> platforms = new LinkedHashMap<>();
    private final Map<String, Route> routes = new LinkedHashMap<>();
    private @Nullable StrategyCode code;

    private @Nullable Config config;
    private @Nullable Long seed;
    private @Nullable Path predecessor;
    private boolean paper;
    private boolean adopt;
    private boolean sharedAccount;
    private boolean allowNondeterminism;
    private boolean keepOrders;
    private boolean force;
    private boolean reports = true;
    private boolean warmUp = true;
    private long backfill;
    private long maxOrderAge = SessionSettings.DEFAULTS.maxOrderAge();
    private long grace = SessionSettings.DEFAULTS.grace();
    private long staleAfter = SessionSettings.DEFAULTS.staleAfter();
    private long endWait = SessionSettings.DEFAULTS.endWait();
    private long answerWithin = SessionSettings.DEFAULTS.answerWithin();
    private long reconcileEvery = SessionSettings.DEFAULTS.reconcileEvery();
    private Idle idle = Idle.BACKOFF;
    private int cpu = -1;
    private Consumer<String> warnings = Terminal::warn;
    private Consumer<String> progress = line -> {};
    private OnSignal onSignal = OnSignal.STOP;
    private boolean handlesSignals = true;
    private SegmentSettings segments = SegmentSettings.DEFAULTS;
    private SnapshotSettings snapshots = SnapshotSettings.DEFAULTS;

    private Live(Path folder) {
        this.folder = folder;
    }

    /** @param folder new, empty, or that of an unfinished run */
    public static Live in(Path folder) {
        JvmFlags.require();
        return new Live(folder);
    }

    /** A run that is recovered needs none: it has the code that its folder keeps. */
    public Live strategy(StrategyCode strategy) {
        code = strategy;
        return this;
    }

    public Live strategy(Strategy strategy) {
        return strategy(StrategyCode.of(strategy));
    }

    /** The run starts it, and closes it. */
    public Live platform(Platform connectivity) {
        platforms.put("", connectivity);
        return this;
    }

    /**
     * Adds one of several platforms. An instrument is at the one that offers its symbol. If several do, it is written {@code
     * NAME:SYMBOL}, or is given a {@link #route}.
     *
     * @param name letters, digits, {@code -} and {@code _}. A recovery or a take-over must give the same names
     */
    public Live platform(String name, Platform connectivity) {
        if (!name.matches("[\\w-]{1,40}") || platforms.containsKey(name)) {
            throw new BadInputException(
                    "\"" + name + "\" cannot name a platform; give each a name of its own, of up to 40"
                            + " letters, digits, - and _");
        }
        platforms.put(name, connectivity);
        return this;
    }

    /**
     * Has an instrument take its data from one platform and send its orders to another, or the same. Each is a platform's
     * name, or {@code NAME:SYMBOL} if it has another symbol there. A platform that routes only take data from is sent no
     * order, and is not asked for its account.
     */
    public Live route(String symbol, String data, String orders) {
        routes.put(symbol, Route.parse(symbol, data, orders));
        return this;
    }

    /** The platform that was attached, or the first of several. */
    public Optional<Platform> platform() {
        return platforms.values().stream().findFirst();
    }

    /** Sets an argument to anything that {@link Json#of} takes. */
    public Live arg(String name, Object value) {
        arguments.put(name, value);
        return this;
    }

    /** As for a backtest, but the cash is the venue's if it says. */
    public Live config(Path file) {
        config = Config.read(file);
        return this;
    }

    public Live config(Json json) {
        config = Config.parse(json);
        return this;
    }

    public Live seed(long value) {
        seed = value;
        return this;
    }

    /** Subscribes to this. With none named, the run subscribes to all that the platform offers. */
    public Live symbol(String symbol) {
        symbols.add(symbol);
        return this;
    }

    /** How much history the strategy sees before {@code onLive}. None by default. */
    public Live backfill(Duration history) {
        backfill = nanos(history);
        return this;
    }

    /** Whether orders go to the simulated venue, and never to the platform. */
    public Live paper(boolean wanted) {
        paper = wanted;
        return this;
    }

    /** Whether a new run takes over the venue's positions and an earlier run's orders. Otherwise it refuses to open beside them. */
    public Live adopt(boolean wanted) {
        adopt = wanted;
        return this;
    }

    /**
     * Whether others trade in the account too. The run then opens flat, with the configuration's cash, and reconciles only
     * its own orders and fills. Once a run has shared its account it always does.
     */
    public Live sharedAccount(boolean shared) {
        sharedAccount = shared;
        return this;
    }

    /** How long a request may go unanswered before the venue is asked about it; 5 s by default. */
    public Live answerWithin(Duration wait) {
        answerWithin = positive(nanos(wait), "--answer-within");
        return this;
    }

    /** How often orders and positions are compared with the venue's; zero for only at each connection. A minute by default. */
    public Live reconcileEvery(Duration period) {
        reconcileEvery = nanos(period);
        return this;
    }

    /**
     * Has a new run go on from a suspended, killed or finished one, with its positions, its working orders and its latest
     * data. What is not set here is as that run had it. That run is then finished, and can never trade again. If this
     * run's folder has already taken over, it is recovered as usual.
     */
    public Live takeOver(Path run) {
        predecessor = run;
        return this;
    }

    /** Whether a new run may have a strategy that fails the determinism check, and so might not recover. */
    public Live allowNondeterminism(boolean allowed) {
        allowNondeterminism = allowed;
        return this;
    }

    /** Whether working orders are left at the venue when the run ends or is suspended. */
    public Live keepOrders(boolean wanted) {
        keepOrders = wanted;
        return this;
    }

    /** How old an order that never reached the venue may be, and still be sent; 1 s by default. */
    public Live maxOrderAge(Duration age) {
        maxOrderAge = nanos(age);
        return this;
    }

    /** How long an interval waits for a stream that has not reported; 2 s by default. */
    public Live grace(Duration wait) {
        grace = nanos(wait);
        return this;
    }

    /** After how long without data an instrument's orders are rejected; zero for never. By default, a minute and five bars. */
    public Live staleAfter(Duration silence) {
        staleAfter = nanos(silence);
        return this;
    }

    /**
     * How long an ending or a suspension waits for the answers to its cancels; 5 s by default. Before that it waits as long,
     * but at least 5 s, for a handler to return.
     */
    public Live endWait(Duration wait) {
        endWait = nanos(wait);
        return this;
    }

    /** Whether the journal is forced to disk before each request leaves, so that it survives a power cut. */
    public Live forceToDisk(boolean wanted) {
        force = wanted;
        return this;
    }

    /**
     * Whether a new run first spends a second or two warming the compiler, on a throw-away copy of the pipeline with
     * a strategy of its own. It does by default. A recovery never waits for that.
     */
    public Live warmUp(boolean wanted) {
        warmUp = wanted;
        return this;
    }

    /** Takes a snapshot after each so many records. By default it is after 500,000, or after an hour if that is sooner. */
    public Live snapshotEvery(long records) {
        snapshots = snapshots.every(positive(records, "--snapshot-every"), Times.NEVER);
        return this;
    }

    /** Takes a snapshot each time that engine time has moved on by this much, but at most one a second. */
    public Live snapshotEvery(Duration period) {
        snapshots = snapshots.every(Times.NEVER, positive(nanos(period), "--snapshot-every"));
        return this;
    }

    /** The size in bytes at which the journal rolls to a new file: 64 MiB by default, and at least 1 MiB. */
    public Live segmentSize(long bytes) {
        segments = segments.withSegmentBytes(bytes);
        return this;
    }

    /** Has the follower prune the journal after each snapshot, as {@link Operator#prune} does, to this age. */
    public Live keep(Duration age) {
        snapshots = snapshots.keeping(nanos(age));
        return this;
    }

    /**
     * Whether a second process verifies the run and takes its snapshots, as it does by default. Without one the engine
     * thread pauses to take them.
     */
    public Live follower(boolean wanted) {
        snapshots = snapshots.withFollower(wanted);
        return this;
    }

    public Live idle(Idle strategy) {
        idle = strategy;
        return this;
    }

    /** Pins the engine thread to a CPU, counted from 0. */
    public Live cpu(int number) {
        if (number < 0 || number > 1023) {
            throw new BadInputException("there is no CPU " + number + "; they count from 0");
        }
        cpu = number;
        return this;
    }

    /** Whether to write the pages, trades and equity at the end, as well as the summary, fills and orders. */
    public Live reports(boolean wanted) {
        reports = wanted;
        return this;
    }

    /** Takes each warning, on the engine thread. By default they go to standard error. */
    public Live onWarning(Consumer<String> listener) {
        warnings = listener;
        return this;
    }

    /** Prints a line, on the engine thread, as the run begins or recovers, catches up, and goes live. */
    public Live verbose(PrintStream out) {
        progress = Terminal.linesTo(out);
        return this;
    }

    /** What SIGTERM and SIGINT do while it runs; {@link OnSignal#STOP} by default. */
    public Live onSignal(OnSignal action) {
        onSignal = action;
        return this;
    }

    /**
     * Whether it handles SIGTERM and SIGINT while it runs, as it does by default. A program that has not exited two
     * seconds after its runs have returned then gets the signal, which runs its shutdown hooks and ends the JVM. If
     * it handles them, {@code System.exit} on another thread suspends the run first.
     */
    public Live handleSignals(boolean wanted) {
        handlesSignals = wanted;
        return this;
    }

    /** From any thread: ends the run cleanly, as {@link EndType#STOPPED}. Interrupting its thread does the same. */
    public void stop() {
        endRequest.stop();
    }

    /**
     * From any thread: makes {@link #run} return with the run unfinished, for another {@code Live} to go on with.
     * Working orders are cancelled as at an ending, and {@code onEnd} is not called. Of this and {@link #stop}, the
     * first call stands.
     */
    public void suspend() {
        endRequest.suspend(false);
    }

    /**
     * Runs to the end and writes the run's folder, or runs until it is suspended. If it throws, an open run is left as
     * after a crash.
     *
     * <p>If a handler holds up an ending for longer than {@link #endWait}, another thread cancels the orders, fails the
     * run and warns. This thread is interrupted, and returns if the handler does, or if it next tries to trade or log.
     *
     * @return nothing if it was stopped or suspended before its platform had connected, so that there is no run
     * @throws StrategyException if the strategy fails while it sets up, or its recovery diverges
     * @throws BadInputException if the folder, the strategy or the account is refused, or the platform fails for good
     * @throws JournalException if the journal is damaged or cannot be written, or the disk is full
     */
    public Optional<LiveResult> run() {
        if (platforms.isEmpty()) {
            throw new BadInputException("a live run needs a platform; give one with --connect HOST:PORT");
        }
        if (adopt && sharedAccount) {
            throw new BadInputException("--adopt would take what is others' in a shared account; give one of the two");
        }
        final Platforms given = new Platforms(new LinkedHashMap<>(platforms), List.copyOf(routes.values()));
        given.requireValid();
        try {
            return new LiveRunner(setup(), endRequest, warnings, progress).run(given);
        } catch (BadInputException | UncheckedIOException e) {
            throw FullDisk.explain(e, folder, FullDisk.GO_ON);
        }
    }

    private LiveRunner.Setup setup() {
        final Runnable end = onSignal == OnSignal.SUSPEND ? this::suspend : this::stop;
        return new LiveRunner.Setup(
                folder,
                predecessor,
                new LiveOptions(code, arguments, config, seed, symbols, paper, backfill, adopt),
                new SessionSettings(
                        maxOrderAge,
                        grace,
                        staleAfter,
                        endWait,
                        answerWithin,
                        reconcileEvery,
                        sharedAccount,
                        keepOrders,
                        force,
                        SessionSettings.DEFAULTS.ringSlots()),
                segments,
                snapshots,
                allowNondeterminism,
                warmUp,
                reports,
                idle,
                cpu,
                handlesSignals ? end : null);
    }

    private static long positive(long value, String option) {
        if (value <= 0) {
            throw new BadInputException(option + " must be more than 0");
        }
        return value;
    }

    private static long nanos(Duration duration) {
        if (duration.isNegative()) {
            throw new BadInputException("a duration cannot be negative, as " + duration + " is");
        }
        return TimeUnit.NANOSECONDS.convert(duration);
    }
}

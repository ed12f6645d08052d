package io.reprise.live.simulation;

import static io.reprise.live.simulation.StorageFault.FULL_DISK;
import static io.reprise.live.simulation.StorageFault.KILL;
import static io.reprise.live.simulation.StorageFault.POWER_CUT;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.codecs.StopDecoder;
import io.reprise.codecs.SuspendCode;
import io.reprise.core.BadInputException;
import io.reprise.core.JournalException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.LiveOptions;
import io.reprise.live.internal.engine.LiveEngine;
import io.reprise.live.internal.engine.LiveSession;
import io.reprise.live.internal.engine.Recovery;
import io.reprise.live.internal.engine.SessionSettings;
import io.reprise.live.simulation.RunSuccession.Command;
import io.reprise.live.simulation.Tally.Count;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A whole run on one thread, decided by a seed: the real engine, journal and follower on a {@link SimulatedMachine} and
 * in a {@link VenueEnvironment}. It checks the disk after each process, and the venue's books at the end.
 */
final class FaultSimulation {
    static final long START = 1_800_000_000L * Times.SECOND;

    private static final long MILLISECOND = 1_000_000;
    private static final int MAX_STEPS_AFTER_STORM = 40_000;

    /** Steps with faults. After them the run must come to its end. */
    private static final int STORM = 5_000;

    /** A run at flawed venues does not end by itself, so its storm is shorter. */
    private static final int VENUE_STORM = 700;

    private static final Pattern NEVER_WARNED =
            Pattern.compile("passed over|cannot be used|uncompressed|lost its record");

    private static final Pattern FALSE_ALARM = Pattern.compile(
            "not confirmed|positions differ|no longer knows|never reported|not carried out|not given|not delivered");

    /** Which faults a run suffers. Each of the first three has those before it too. */
    enum Faults {
        NONE,
        /** Those that cannot change what a run in lockstep trades: kills, cut links, and power cuts with {@code --sync}. */
        HARMLESS,
        /** Suspensions that cancel, full disks, power cuts without {@code --sync}, and take-overs. */
        ALL,
        /** Kills, cut links, suspensions and take-overs, at {@link FlawedVenues}, which say when the run ends. */
        VENUES
    }

    private final Tally tally = new Tally();
    private final long seed;
    private final Faults faults;
    private final Random random;
    private final LiveOptions options;
    private final SessionSettings settings;
    private final StorageSettings storage;
    private final SimulatedMachine machine;
    private final RunSuccession succession;
    private final int meanLife;
    private final boolean takesOver;
    private final int storm;
    private VenueEnvironment venue;
    private LiveProcess live;
    private FollowingProcess follower;
    private long ticks = 1;
    private long clockError;
    private int steps;
    private boolean lostRecords;
    private boolean behind;
    private boolean over;

    /** @param pulse the period of the strategy's timer */
    FaultSimulation(long seed, Duration pulse, boolean paper, Faults faults) {
        this.seed = seed;
        this.faults = faults;
        random = new Random(new Random(seed).nextLong());
        Map<String, Object> arguments = new TreeMap<>(Map.of(
                "pulse", pulse.toMillis(), "exitAt", 6L + random.nextInt(16), "failAt", 5L + random.nextInt(80)));
        storm = faults == Faults.VENUES ? VENUE_STORM : STORM;
        if (faults == Faults.VENUES) {
            arguments.putAll(Map.of("exitAt", 0L, "failAt", 0L));
        }
        long backfill = random.nextInt(3) == 0 ? 3 * pulse.toNanos() : 0;
        options = new LiveOptions(
                LiveProcess.CODE, arguments, Config.defaults(), seed, List.of(), paper, backfill, false);
        long maxOrderAge = random.nextInt(3_000) * MILLISECOND;
        boolean sync = random.nextInt(3) > 0 || faults != Faults.ALL;
        settings = new SessionSettings(
                maxOrderAge,
                300 * MILLISECOND,
                Times.SECOND,
                faults == Faults.VENUES ? 20 * Times.SECOND : Times.DAY,
                (faults == Faults.VENUES ? 2 : 5) * Times.SECOND,
                2 * Times.SECOND,
                faults == Faults.VENUES && random.nextInt(4) == 0,
                false,
                sync,
                2);
        meanLife = 100 + random.nextInt(600);
        takesOver = random.nextInt(3) == 0 && faults.compareTo(Faults.ALL) >= 0;
        storage = faults == Faults.VENUES ? StorageSettings.chooseCalm(random) : StorageSettings.choose(random);
        machine = new SimulatedMachine(new Random(random.nextLong()), tally);
        machine.allow(
                switch (faults) {
                    case NONE -> List.of();
                    case VENUES -> List.of(KILL);
                    case HARMLESS -> List.of(KILL, POWER_CUT);
                    case ALL -> List.of(KILL, POWER_CUT, FULL_DISK);
                });
        succession = new RunSuccession(machine);
    }

    long seed() {
        return seed;
    }

    Random random() {
        return random;
    }

    long ticks() {
        return ticks;
    }

    long trueTime() {
        return START + ticks;
    }

    long wallTime() {
        return trueTime() + clockError;
    }

    SessionSettings settings() {
        return settings;
    }

    StorageSettings storage() {
        return storage;
    }

    SimulatedMachine machine() {
        return machine;
    }

    Tally tally() {
        return tally;
    }

    /** Whether faults still strike. */
    boolean isStormy() {
        return steps < storm;
    }

    /** Null unless a process has the run open. */
    LiveEngine openEngine() {
        return live.isRunning() && live.isOpen() ? live.engine() : null;
    }

    /** As the running process has it, or null. */
    OrderState findOrder(long id) {
        return openEngine() == null
                ? null
                : openEngine().session().run().processor().ledger().orders().find(id);
    }

    /** The journals of the run and of those that it took over, end to end. */
    Stream<Event> records() {
        return succession.runs().stream().flatMap(run -> run.records.stream());
    }

    /** Runs to the end, checks it, and gives the fills that it booked. */
    List<String> run(VenueEnvironment around) {
        venue = around;
        try (around) {
            start();
            while (stepClient()) {
                if (random.nextBoolean()) {
                    venue.stepVenue();
                }
            }
            machine.disk.free();
            return new RunAudit(succession.runs(), machine.root(), venue, tally).check(options.paper(), behind);
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
        }
    }

    /** Lets time pass, perhaps causes a fault, and moves the client on. False once the run is over. */
    boolean stepClient() {
        if (over) {
            return false;
        }
        if (++steps == storm) {
            machine.allow(List.of());
        } else if (steps > storm + MAX_STEPS_AFTER_STORM) {
            throw new AssertionError("the run never ends"
                    + (openEngine() == null
                            ? ""
                            : ": " + openEngine().session().venues().toJson(10)));
        }
        ticks += random.nextInt(20) * MILLISECOND;
        if (live.isRunning()) {
            causeFault(faults != Faults.NONE && isStormy() ? random.nextInt(600) : -1);
            stepEngine();
            if (live.isRunning() && random.nextInt(24) == 0) {
                stepFollower();
            }
        }
        if (!live.isRunning()) {
            over = !end();
            if (!over) {
                venue.dropConnection();
                ticks += random.nextInt(random.nextBoolean() ? 100 : 2_000) * MILLISECOND;
                start();
            }
        }
        return !over;
    }

    void onWarning(String warning) {
        if (NEVER_WARNED.matcher(warning).find()
                || (venue.isSound() && FALSE_ALARM.matcher(warning).find())) {
            throw new AssertionError("the run warns that " + warning);
        }
    }

    private void causeFault(int fault) {
        if (fault == 0 || fault == 1) {
            venue.dropConnection();
        } else if (fault == 2) {
            clockError = -random.nextInt(2_000) * MILLISECOND;
        } else if (fault == 3) {
            machine.strike(live.process);
        } else if (fault == 4 && live.isOpen()) {
            live.engine().endRequest().suspend(faults == Faults.HARMLESS || random.nextBoolean());
        } else if (fault == 5 || fault == 6) {
            machine.disk.free();
        }
    }

    void stepFollower() {
        // At flawed venues the follower is not what is tried, and would take a third of the time.
        if (follower != null && (faults != Faults.VENUES || (isStormy() && seed % 8 == 0))) {
            follower.poll(1 + random.nextInt(100));
        }
    }

    void stepEngine() {
        for (int i = random.nextInt(3); i > 0; i--) {
            venue.stepPlatform();
        }
        for (int i = random.nextInt(4); i > 0 && live.isRunning(); i--) {
            live.step();
            noteOpening();
        }
        if (follower != null && live.isRunning() && random.nextInt(storage.housekeepingGap()) == 0) {
            live.housekeep();
        }
    }

    private void start() {
        boolean takeOver = takesOver
                && isStormy()
                && random.nextBoolean()
                && succession.current().records.stream().noneMatch(record -> record.type() == StopDecoder.TEMPLATE_ID);
        Command command = succession.nextCommand(takeOver);
        live = new LiveProcess(this, command, meanLife);
        live.start(optionsOf(command), venue);
        noteOpening();
    }

    /** A successor has other arguments, which let it end soon, and another seed. */
    private LiveOptions optionsOf(Command command) {
        int generation = command.run().generation();
        if (generation == 0) {
            return options;
        }
        Map<String, Object> arguments = new TreeMap<>(Map.of(
                "exitAt",
                0L,
                "failAt",
                0L,
                "exitFrom",
                faults == Faults.VENUES ? Long.MAX_VALUE : options.arguments().get("exitAt")));
        return new LiveOptions(
                LiveProcess.CODE, arguments, null, seed + generation, List.of(), options.paper(), 0, false);
    }

    private void noteOpening() {
        if (follower == null && live.isOpen() && live.process.isAlive()) {
            Recovery recovery = live.engine().recovery();
            long from = recovery == null ? 0 : recovery.replay().from();
            tally.add(Count.RECOVERIES_FROM_SNAPSHOTS, Long.signum(from));
            succession.onOpen(live.command.run());
            follower = new FollowingProcess(this, live.command.run(), from);
        }
    }

    /** Ends the process, checks what it leaves, and says whether another is to follow. */
    private boolean end() {
        LiveSession session = live.isOpen() ? live.engine().session() : null;
        boolean failedWhileOpen = live.failure() != null && session != null;
        boolean suspended = session != null && live.process.isAlive() && !failedWhileOpen && isSuspended(session);
        follower = null;
        live.exit();
        boolean killed = !live.process.isAlive();
        RuntimeException failure = live.failure();
        if (failure != null) {
            onFailure(failure, failedWhileOpen && !venue.isLockstep());
        }
        live.process.kill();
        boolean powerFailed = machine.restorePower();
        tally.add(powerFailed ? Count.POWER_CUTS : Count.KILLS, killed ? 1 : 0);
        if (succession.check(powerFailed)) {
            tally.add(Count.TAILS_LOST);
            lostRecords = true;
        }
        if (random.nextInt(4) > 0) {
            machine.disk.free();
        }
        return !behind && (killed || suspended || failure != null);
    }

    private boolean isSuspended(LiveSession session) {
        if (session.suspensionCause() == SuspendCode.DISK_FULL) {
            tally.add(Count.SUSPENSIONS_FOR_SPACE);
            // Without --sync, a power cut may have taken an order from the journal. The next start then refuses.
            long lastKnown = lostRecords && !settings.force()
                    ? session.run().processor().ledger().orders().lastId()
                    : Long.MAX_VALUE;
            assertThat(venue.working())
                    .as("orders that a full disk left working")
                    .noneMatch(order -> order <= lastKnown);
        } else if (session.suspensionCause() != null) {
            tally.add(Count.SUSPENSIONS);
        }
        return session.suspensionCause() != null;
    }

    /** @param couldSuspend whether the run was open, and free to leave its market data for the next process */
    private void onFailure(RuntimeException failure, boolean couldSuspend) {
        if (failure instanceof JournalException && live.process.wasRefused()) {
            tally.add(Count.FAILURES_FOR_SPACE);
            if (couldSuspend && storage.hasRoomyReserve()) {
                throw new AssertionError("the reserve did not last for the cancels", failure);
            }
        } else if (failure instanceof BadInputException
                && failure.getMessage().contains("behind")
                && lostRecords
                && !settings.force()) {
            tally.add(Count.RUNS_BEHIND_THE_VENUE);
            behind = true;
        } else {
            throw failure;
        }
    }
}

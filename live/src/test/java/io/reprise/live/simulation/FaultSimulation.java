package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.api.Json;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OrderReleasedDecoder;
import io.reprise.codecs.RunClosedDecoder;
import io.reprise.codecs.StopDecoder;
import io.reprise.codecs.SuspensionBeganDecoder;
import io.reprise.codecs.SuspensionEndedDecoder;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.engine.Processor;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.LedgerListener;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.RecentRecords;
import io.reprise.live.internal.engine.Inheritance;
import io.reprise.live.internal.engine.LiveEngine;
import io.reprise.live.internal.engine.LiveEnvironment;
import io.reprise.live.internal.engine.Predecessor;
import io.reprise.live.internal.engine.RunSettings;
import io.reprise.live.internal.engine.SessionSettings;
import io.reprise.replay.StrategyCode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/**
 * A whole run on one thread, decided by a seed: the real engine in a {@link VenueEnvironment}, with kills, cuts, suspensions and a wall
 * clock that steps back. At the end it checks the journal against the venue's books.
 */
final class FaultSimulation {
    static final long START = 1_800_000_000L * Times.SECOND;

    private static final StrategyCode CODE = StrategyCode.of(RandomOrderStrategy.class);
    private static final long MILLISECOND = 1_000_000;
    private static final int MAX_STEPS = 200_000;

    /** Steps with faults. After them the run must come to its end. */
    private static final int STORM = 5_000;

    /** Of each run in turn, all but the last of which have been taken over. */
    private final List<List<Event>> journals = new ArrayList<>(List.of(new ArrayList<>()));

    private final List<String> warnings = new ArrayList<>();
    private final long seed;
    private final Random random;
    private final RunSettings runSettings;
    private final SessionSettings settings;
    private final int meanLife;
    private final boolean faulty;
    private VenueEnvironment venue;
    private SimulatedProcess process;
    private LiveEngine engine;
    private long ticks = 1;
    private long clockError;
    private int steps;
    private int kills;
    private int suspensions;
    private boolean cancelsOnSuspension;
    private boolean takesOver;
    private boolean over;

    /** @param pulse the period of the strategy's timer */
    FaultSimulation(long seed, Duration pulse, boolean paper, boolean faulty) {
        this.seed = seed;
        this.faulty = faulty;
        random = new Random(new Random(seed).nextLong());
        Map<String, Long> arguments = Map.of(
                "pulse", pulse.toMillis(), "exitAt", 8L + random.nextInt(22), "failAt", 5L + random.nextInt(100));
        long backfill = random.nextInt(3) == 0 ? 3 * pulse.toNanos() : 0;
        runSettings = new RunSettings(
                "RUN", CODE, Json.of(arguments), Config.defaults(), seed, List.of(), paper, backfill, false);
        long maxOrderAge = random.nextInt(3_000) * MILLISECOND;
        settings = new SessionSettings(maxOrderAge, 300 * MILLISECOND, Times.SECOND, Times.DAY, false, false, 2);
        meanLife = 40 + random.nextInt(300);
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

    int kills() {
        return kills;
    }

    int suspensions() {
        return suspensions;
    }

    /** Also has suspensions that cancel, as a full disk's do. They change what a run trades, as no other fault does. */
    FaultSimulation cancellingOnSuspension() {
        cancelsOnSuspension = true;
        return this;
    }

    /** Has every other process, on average, take the run over and not recover it. */
    FaultSimulation takingOver() {
        takesOver = true;
        return this;
    }

    int takeOvers() {
        return journals.size() - 1;
    }

    /** Runs to the end, checks it, and gives the fills that it booked. */
    List<String> run(VenueEnvironment around) {
        venue = around;
        try (around) {
            restart();
            while (stepClient()) {
                if (random.nextBoolean()) {
                    venue.stepVenue();
                }
            }
            return audit();
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
        }
    }

    /** Lets time pass, perhaps causes a fault, and moves the client on. False once the run is over. */
    boolean stepClient() {
        if (over) {
            return false;
        }
        if (++steps > MAX_STEPS) {
            throw new AssertionError(
                    "the run never ends, at " + engine.session().connection());
        }
        ticks += random.nextInt(20) * MILLISECOND;
        int fault = faulty && steps < STORM ? random.nextInt(600) : -1;
        if (fault == 0 || fault == 1) {
            venue.dropConnection();
        } else if (fault == 2) {
            clockError = -random.nextInt(2_000) * MILLISECOND;
        } else if (fault == 4 && engine.session() != null) {
            engine.endRequest().suspend(!cancelsOnSuspension || random.nextBoolean());
        } else if (fault == 5 && cancelsOnSuspension) {
            process.fillDisk();
        }
        for (int i = random.nextInt(3); i > 0; i--) {
            venue.stepPlatform();
        }
        for (int i = random.nextInt(4); i > 0 && process.isAlive() && !engine.isOver(); i--) {
            engine.step();
        }
        boolean suspended = engine.isOver() && engine.session().suspensionCause() != null;
        if (!process.isAlive() || fault == 3 || suspended) {
            suspensions += suspended ? 1 : 0;
            kills += suspended ? 0 : 1;
            venue.dropConnection();
            ticks += random.nextInt(random.nextBoolean() ? 100 : 2_000) * MILLISECOND;
            restart();
        } else {
            over = engine.isOver();
        }
        return !over;
    }

    private void restart() {
        process = new SimulatedProcess(faulty && steps < STORM ? 1 + random.nextInt(2 * meanLife) : Integer.MAX_VALUE);
        List<Event> journal = journals.get(takeOvers());
        RunSettings chosen = runSettings;
        if (takesOver
                && !journal.isEmpty()
                && journal.stream().noneMatch(event -> event.type() == StopDecoder.TEMPLATE_ID)
                && random.nextBoolean()) {
            List<Event> next = new ArrayList<>();
            chosen = successorOf(journal, next);
            journal = next;
        }
        LiveEnvironment environment = new LiveEnvironment(
                new InMemoryJournal(journal, process),
                venue.platform(process),
                () -> trueTime() + clockError,
                this::ticks,
                warnings::add);
        engine = new LiveEngine(chosen, settings, environment);
        over = !engine.start();
    }

    /** If the process is killed before it commits, the new journal is dropped. */
    private RunSettings successorOf(List<Event> old, List<Event> next) {
        InMemoryJournal journal = new InMemoryJournal(old, new SimulatedProcess(Integer.MAX_VALUE));
        // Some are read from their recorded decisions alone.
        boolean loads = random.nextInt(4) > 0;
        Predecessor predecessor =
                Predecessor.read(journal, () -> loads ? CODE : StrategyCode.find("no such class"), warnings::add);
        SimulatedProcess own = process;
        Inheritance.Commitment commitment = new Inheritance.Commitment() {
            @Override
            public String name() {
                return "T" + journals.size();
            }

            @Override
            public void begin() {}

            @Override
            public void commit() {
                if (own.acts()) {
                    journals.add(next);
                    if (loads) {
                        predecessor.close();
                    }
                }
            }
        };
        Json arguments = runSettings.arguments();
        Map<String, Json> changed = Map.of("pulse", arguments.get("pulse"), "exitFrom", arguments.get("exitAt"));
        return new RunSettings(
                        "",
                        CODE,
                        Json.of(changed),
                        runSettings.config(),
                        seed + journals.size(),
                        List.of(),
                        runSettings.paper(),
                        0,
                        false)
                .inheriting(new Inheritance(predecessor, () -> new RecentRecords(journal, predecessor, 0), commitment));
    }

    /** Checks one run's journal, adds its fills, and gives the processor that replayed it. */
    private Processor audit(List<Event> journal, List<String> booked) {
        List<Event> replayed = new ArrayList<>();
        Processor processor = new Processor(RunHeader.decode(journal.get(0)), new RandomOrderStrategy(), made -> {
            if (made.isDecision()) {
                replayed.add(made.copy());
            }
        });
        booked.addAll(replay(journal, processor, replayed));
        if (processor.view().failure() != null) {
            assertThat(processor.view().failure()).hasMessageContaining("as planned");
        }
        return processor;
    }

    private List<String> audit() {
        List<String> booked = new ArrayList<>();
        journals.subList(0, takeOvers()).forEach(journal -> audit(journal, booked));
        List<Event> last = journals.get(takeOvers());
        Processor processor = audit(last, booked);
        assertThat(last.get(last.size() - 1).type()).isEqualTo(RunClosedDecoder.TEMPLATE_ID);
        assertThat(processor.view().ledger().orders().activeCount())
                .as("orders left active")
                .isZero();
        Map<String, Double> positions = new TreeMap<>();
        for (Position held : processor.view().ledger().account().positions()) {
            if (held.quantity() != 0) {
                positions.put(
                        held.terms().symbol(),
                        held.terms().precision().quantity().toDouble(held.quantity()));
            }
        }
        assertThat(venue.arrivals()).as("the orders that reached the venue").doesNotHaveDuplicates();
        if (runSettings.paper()) {
            assertThat(venue.arrivals()).as("orders from paper trading").isEmpty();
        } else {
            assertThat(sorted(booked)).as("the fills").isEqualTo(sorted(venue.fills()));
            assertThat(positions).as("the positions").isEqualTo(venue.positions());
        }
        assertThat(warnings).noneMatch(line -> line.matches(".*(positions differ|no longer knows|not confirmed).*"));
        venue.audit(last);
        return booked;
    }

    /** Checks the journal's numbers, times and decisions, and gives the fills that a ledger books from it. */
    private List<String> replay(List<Event> journal, Processor processor, List<Event> replayed) {
        Books books = new Books(runSettings.config());
        int decisions = 0;
        boolean suspending = false;
        for (int i = 0; i < journal.size(); i++) {
            Event event = journal.get(i);
            boolean sound = event.sequence() == i + 1
                    && (i == 0 || event.time() >= journal.get(i - 1).time());
            if (event.isInput()) {
                sound &= decisions == replayed.size();
                processor.onInput(event);
            } else if (event.isDecision()) {
                sound &= decisions < replayed.size() && Digest.same(event, replayed.get(decisions++));
            }
            suspending = event.type() == SuspensionBeganDecoder.TEMPLATE_ID
                    || (suspending && event.type() != SuspensionEndedDecoder.TEMPLATE_ID);
            if (suspending
                    && (event.type() == NewOrderDecoder.TEMPLATE_ID
                            || event.type() == OrderReleasedDecoder.TEMPLATE_ID)) {
                throw new AssertionError("an order left during a suspension, at record " + (i + 1));
            }
            if (!sound) {
                throw new AssertionError("the journal does not replay at record " + (i + 1));
            }
            books.apply(event);
        }
        if (journal.get(journal.size() - 1).type() == RunClosedDecoder.TEMPLATE_ID) {
            assertThat(replayed).as("the decisions of a finished run").hasSize(decisions);
        }
        return books.fills;
    }

    private static List<String> sorted(List<String> fills) {
        return fills.stream().sorted().toList();
    }

    /** Fills go on after the strategy has ended, so they are read from a ledger. */
    private static final class Books implements LedgerListener {
        private final List<String> fills = new ArrayList<>();
        private final Ledger ledger;

        Books(Config config) {
            ledger = new Ledger(config, this);
        }

        void apply(Event event) {
            ledger.apply(event);
        }

        @Override
        public void onFill(OrderState order, long quantity, long price, long fee) {
            Precision precision = order.position().terms().precision();
            fills.add(RandomOrderStrategy.fill(
                    order.id(),
                    order.side().sign() * precision.quantity().toDouble(quantity),
                    precision.price().toDouble(price)));
        }
    }
}

package io.reprise.live.simulation;

import static io.reprise.live.simulation.SimulationSoak.PULSE;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.live.simulation.FaultSimulation.Faults;
import io.reprise.live.simulation.Tally.Count;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A failure names its seed. {@code -Dseeds=N} runs more of them, and {@code -DfirstSeed=N} begins elsewhere. */
class FaultSimulationTest {
    private static final long FIRST = Long.getLong("firstSeed", 1);
    private static final long SEEDS = Long.getLong("seeds", 1_000);

    /** The server's bars are daily, and in lockstep so is engine time. */
    private static final Duration LOCKSTEP_PULSE = Duration.ofHours(40);

    private final Tally total = new Tally();

    @TempDir
    Path folder;

    @Test
    void shouldLoseAndDoubleNothingWithAnUnrulyPlatform() throws InterruptedException {
        Tally tally = runAll(SimulationSoak::run);
        assertThat(tally.of(Count.FILLS)).isGreaterThan(5 * SEEDS);
        for (Count count : Count.values()) {
            if (!count.isOfFlawedVenues()) {
                assertThat(tally.of(count)).as("%s in%n%s", count, tally).isGreaterThanOrEqualTo(SEEDS / 50);
            }
        }
        for (StorageStep step : StorageStep.values()) {
            for (StorageFault fault : StorageFault.values()) {
                if (fault != StorageFault.FULL_DISK || step.needsSpace()) {
                    assertThat(tally.of(step, fault))
                            .as("%s during %s in%n%s", fault, step, tally)
                            .isGreaterThanOrEqualTo(SEEDS / 1_000);
                }
            }
        }
    }

    @Test
    void shouldAgreeWithFlawedVenuesOrStopWithAnAlarm() throws InterruptedException {
        Tally tally = runAll(SimulationSoak::runAtFlawedVenues);

        for (Count count : Count.values()) {
            if (count.isOfFlawedVenues() || count == Count.TAKE_OVERS || count == Count.KILLS) {
                assertThat(tally.of(count)).as("%s in%n%s", count, tally).isGreaterThanOrEqualTo(SEEDS / 50);
            }
        }
    }

    /** In this seed a round inquires about an order in the step that repeats its cancel. The venue takes no number twice. */
    @Test
    void shouldLetNoInquiryOvertakeARequest() {
        assertThat(SimulationSoak.runAtFlawedVenues(12_599).of(Count.CANCELS_REPEATED))
                .isPositive();
    }

    @Test
    void shouldRepeatASeedExactly() {
        seeds(100)
                .forEach(seed -> assertThat(SimulationSoak.run(seed))
                        .hasToString(SimulationSoak.run(seed).toString()));
    }

    @Test
    void shouldLoseAndDoubleNothingWithTheStrategyServer() {
        seeds(10).forEach(served(PULSE, false));

        assertThat(total.of(Count.FILLS)).isGreaterThan(SEEDS / 2);
        assertThat(total.of(Count.TAKE_OVERS)).isPositive();
    }

    @Test
    void shouldCancelInLockstepWhenItIsSuspended() {
        seeds(20).forEach(served(LOCKSTEP_PULSE, true));

        assertThat(total.of(Count.SUSPENSIONS)).isPositive();
        assertThat(total.of(Count.TAKE_OVERS)).isPositive();
    }

    @Test
    void shouldFillInLockstepAsIfNothingHadGoneWrong() {
        seeds(20).forEach(seed -> assertFillsAsWithoutFaults(seed, false));
    }

    @Test
    void shouldRebuildThePaperVenueAsIfNothingHadGoneWrong() {
        seeds(20).forEach(seed -> assertFillsAsWithoutFaults(seed, true));
    }

    @Test
    void shouldKeepPaperOrdersFromAnUnrulyPlatform() {
        seeds(20).forEach(seed -> {
            FaultSimulation simulation = new FaultSimulation(seed, PULSE, true, Faults.ALL);
            simulation.run(new UnreliablePlatformEnvironment(simulation));
            total.add(simulation.tally());
        });

        assertThat(total.of(Count.FILLS)).isPositive();
        assertThat(total.of(Count.TAKE_OVERS)).isPositive();
    }

    private static Tally runAll(LongFunction<Tally> kind) throws InterruptedException {
        List<Throwable> failures = new CopyOnWriteArrayList<>();
        Tally tally = SimulationSoak.run(kind, FIRST, SEEDS, 2, failures::add);
        if (!failures.isEmpty()) {
            throw new AssertionError(failures.size() + " seeds failed, such as " + failures.get(0), failures.get(0));
        }
        return tally;
    }

    private static LongStream seeds(int oneIn) {
        return LongStream.range(FIRST, FIRST + Math.max(1, SEEDS / oneIn));
    }

    private void assertFillsAsWithoutFaults(long seed, boolean paper) {
        assertThat(serve(new FaultSimulation(seed, LOCKSTEP_PULSE, paper, Faults.HARMLESS), true))
                .as("seed %d", seed)
                .isEqualTo(serve(new FaultSimulation(seed, LOCKSTEP_PULSE, paper, Faults.NONE), true));
    }

    /** Every fourth run is on paper. */
    private LongConsumer served(Duration pulse, boolean lockstep) {
        return seed -> serve(new FaultSimulation(seed, pulse, seed % 4 == 0, Faults.ALL), lockstep);
    }

    private List<String> serve(FaultSimulation simulation, boolean lockstep) {
        try {
            List<String> fills = simulation.run(
                    new SocketEnvironment(simulation, Files.createTempDirectory(folder, "venue"), lockstep));
            total.add(simulation.tally());
            return fills;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

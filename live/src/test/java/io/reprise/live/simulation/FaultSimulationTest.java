package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A failure names its seed. {@code -Dseeds=N} runs more of them, and {@code -DfirstSeed=N} begins elsewhere. */
class FaultSimulationTest {
    private static final long FIRST = Long.getLong("firstSeed", 1);
    private static final long SEEDS = Long.getLong("seeds", 1_000);
    private static final Duration PULSE = Duration.ofMillis(700);

    /** The server's bars are daily, and in lockstep so is engine time. */
    private static final Duration LOCKSTEP_PULSE = Duration.ofHours(40);

    @TempDir
    Path folder;

    /** Public, so that a {@link MutatingClassLoader} can run its own copy. */
    public static final class Gateway implements Runnable {
        @Override
        public void run() {
            long kills = 0;
            long suspensions = 0;
            long fills = 0;
            for (long seed = FIRST; seed < FIRST + SEEDS; seed++) {
                FaultSimulation simulation = new FaultSimulation(seed, PULSE, false, true).cancellingOnSuspension();
                fills += simulation
                        .run(new UnreliablePlatformEnvironment(simulation))
                        .size();
                kills += simulation.kills();
                suspensions += simulation.suspensions();
            }
            assertThat(kills).as("kills").isGreaterThan(SEEDS);
            assertThat(suspensions).as("suspensions").isGreaterThan(SEEDS / 4);
            assertThat(fills).as("fills").isGreaterThan(5 * SEEDS);
        }
    }

    @Test
    void shouldLoseAndDoubleNothingWithAnUnrulyPlatform() {
        new Gateway().run();
    }

    @Test
    void shouldFailWithoutDuplicateDetection() throws ReflectiveOperationException {
        MutatingClassLoader mutant =
                new MutatingClassLoader("io.reprise.core.spi.ledger.ExecutionHistory", "add", "has");
        Runnable simulation = (Runnable)
                mutant.loadClass(Gateway.class.getName()).getConstructor().newInstance();

        assertThatThrownBy(simulation::run)
                .isInstanceOf(AssertionError.class)
                .hasMessageMatching("(?s)seed \\d+: .*the fills.*");
        assertThat(mutant.mutations()).isOne();
    }

    @Test
    void shouldLoseAndDoubleNothingWithTheStrategyServer() {
        assertThat(seeds(8).map(seed -> served(
                                        new FaultSimulation(seed, PULSE, false, true).cancellingOnSuspension(), false)
                                .size())
                        .sum())
                .isGreaterThan(SEEDS);
    }

    @Test
    void shouldFillInLockstepAsIfNothingHadGoneWrong() {
        seeds(10)
                .forEach(seed -> assertThat(served(seed, LOCKSTEP_PULSE, true, false, true))
                        .as("seed %d", seed)
                        .isEqualTo(served(seed, LOCKSTEP_PULSE, true, false, false)));
    }

    @Test
    void shouldCancelInLockstepWhenItIsSuspended() {
        int suspensions = 0;
        for (long seed : seeds(20).toArray()) {
            FaultSimulation simulation =
                    new FaultSimulation(seed, LOCKSTEP_PULSE, seed % 2 == 0, true).cancellingOnSuspension();
            served(simulation, true);
            suspensions += simulation.suspensions();
        }

        assertThat(suspensions).isPositive();
    }

    @Test
    void shouldRebuildThePaperVenueAsIfNothingHadGoneWrong() {
        seeds(10)
                .forEach(seed -> assertThat(served(seed, LOCKSTEP_PULSE, true, true, true))
                        .as("seed %d", seed)
                        .isEqualTo(served(seed, LOCKSTEP_PULSE, true, true, false)));
    }

    @Test
    void shouldKeepPaperOrdersFromAnUnrulyPlatform() {
        long fills = seeds(10)
                .map(seed -> {
                    FaultSimulation simulation = new FaultSimulation(seed, PULSE, true, true).cancellingOnSuspension();
                    return simulation
                            .run(new UnreliablePlatformEnvironment(simulation))
                            .size();
                })
                .sum();

        assertThat(fills).isPositive();
    }

    @Test
    void shouldLoseAndDoubleNothingThroughTakeOvers() {
        int takeOvers = 0;
        for (long seed : seeds(10).toArray()) {
            boolean paper = seed % 5 == 0;
            boolean lockstep = seed % 8 == 0;
            FaultSimulation simulation = new FaultSimulation(seed, lockstep ? LOCKSTEP_PULSE : PULSE, paper, true)
                    .cancellingOnSuspension()
                    .takingOver();
            if (seed % 4 == 0) {
                served(simulation, lockstep);
            } else {
                simulation.run(new UnreliablePlatformEnvironment(simulation));
            }
            takeOvers += simulation.takeOvers();
        }

        assertThat(takeOvers).isGreaterThanOrEqualTo((int) SEEDS / 10);
    }

    private static LongStream seeds(int oneIn) {
        return LongStream.range(FIRST, FIRST + Math.max(1, SEEDS / oneIn));
    }

    private List<String> served(long seed, Duration pulse, boolean lockstep, boolean paper, boolean faulty) {
        return served(new FaultSimulation(seed, pulse, paper, faulty), lockstep);
    }

    private List<String> served(FaultSimulation simulation, boolean lockstep) {
        try {
            return simulation.run(
                    new SocketEnvironment(simulation, Files.createTempDirectory(folder, "venue"), lockstep));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

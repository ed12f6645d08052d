package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.LongConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Shows that the simulation notices what it is there to notice. */
class SafeguardTest {
    private static final int SEEDS = 5_000;
    private static final MutatingClassLoader PRODUCT = new MutatingClassLoader();

    /** Public, so that the loader's own copy can be run. */
    public static final class OneSeed implements LongConsumer {
        @Override
        public void accept(long seed) {
            SimulationSoak.run(seed);
        }
    }

    /** @param first where the search begins. It is a seed that has failed, only so that the search is short */
    @ParameterizedTest
    @CsvSource(textBlock = """
            REPEATED_FILLS, 1, positions differ
            FORCE_BEFORE_RENAME, 3, damaged
            FORCE_AFTER_RENAME, 11, can go on
            FORCE_BEFORE_REQUEST, 9, behind the venue
            FORCE_OF_NEW_FOLDERS, 5, is gone
            FORCE_OF_REPORT_ROWS, 9, report
            FORCE_OF_PREDECESSOR, 98, after a power cut
            SNAPSHOT_HASH, 11, the record after which it goes on
            CANCELS_OF_A_SUSPENSION, 12, a full disk left working
            BEHIND_THE_VENUE, 87, the venue
            """)
    void shouldFailWithout(Safeguard safeguard, long first, String symptom) throws ReflectiveOperationException {
        LongConsumer simulation = (LongConsumer)
                PRODUCT.loadClass(OneSeed.class.getName()).getConstructor().newInstance();
        long seed = first;

        PRODUCT.setRemoved(safeguard, true);
        try {
            while (seed < first + SEEDS && !fails(simulation, seed, symptom)) {
                seed++;
            }
        } finally {
            PRODUCT.setRemoved(safeguard, false);
        }

        assertThat(seed).as("a seed that fails").isLessThan(first + SEEDS);
        assertThat(fails(simulation, seed, ""))
                .as("seed %d fails with it too", seed)
                .isFalse();
    }

    private static boolean fails(LongConsumer simulation, long seed, String symptom) {
        try {
            simulation.accept(seed);
            return false;
        } catch (AssertionError e) {
            return e.getMessage().contains(symptom);
        }
    }
}

package io.reprise.simulator.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class VenueAllocationTest {
    private static final int STEPS = 10_000;

    private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private long reports;

    /** A pool grows whenever the storm sets a new record, so the steady state is the quietest of several stretches. */
    @ParameterizedTest
    @EnumSource
    void shouldAllocateNothingInSteadyState(RandomOrderFlow.Data data) {
        final RandomOrderFlow storm = new RandomOrderFlow(data, 11, decision -> {}, report -> reports++);
        long least = Long.MAX_VALUE;

        for (int stretch = 0; stretch < 20 && least > 0; stretch++) {
            reports = 0;
            final long before = threads.getCurrentThreadAllocatedBytes();
            storm.run(STEPS);
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }

        assertThat(least).isZero();
        assertThat(reports).isGreaterThan(STEPS);
    }
}

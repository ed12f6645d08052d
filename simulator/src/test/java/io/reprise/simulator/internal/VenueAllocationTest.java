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

    /** A pool grows whenever more orders are open than ever before, so the quietest of several rounds counts. */
    @ParameterizedTest
    @EnumSource
    void shouldAllocateNothingInSteadyState(RandomOrderFlow.Data data) {
        final RandomOrderFlow flow = new RandomOrderFlow(data, 11, decision -> {}, report -> reports++);
        flow.reduces = true;
        long least = Long.MAX_VALUE;

        for (int round = 0; round < 20 && least > 0; round++) {
            reports = 0;
            final long before = threads.getCurrentThreadAllocatedBytes();
            flow.run(STEPS);
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }

        assertThat(least).isZero();
        assertThat(reports).isGreaterThan(STEPS);
    }
}

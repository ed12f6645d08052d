package io.reprise.bench.latency;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;

/** Counts what the thread that made it allocates, and the whole JVM's collections, between two moments. */
final class AllocationMeter {
    private final com.sun.management.ThreadMXBean threads =
            ManagementFactory.getPlatformMXBean(com.sun.management.ThreadMXBean.class);
    private final List<GarbageCollectorMXBean> collectors = ManagementFactory.getGarbageCollectorMXBeans();
    private final long thread = Thread.currentThread().getId();

    private volatile long bytes;
    private volatile long collections;

    AllocationMeter() {
        // The first call loads classes, which must not happen while events wait.
        begin();
    }

    void begin() {
        bytes = threads.getThreadAllocatedBytes(thread);
        collections = collected();
    }

    void end() {
        final long bytesBefore = bytes;
        final long collectionsBefore = collections;
        bytes = threads.getThreadAllocatedBytes(thread) - bytesBefore;
        collections = collected() - collectionsBefore;
    }

    long bytes() {
        return bytes;
    }

    long collections() {
        return collections;
    }

    private long collected() {
        return collectors.stream()
                .mapToLong(GarbageCollectorMXBean::getCollectionCount)
                .sum();
    }
}

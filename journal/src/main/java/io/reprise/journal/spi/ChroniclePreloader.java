package io.reprise.journal.spi;

import java.util.List;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;

/** Chronicle is slow to initialise. A run that will need it can have that done on another thread, while it sets up. */
public final class ChroniclePreloader {
    private ChroniclePreloader() {}

    /** Returns at once. A fault is left for the journal's own opening to meet and report. */
    public static void begin() {
        final Thread thread = new Thread(ChroniclePreloader::await, "reprise-chronicle-start");
        thread.setUncaughtExceptionHandler((unused, fault) -> {});
        thread.setDaemon(true);
        thread.start();
    }

    /** Synchronized because Chronicle's classes initialise each other in cycles, so two threads could deadlock. */
    public static synchronized void await() {
        for (String quiet :
                List.of("chronicle.announcer.disable", "chronicle.disk.monitor.disable", "disable.perf.info")) {
            System.getProperties().putIfAbsent(quiet, "true");
        }
        SingleChronicleQueueBuilder.single();
    }
}

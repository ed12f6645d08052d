package io.reprise.live.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** What the product can be doing on the disk. It is told from the stack, so it is what a fault really struck. */
enum StorageStep {
    OPENING("RunDirectory.create"),
    APPEND("RollingSegments.commit"),
    SYNC("Syncer.syncRecords", "Syncer.syncPosition"),
    PREPARATION("Housekeeper.prepareAfter"),
    ROLL("RollingSegments.roll", "Housekeeper.closeBefore"),
    COMPRESSION("ClosedSegments.compressSome"),
    SNAPSHOT("SnapshotStore.write"),
    PROGRESS("ReportProgress.advance", "ReportProgress.safeToPruneThrough"),
    PRUNE("JournalPruner.prune"),
    RECOVERY("Recovery.resume"),
    TAKE_OVER("Succession.begin", "Succession.commit"),
    SETTLING("Succession.settle"),
    REPORT("RunReport.write");

    private final List<String> methods;

    StorageStep(String... methods) {
        this.methods = List.of(methods);
    }

    /** Those that the calling thread is in. */
    static List<StorageStep> current() {
        Set<String> stack = StackWalker.getInstance()
                .walk(frames -> frames.takeWhile(frame -> !frame.getClassName().endsWith(".FaultSimulation"))
                        .map(frame -> frame.getClassName()
                                        .substring(frame.getClassName().lastIndexOf('.') + 1) + "."
                                + frame.getMethodName())
                        .collect(Collectors.toSet()));
        return Arrays.stream(values())
                .filter(step -> step.methods.stream().anyMatch(stack::contains))
                .toList();
    }

    /** The others write only where a file has its space already. */
    boolean needsSpace() {
        return this != SYNC && this != ROLL;
    }
}

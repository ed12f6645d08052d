package io.reprise.live.simulation;

import java.lang.StackWalker.StackFrame;
import java.util.Arrays;
import java.util.List;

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

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> methods;

    StorageStep(String... methods) {
        this.methods = List.of(methods);
    }

    /** Those that the process which is calling the disk is in. */
    static List<StorageStep> current() {
        List<StackFrame> stack = stack();
        return Arrays.stream(values()).filter(step -> isIn(stack, step.methods)).toList();
    }

    /** Whether that process holds the lock that keeps a prune and the end of a compression apart. */
    static boolean holdsPruneLock() {
        return isIn(stack(), List.of("Pruning.prune", "Compression.publish"));
    }

    private static List<StackFrame> stack() {
        return StackWalker.getInstance()
                .walk(frames -> frames.takeWhile(frame -> !frame.getClassName().endsWith(".FaultSimulation"))
                        .toList());
    }

    /** A frame's method is slow to look up, so its class is compared first. */
    private static boolean isIn(List<StackFrame> stack, List<String> methods) {
        for (String method : methods) {
            int dot = method.indexOf('.');
            String type = "." + method.substring(0, dot);
            for (StackFrame frame : stack) {
                if (frame.getClassName().endsWith(type) && frame.getMethodName().equals(method.substring(dot + 1))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The others write only where a file has its space already. */
    boolean needsSpace() {
        return this != SYNC && this != ROLL;
    }
}

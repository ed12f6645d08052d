package io.reprise.bench.longrun;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reprise.core.BadInputException;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Measures disk and memory, in bytes. */
final class Footprint {
    private static final String RESIDENT = "VmRSS:";

    private Footprint() {}

    /** What a folder takes on the disk. An open segment is a sparse file, and Java can tell only its length. */
    static long onDisk(Path folder) {
        try {
            final Process du = new ProcessBuilder("du", "-sk", folder.toString())
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            final String line = new String(du.getInputStream().readAllBytes(), UTF_8);
            // It fails if a file goes meanwhile, and still gives the total.
            du.onExit().join();
            return 1024 * Long.parseLong(line.split("\\s", 2)[0]);
        } catch (IOException | NumberFormatException e) {
            throw new BadInputException("cannot measure " + folder + " with du: " + e.getMessage(), e);
        }
    }

    /** The lengths of the files that are directly in a folder. */
    static long lengthsIn(Path folder) {
        return Arrays.stream(requireNonNull(folder.toFile().listFiles(File::isFile)))
                .mapToLong(File::length)
                .sum();
    }

    static long heapAfterCollection() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    /** With the pages of its mapped files; or 0 if it has ended, or the system is not Linux. */
    static long resident(ProcessHandle process) {
        try {
            return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
                    .filter(line -> line.startsWith(RESIDENT))
                    .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
                    .sum();
        } catch (IOException cannotTell) {
            return 0;
        }
    }
}

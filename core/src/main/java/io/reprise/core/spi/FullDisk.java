package io.reprise.core.spi;

import io.reprise.core.JournalException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells a full disk from other reasons for which a write fails, so that it is reported in one way wherever it is met. */
public final class FullDisk {
    /** What to do once there is space, for work that goes on from where it stopped. */
    public static final String GO_ON = "give the same command to go on";

    /** Every write to it fails as one to a full disk does. */
    private static final Path FULL_DEVICE = Path.of("/dev/full");

    /** A write that has failed may have given back what it had taken. */
    private static final long NO_ROOM = 1 << 20;

    private FullDisk() {}

    /**
     * What to throw for a fault in writing under a folder: itself, unless a full disk is among its causes.
     *
     * @param then what to do once there is space
     */
    public static RuntimeException explain(RuntimeException fault, Path folder, String then) {
        return !(fault instanceof JournalException) && isCauseOf(fault, folder) ? error(folder, then, fault) : fault;
    }

    public static boolean isCauseOf(Throwable fault, Path folder) {
        final IOException cause = causeOf(fault);
        return cause != null && isFull(cause, folder);
    }

    public static JournalException error(Path folder, String then, @Nullable Throwable cause) {
        return new JournalException("the disk that holds " + folder + " is full; free some space, and " + then, cause);
    }

    private static @Nullable IOException causeOf(Throwable fault) {
        final Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        IOException root = null;
        for (Throwable cause = fault; cause != null && seen.add(cause); cause = cause.getCause()) {
            root = cause instanceof IOException io ? io : root;
        }
        return root;
    }

    /**
     * Java hides the error number, and the system words the error in the user's language. So this causes that error, and
     * compares the two. A system with no device for that is asked how much space is left.
     */
    private static boolean isFull(IOException failure, Path folder) {
        if (!Files.isWritable(FULL_DEVICE)) {
            return Files.isWritable(folder) && folder.toFile().getUsableSpace() < NO_ROOM;
        }
        try (OutputStream device = Files.newOutputStream(FULL_DEVICE, StandardOpenOption.WRITE)) {
            device.write(0);
            return false;
        } catch (IOException full) {
            // The older streams put the file's name around the reason.
            return TextFiles.describe(failure).contains(TextFiles.describe(full));
        }
    }
}

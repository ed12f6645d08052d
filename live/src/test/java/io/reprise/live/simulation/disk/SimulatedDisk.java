package io.reprise.live.simulation.disk;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;

/**
 * A disk in memory that keeps what POSIX promises and no more. A file's content is safe once that file has been forced,
 * and a name once its folder has. One thread uses it.
 */
public final class SimulatedDisk {
    static final int SECTOR = 512;

    /** The chance that a power cut keeps each unsynced change. One is chosen for the whole cut. */
    private static final double[] CHANCES = {0, 0.5, 0.5, 0.9};

    final Random random;
    final DiskFolder root;
    private int refusalsLeft;
    private int refusals;

    /** A process, as the disk sees it. */
    public interface User {
        /** One that is never killed. */
        User STEADY = new User() {};

        /** Once this is false, each of its calls throws {@link Killed}. */
        default boolean isAlive() {
            return true;
        }

        /** Comes before each change and each force, and may kill the process or fill the disk. */
        default void beforeChange(String file) {}

        /** Comes before a file is opened, which is a moment at which another process may change it. */
        default void beforeOpen() {}

        /** Comes before the exception of a full disk. */
        default void onRefused() {}
    }

    /** Unwinds a process that has been killed. */
    public static final class Killed extends Error {
        private static final long serialVersionUID = 1;

        Killed() {
            super("the process has been killed", null, false, false);
        }
    }

    public SimulatedDisk(Random random) {
        this(random, new DiskFolder());
    }

    private SimulatedDisk(Random random, DiskFolder root) {
        this.random = random;
        this.root = root;
    }

    /** The root folder, for one process. */
    public Path mount(User user) {
        return new DiskMount(this, user).getPath("/");
    }

    /** Another disk, with space, that has the files as they are now. */
    public SimulatedDisk copy() {
        return new SimulatedDisk(new Random(0), root.copy());
    }

    /** Keeps some of the unsynced sectors, lengths and names. The caller has killed every process. */
    public void cutPower() {
        double chance = CHANCES[random.nextInt(CHANCES.length)];
        root.cutPower(random, chance);
    }

    /** Refuses this many requests for new space. Space that a file has already can still be written. */
    public void fill(int requests) {
        refusalsLeft = requests;
    }

    public void free() {
        refusalsLeft = 0;
    }

    public boolean isFull() {
        return refusalsLeft > 0;
    }

    /** How many requests for space it has refused in all. */
    public int refusals() {
        return refusals;
    }

    void takeSpace(User user) throws IOException {
        if (isFull()) {
            refusalsLeft--;
            refusals++;
            user.onRefused();
            throw new IOException("No space left on device");
        }
    }
}

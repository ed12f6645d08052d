package io.reprise.live.simulation;

import io.reprise.live.simulation.disk.SimulatedDisk;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;

/** The disk and the power supply that a run's processes share, and the faults that strike them. */
final class SimulatedMachine {
    final SimulatedDisk disk;
    final Random random;
    final Tally tally;
    private List<StorageFault> faults = List.of();
    private boolean powerFailed;
    private boolean paused;

    SimulatedMachine(Random random, Tally tally) {
        this.random = random;
        this.tally = tally;
        // A generator of its own, so that the size of a file cannot change what the venue does.
        disk = new SimulatedDisk(new Random(random.nextLong()));
    }

    /** The root of the disk, for a reader that no fault strikes. */
    Path root() {
        return disk.mount(SimulatedDisk.User.STEADY);
    }

    /** Sets the faults that may strike from now on. One that is listed twice is twice as likely. */
    void allow(List<StorageFault> kinds) {
        faults = kinds;
        if (!faults.contains(StorageFault.FULL_DISK)) {
            disk.free();
        }
    }

    boolean hasPower() {
        return !powerFailed;
    }

    /** Causes one of the allowed faults, if there is any. */
    void strike(SimulatedProcess process) {
        if (faults.isEmpty()) {
            return;
        }
        StorageFault fault = faults.get(random.nextInt(faults.size()));
        if (fault == StorageFault.FULL_DISK) {
            disk.fill(random.nextInt(3) == 0 ? 1 + random.nextInt(3) : Integer.MAX_VALUE);
        } else {
            tally.strike(fault);
            process.kill();
            powerFailed = fault == StorageFault.POWER_CUT;
        }
    }

    /** Lets other processes run in the middle of one's step. They are not paused in their turn. */
    void pause(Runnable others) {
        if (!paused && !StorageStep.holdsPruneLock()) {
            paused = true;
            try {
                others.run();
            } finally {
                paused = false;
            }
        }
    }

    /** Comes between two processes of the engine. Says whether the power had failed. */
    boolean restorePower() {
        boolean failed = powerFailed;
        if (failed) {
            disk.cutPower();
        }
        powerFailed = false;
        return failed;
    }
}

package io.reprise.live.simulation;

import io.reprise.live.simulation.disk.SimulatedDisk;
import java.nio.file.Path;
import java.util.List;

/** One process, from its start to its kill. What it does after the kill has no effect, so it may die within any step. */
final class SimulatedProcess implements SimulatedDisk.User {
    private static final int CALLS_BETWEEN_PAUSES = 60;

    private final SimulatedMachine machine;
    private final List<Aim> aims;
    private final Runnable others;
    private final Path root;
    private Aim aim;
    private boolean counting;
    private int effectsLeft;
    private boolean alive = true;
    private boolean refused;

    /**
     * Where a fault is to strike.
     *
     * @param file a part of the path of the file at which the count begins, or empty to begin at once
     * @param effects the most that the process then has on the world before the fault
     */
    record Aim(String file, int effects) {}

    /**
     * @param aims one of them is chosen for each fault
     * @param others moves the other processes on, and is called now and then between two of this one's calls to the disk
     */
    SimulatedProcess(SimulatedMachine machine, List<Aim> aims, Runnable others) {
        this.others = others;
        this.machine = machine;
        this.aims = aims;
        root = machine.disk.mount(this);
        takeAim();
    }

    /** The disk, as this process has it. */
    Path root() {
        return root;
    }

    /** Whether it lives to have one more effect on the world. */
    boolean acts() {
        if (counting && isAlive() && effectsLeft-- == 0) {
            machine.strike(this);
            takeAim();
        }
        return isAlive();
    }

    void kill() {
        alive = false;
    }

    /** Whether the disk has ever refused it space. */
    boolean wasRefused() {
        return refused;
    }

    @Override
    public boolean isAlive() {
        return alive && machine.hasPower();
    }

    @Override
    public void beforeOpen() {
        if (isAlive() && machine.random.nextInt(CALLS_BETWEEN_PAUSES) == 0) {
            machine.pause(others);
        }
    }

    @Override
    public void beforeChange(String file) {
        beforeOpen();
        counting = counting || (file.contains(aim.file) && machine.random.nextInt(2) == 0);
        acts();
    }

    @Override
    public void onRefused() {
        refused = true;
        machine.tally.strike(StorageFault.FULL_DISK);
    }

    private void takeAim() {
        aim = aims.get(machine.random.nextInt(aims.size()));
        counting = aim.file.isEmpty();
        effectsLeft = machine.random.nextInt(aim.effects);
    }
}

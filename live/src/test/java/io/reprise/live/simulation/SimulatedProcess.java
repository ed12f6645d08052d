package io.reprise.live.simulation;

/** One process, from its start to its kill. What it does after the kill has no effect, so it may die within any step. */
final class SimulatedProcess {
    private int effectsLeft;
    private boolean diskFull;

    SimulatedProcess(int effects) {
        effectsLeft = effects;
    }

    /** Whether it lives to have one more effect on the world. */
    boolean acts() {
        effectsLeft = Math.max(0, effectsLeft - 1);
        return isAlive();
    }

    /** Leaves it only the journal's reserve. The next process has space again. */
    void fillDisk() {
        diskFull = true;
    }

    boolean isDiskFull() {
        return diskFull;
    }

    boolean isAlive() {
        return effectsLeft > 0;
    }
}

package io.reprise.live.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.live.simulation.Tally.Count;
import io.reprise.live.simulation.disk.SimulatedDisk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The runs of one simulation, each of which takes over the one before. It finds out from the disk which may go on. */
final class RunSuccession {
    private final List<RunWitness> runs = new ArrayList<>();
    private final SimulatedMachine machine;

    /** The run whose take-over has been tried, but which has not yet traded; or null. */
    private RunWitness heir;

    private boolean heirGoesOn;

    /** The folders that a command names. It takes nothing over if {@code old} is null. */
    record Command(RunWitness run, RunWitness old) {}

    RunSuccession(SimulatedMachine machine) {
        this.machine = machine;
        runs.add(next());
    }

    /** Oldest first. */
    List<RunWitness> runs() {
        return runs;
    }

    RunWitness current() {
        return runs.get(runs.size() - 1);
    }

    /** @param takeOver whether a new run is wanted, if the current one is the one that can go on */
    Command nextCommand(boolean takeOver) {
        boolean sameCommand = machine.random.nextInt(4) > 0;
        if (heirGoesOn) {
            return new Command(heir, sameCommand ? current() : null);
        }
        if (takeOver && current().hasBegun()) {
            heir = heir == null ? next() : heir;
            return new Command(heir, current());
        }
        return new Command(current(), sameCommand ? previous() : null);
    }

    /** A process has opened or recovered this run, and may trade. */
    @SuppressWarnings("ReferenceEquality")
    void onOpen(RunWitness run) {
        if (run == heir) {
            current().onTakenOver();
            runs.add(heir);
            machine.tally.add(Count.TAKE_OVERS);
            heir = null;
            heirGoesOn = false;
        }
    }

    /** Checks what a process has left. Says whether a power cut took records from the run that is to go on. */
    boolean check(boolean powerFailed) {
        Path copy = machine.disk.copy().mount(SimulatedDisk.User.STEADY);
        boolean currentGoesOn = LiveProcess.canGoOn(current().folder(copy));
        for (RunWitness earlier : runs.subList(0, runs.size() - 1)) {
            assertThat(LiveProcess.canGoOn(earlier.folder(copy)))
                    .as("a run that was taken over can go on")
                    .isFalse();
            earlier.check(copy, powerFailed);
        }
        if (heir != null) {
            heirGoesOn = LiveProcess.canGoOn(heir.folder(copy));
            assertThat(heirGoesOn).as("exactly one of the two runs can go on").isNotEqualTo(currentGoesOn);
            if (heirGoesOn) {
                current().onTakenOver();
                current().check(copy, powerFailed);
                return heir.check(copy, powerFailed);
            }
            current().onNotTakenOver();
            heir.forget();
        } else if (!currentGoesOn) {
            assertThat(current().hasBegun()).as("a run that had begun is gone").isFalse();
            current().forget();
            return false;
        }
        return current().check(copy, powerFailed);
    }

    /** Null if there is none. */
    private RunWitness previous() {
        return runs.size() < 2 ? null : runs.get(runs.size() - 2);
    }

    private RunWitness next() {
        return new RunWitness(runs.size());
    }
}

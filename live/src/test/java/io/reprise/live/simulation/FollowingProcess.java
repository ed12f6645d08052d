package io.reprise.live.simulation;

import io.reprise.journal.spi.JournalReader;
import io.reprise.live.internal.follower.Follower;
import io.reprise.live.internal.follower.FollowerListener;
import io.reprise.live.simulation.SimulatedProcess.Aim;
import io.reprise.live.simulation.disk.SimulatedDisk;
import java.nio.file.Path;
import java.util.List;

/** The follower's process, which has faults of its own. Nothing but a full disk may give it cause for a warning. */
final class FollowingProcess implements FollowerListener {
    private static final List<Aim> AIMS = List.of(
            new Aim("", 2_000),
            new Aim("snapshots", 6),
            new Aim("report-progress", 150),
            new Aim(".base", 30),
            new Aim("pruning", 24),
            new Aim("pruning", 24));

    /** In records. */
    private static final int LEAD = 10;

    private final FaultSimulation simulation;
    private final RunWitness run;
    private SimulatedProcess process;
    private Follower follower;
    private long newestSnapshot;

    /** @param from the snapshot from which the run was recovered, or 0 */
    FollowingProcess(FaultSimulation simulation, RunWitness run, long from) {
        this.simulation = simulation;
        this.run = run;
        newestSnapshot = from;
    }

    /** Has it handle up to this many inputs. A start is slow, so it waits until a snapshot is nearly due. */
    void poll(int inputs) {
        try {
            if (process == null || !process.isAlive()) {
                if (run.records.size() - newestSnapshot
                        < simulation.storage().snapshots().everyRecords() - LEAD) {
                    return;
                }
                start();
            }
            follower.poll(inputs);
        } catch (SimulatedDisk.Killed killed) {
            // The run goes on without it, unless the power has failed.
        }
    }

    @Override
    public void onVerified(long sequence) {}

    @Override
    public void onSnapshot(long sequence) {
        newestSnapshot = sequence;
        simulation.tally().add(Tally.Count.SNAPSHOTS);
    }

    @Override
    public void onWarning(String text) {
        if (!process.wasRefused() || !text.contains("No space left")) {
            throw new AssertionError("the follower warns that " + text);
        }
    }

    private void start() {
        process = new SimulatedProcess(simulation.machine(), AIMS, simulation::stepEngine);
        Path folder = run.folder(process.root());
        follower = new Follower(
                folder,
                JournalReader.open(folder),
                () -> LiveProcess.CODE,
                newestSnapshot,
                simulation.storage().snapshots(),
                simulation::ticks,
                this);
    }
}

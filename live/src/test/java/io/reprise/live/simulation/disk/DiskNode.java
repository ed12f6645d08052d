package io.reprise.live.simulation.disk;

import java.util.Random;

/** A file or a folder, whatever names it has. */
sealed interface DiskNode permits DiskFile, DiskFolder {
    void force();

    /** Goes back to what was synced, and keeps each later change by this chance. */
    void cutPower(Random random, double chance);

    /** All of the copy is synced. */
    DiskNode copy();
}

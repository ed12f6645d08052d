package io.reprise.live.simulation;

/** What can happen to a process while it is changing the disk. */
enum StorageFault {
    KILL,
    POWER_CUT,
    FULL_DISK
}

package io.reprise.live.internal.follower;

/** Hears how the proof of a run and its snapshots are getting on. */
public interface FollowerListener {
    /** Every decision up to this record has been made again. */
    void onVerified(long sequence);

    /** The snapshot at this record is on the disk. */
    void onSnapshot(long sequence);

    /** A line for the operator. */
    void onWarning(String text);
}

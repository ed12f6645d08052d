package io.reprise.live.internal.follower;

/** The first word of each line that the follower's process writes to the run's. The rest is a number or a JSON text. */
enum FollowerMessage {
    /** It is repeated while there is nothing to do, so that silence means a hang. */
    VERIFIED,
    SNAPSHOT,
    WARNING,

    /** It decided otherwise than the run on this input, and has ended. */
    DIVERGED,

    /** It has ended for this reason. */
    FAILED,

    /** A new instance of the strategy is not like the one that the run was given, and it has ended. */
    UNLIKE
}

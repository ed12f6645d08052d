package io.reprise.live.internal.feed;

import io.reprise.api.EndType;
import org.jspecify.annotations.Nullable;

/** A source that waits for the engine, as the strategy server does. Called on the engine thread. */
public interface FlowControl {
    /** The key of the checkpoint that {@link EventFeed#deliver} keeps. */
    int POSITION = 0;

    /** The engine has handled all messages up to {@code position}, and has sent the requests that they caused. */
    void onProgress(long position, long intervalDue, long timerDue, @Nullable EndType endWanted);

    /** The run has ended, and wants nothing more. */
    void onFinished();
}

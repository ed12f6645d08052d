package io.reprise.live.internal.engine;

import io.reprise.api.EndType;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.feed.FlowControl;
import io.reprise.live.internal.venue.VenueSession;
import org.jspecify.annotations.Nullable;

/** Tells a platform that waits for the engine, as the strategy server does, how far the engine has come. */
final class DeliveryProgress {
    private final RunState run;
    private final VenueSession venue;

    private long position;
    private long reportedSequence;
    private long reportedPosition;
    private int reportedFlowStarts;

    DeliveryProgress(RunState run, VenueSession venue) {
        this.run = run;
        this.venue = venue;
        position = run.info(venue.link.index).checkpoints().getOrDefault(FlowControl.POSITION, 0L);
    }

    void onDelivered(long next) {
        position = next;
    }

    /** @param drivenByServer whether the server says when intervals end and timers fire, and so must know what is due */
    void report(boolean drivenByServer, @Nullable EndType wanted) {
        final FlowControl flowControl = venue.link.feed.flowControl();
        if (flowControl == null
                || !venue.isFlowing()
                || (position == reportedPosition
                        && run.sequencer().sequence() == reportedSequence
                        && venue.flowStarts() == reportedFlowStarts)) {
            return;
        }
        reportedPosition = position;
        reportedSequence = run.sequencer().sequence();
        reportedFlowStarts = venue.flowStarts();
        if (run.hasStopped() || !drivenByServer) {
            flowControl.onProgress(position, Times.NEVER, Times.NEVER, null);
        } else {
            // The end of an interval also tells a paper run's venue that its time has come.
            final long due =
                    Math.min(run.clock().intervalOrMarkDue(), run.paper == null ? Times.NEVER : run.paper.nextDue());
            flowControl.onProgress(position, due, run.clock().timerDue(), wanted);
        }
    }

    void onFinished() {
        final FlowControl flowControl = venue.link.feed.flowControl();
        if (flowControl != null) {
            flowControl.onFinished();
        }
    }
}

package io.reprise.live;

import io.reprise.core.RepriseException;
import io.reprise.report.Summary;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a live run came to, as read back from its journal. */
public final class LiveResult {
    private final Supplier<Summary> report;
    private final @Nullable RepriseException failure;
    private final boolean suspended;
    private @Nullable Summary summary;

    private LiveResult(Supplier<Summary> report, @Nullable RepriseException failure, boolean suspended) {
        this.report = report;
        this.failure = failure;
        this.suspended = suspended;
    }

    static LiveResult ended(Summary summary, @Nullable RepriseException failure) {
        return new LiveResult(() -> summary, failure, false);
    }

    static LiveResult suspended(Supplier<Summary> report) {
        return new LiveResult(report, null, true);
    }

    /** A suspension writes no report, so after one the first call writes that of the run so far, with no end type. */
    public synchronized Summary summary() {
        if (summary == null) {
            summary = report.get();
        }
        return summary;
    }

    /** What ended the run early. Its working orders were cancelled, and its journal is whole. */
    public Optional<RepriseException> failure() {
        return Optional.ofNullable(failure);
    }

    /** Whether the run is unfinished, and goes on when it is started again. */
    public boolean isSuspended() {
        return suspended;
    }
}

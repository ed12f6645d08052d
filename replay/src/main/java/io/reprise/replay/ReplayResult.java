package io.reprise.replay;

import io.reprise.api.Json;
import io.reprise.core.RepriseException;
import io.reprise.core.StrategyException;
import io.reprise.replay.internal.JsonBuilder;
import io.reprise.replay.internal.ReplayOpener;
import io.reprise.replay.internal.Replayer;
import io.reprise.replay.internal.text.ReplayText;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How a replay compared with its journal. */
public final class ReplayResult {
    private final long from;
    private final boolean showsFrom;
    private final int snapshotsProved;
    private final int snapshotsFailed;
    private final boolean showsSnapshots;
    private final long events;
    private final long decisions;
    private final String digest;
    private final boolean finished;
    private final boolean stoppedEarly;
    private final boolean fixed;
    private final @Nullable StrategyException abandonment;
    private final @Nullable Divergence divergence;
    private final @Nullable RepriseException failure;
    private final @Nullable Json state;
    private final List<String> changes;
    private final List<String> warnings;

    ReplayResult(Replayer replayer, ReplayOpener opener, @Nullable Json state, List<String> warnings) {
        from = replayer.from();
        showsFrom = from > 0 || opener.hasFrom();
        snapshotsProved = replayer.snapshotsProved();
        snapshotsFailed = opener.snapshots().faultCount();
        showsSnapshots = replayer.provesSnapshots();
        events = replayer.sequence();
        decisions = replayer.decisions();
        digest = replayer.digest();
        finished = replayer.verifier().isFinished();
        divergence = replayer.divergence();
        abandonment = replayer.verifier().abandonment();
        failure = abandonment != null ? abandonment : replayer.processor().failure();
        fixed = replayer.isPastCrash() && failure == null;
        stoppedEarly = replayer.verifier().upcoming() != null || (divergence != null && !fixed);
        this.state = state;
        changes = List.copyOf(opener.code().changes());
        this.warnings = List.copyOf(warnings);
    }

    /** Whether every recorded decision was made again, and no other. An exception counts as a decision. */
    public boolean isIdentical() {
        return divergence == null;
    }

    /** Whether the run crashed, and the replay made all its decisions up to there and then did not. */
    public boolean isFixed() {
        return fixed;
    }

    /** Whether the replay came to the journal's end record. */
    public boolean isFinished() {
        return finished;
    }

    /** The sequence number of the snapshot at which the replay began, or 0 for the journal's start. */
    public long from() {
        return from;
    }

    /** How many snapshots the replay passed, and found equal to its own state. */
    public int snapshotsProved() {
        return snapshotsProved;
    }

    /** How many snapshots it found damaged, of another history or wrong. They do not bear on {@link #isIdentical}. */
    public int snapshotsFailed() {
        return snapshotsFailed;
    }

    /** How many records were replayed, with those before {@link #from}. */
    public long events() {
        return events;
    }

    /** How many decisions matched, with those before {@link #from}. */
    public long decisions() {
        return decisions;
    }

    /** Of the same decisions. */
    public String digest() {
        return digest;
    }

    public Optional<Divergence> divergence() {
        return Optional.ofNullable(divergence);
    }

    /** What the strategy threw in the replay, if that ended it; or, if it never returned in the run, where that was. */
    public Optional<RepriseException> failure() {
        return Optional.ofNullable(failure);
    }

    /** {@link Debugger#state} where the replay stopped, if it had an {@code until}, was stepped, or diverged. */
    public Optional<Json> state() {
        return Optional.ofNullable(state);
    }

    /** What is not as it was in the run, of the code, the arguments, the product and the time-zone database. */
    public List<String> changes() {
        return changes;
    }

    /** A changed argument that was not read, an {@code until} past the end, a snapshot that failed, and what may have caused a divergence. */
    public List<String> warnings() {
        return warnings;
    }

    public Json toJson() {
        final JsonBuilder json = new JsonBuilder().put("identical", isIdentical());
        if (fixed) {
            json.put("fixed", true);
        }
        if (!stoppedEarly) {
            json.put("finished", finished);
        }
        if (showsFrom) {
            json.put("from", from);
        }
        json.put("events", events).put("decisions", decisions).put("digest", digest);
        if (showsSnapshots) {
            json.put("snapshotsProved", snapshotsProved).put("snapshotsFailed", snapshotsFailed);
        }
        if (divergence != null) {
            json.put("divergence", toJson(divergence));
        }
        if (failure != null) {
            json.put("failure", String.valueOf(failure.getMessage()));
        }
        if (abandonment != null) {
            json.put("abandonedAt", abandonment.sequence());
        }
        if (state != null) {
            json.put("state", state);
        }
        return json.toJson();
    }

    /** The result for a person, on several lines. */
    @Override
    public String toString() {
        return ReplayText.of(toJson());
    }

    private Json toJson(Divergence first) {
        return new JsonBuilder()
                .put("seq", first.sequence())
                .put("time", first.time())
                .put("recorded", first.recorded())
                .put("replayed", first.replayed())
                .put("input", first.input())
                .put("leadUp", first.leadUp())
                .put("changed", changes)
                .toJson();
    }
}

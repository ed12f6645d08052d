package io.reprise.live.internal.follower;

import io.reprise.api.SafeToRunTwice;
import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Digest;
import io.reprise.core.spi.state.ObjectGraph;
import io.reprise.core.spi.state.StateException;
import io.reprise.core.spi.time.Times;
import io.reprise.loader.spi.LoadedCode;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Consumer;

/**
 * The settings for snapshots as they apply to one strategy, which may not allow a follower.
 *
 * @param instanceHash of the fields of a strategy that was given as an instance, which a new one must match; or empty
 */
public record SnapshotPlan(SnapshotSettings settings, String instanceHash) {
    /** For a run that is thrown away. */
    public static final SnapshotPlan NONE =
            new SnapshotPlan(new SnapshotSettings(Times.NEVER, Times.NEVER, Times.NEVER, false), "");

    /**
     * Call it before the strategy has run.
     *
     * @throws BadInputException if the journal is to be pruned, and there can be no follower to do it
     */
    public static SnapshotPlan of(SnapshotSettings wanted, LoadedCode code, Consumer<String> warnings) {
        if (!wanted.follower()) {
            return withoutFollower(wanted, "--no-follower was given", line -> {});
        }
        final String effect = code.type().isAnnotationPresent(SafeToRunTwice.class)
                ? null
                : code.sideEffect().orElse(null);
        if (effect != null) {
            return withoutFollower(
                    wanted,
                    "a second copy of the strategy would repeat " + effect
                            + " (mark its class @SafeToRunTwice if that does no harm)",
                    warnings);
        }
        final Strategy given = code.given();
        if (given == null) {
            return new SnapshotPlan(wanted, "");
        }
        if (Arrays.stream(code.type().getDeclaredConstructors()).allMatch(each -> each.getParameterCount() > 0)) {
            return withoutFollower(wanted, "the strategy has no constructor that takes nothing", warnings);
        }
        try {
            return new SnapshotPlan(wanted, hashOf(given));
        } catch (StateException e) {
            return withoutFollower(wanted, "the strategy's instance cannot be copied: " + e.getMessage(), warnings);
        }
    }

    static String hashOf(Strategy strategy) {
        return HexFormat.of()
                .formatHex(Digest.sha256().digest(ObjectGraph.of(strategy).save()));
    }

    /** The warning for a run whose follower has been given up. */
    String lostFollower(String reason) {
        return noFollower(reason) + (settings.keep() == Times.NEVER ? "" : "; --keep prunes no more, so use `prune`");
    }

    private static String noFollower(String reason) {
        return reason + "; so the run has no follower: it is not verified as it goes, and it pauses for its snapshots";
    }

    private static SnapshotPlan withoutFollower(SnapshotSettings wanted, String reason, Consumer<String> warnings) {
        if (wanted.keep() != Times.NEVER) {
            throw new BadInputException("--keep needs the follower, and there is none, as " + reason
                    + "; leave it out, and use `prune` from time to time");
        }
        warnings.accept(noFollower(reason));
        return new SnapshotPlan(wanted.withFollower(false), "");
    }
}

package io.reprise.core.spi.config;

import io.reprise.core.BadInputException;

/**
 * The version of the engine's behaviour that a run goes by. A new run takes the latest, and journals it. Replay and
 * recovery take the journal's, so a correction never changes a run that began before it.
 */
public record Rules(int version) {
    public static final Rules FIRST = new Rules(1);
    public static final Rules LATEST = new Rules(3);

    /** Each is a line of the manual's table of rule versions. The built-in strategies ask for the version instead. */
    public enum Correction {
        MARK_EVERY_BAR(2),
        SALES_FUND_PURCHASES(2),
        NO_SHORT_FILLS(2),
        WHOLE_SHARES(2),
        SAME_DAY_CLOSE(2),
        FILLS_BEFORE_DATA(2),
        CANCELS_KEPT(3),
        WORKED_THROUGH_SPLITS(3),
        DENIALS_FORGOTTEN(3),
        PAPER_IN_BACKTEST_ORDER(3);

        private final int since;

        Correction(int since) {
            this.since = since;
        }
    }

    /** @throws BadInputException if a journal has a version that this release does not know */
    public static Rules of(int version) {
        if (version < FIRST.version || version > LATEST.version) {
            throw new BadInputException("the run goes by rules version " + version + ", and this Reprise knows up to "
                    + LATEST.version + "; use the release that made it, or a later one");
        }
        return new Rules(version);
    }

    public boolean has(Correction correction) {
        return version >= correction.since;
    }
}

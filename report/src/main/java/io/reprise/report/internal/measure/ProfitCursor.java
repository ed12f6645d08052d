package io.reprise.report.internal.measure;

/** A run's profit at the ends of its intervals, read once, oldest first. */
public interface ProfitCursor {
    /** Moves to the next point, and says whether there is one. */
    boolean next();

    long time();

    /** In the run's own scale. */
    long profit();

    /** The return of buying and holding, or 0 if the curve does not keep it. */
    default double buyAndHold() {
        return 0;
    }
}

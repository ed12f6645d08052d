package io.reprise.report.internal.measure;

/** A run's profit at the ends of its intervals, read once, oldest first. */
public interface ProfitCursor {
    /** Moves to the next point, and says whether there is one. */
    boolean next();

    long time();

    /** In the run's own scale. */
    long profit();
}

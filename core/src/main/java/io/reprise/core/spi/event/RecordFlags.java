package io.reprise.core.spi.event;

/**
 * The bits of {@link Event#flags()}. Each stands for a record that a live run would otherwise journal beside an input.
 * They mean something only in that run's own journal.
 */
public final class RecordFlags {
    public static final int NONE = 0;

    /** An {@code IntervalEnded} follows this market data at once, unless the run has failed on the data. */
    public static final int ENDS_INTERVAL = 1;

    /** It was the platform's next delivery, so the {@code Checkpoint} of the delivery position goes up by one. */
    public static final int DELIVERED = 1 << 1;

    /** A paper run's venue was {@code Matched} with this market data, and had nothing to report before it. */
    public static final int MATCHED = 1 << 2;

    public static final int ALL = ENDS_INTERVAL | DELIVERED | MATCHED;

    private RecordFlags() {}
}

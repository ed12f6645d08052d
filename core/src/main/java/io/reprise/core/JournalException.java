package io.reprise.core;

import org.jspecify.annotations.Nullable;

/** A journal is damaged or cannot be written, or the disk is full. The command line exits 3. */
public final class JournalException extends RepriseException {
    private static final long serialVersionUID = 1;

    private final long lastGoodSequence;

    public JournalException(String problem, long lastGoodSequence, @Nullable Throwable cause) {
        super(problem + "; the last good sequence number is " + lastGoodSequence, cause);
        this.lastGoodSequence = lastGoodSequence;
    }

    /** For a full disk that has left the journal whole. */
    public JournalException(String problem, @Nullable Throwable cause) {
        super(problem, cause);
        lastGoodSequence = -1;
    }

    /** The last record that can be trusted; 0 if there is none, and -1 if the fault is not the journal's own. */
    public long lastGoodSequence() {
        return lastGoodSequence;
    }
}

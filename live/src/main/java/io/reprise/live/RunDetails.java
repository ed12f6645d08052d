package io.reprise.live;

import java.util.List;
import java.util.Map;

/**
 * What a platform may need to know of its run before it connects.
 *
 * <p>Reprise implements this, and may add methods.
 */
public interface RunDetails {
    /**
     * The symbols that the run will subscribe to here, but for those that its strategy connects. It is empty if a new run
     * names none, and so takes all that is listed. With several platforms it may have symbols that only another lists.
     */
    List<String> symbols();

    /** What a run that is recovered or taken over had from this platform, and expects again. It is empty for a new run. */
    List<Listing> listings();

    /** By key, the latest {@link Feed#checkpoint(String, String)} that the journal holds; empty for a new run. */
    Map<String, String> checkpoints();

    /** Whether the run was told that others trade in the account. */
    boolean sharesAccount();
}

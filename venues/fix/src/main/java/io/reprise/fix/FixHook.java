package io.reprise.fix;

import quickfix.Message;

/** Adapts messages to a venue's own dialect. It is never called on the engine thread. */
public interface FixHook {
    /**
     * May change a logon or an application message that is about to leave. If it throws, or puts the field separator in
     * a value, the message is not sent: an order, cancel or replace is rejected, and anything else stops the run.
     *
     * <p>It may give an order, a cancel or a replace a {@code ClOrdID} of its own. Reprise then uses that wherever it refers to
     * the request, and knows it in reports, also after a recovery.
     */
    void outgoing(Message message);

    /** May change an application message before Reprise reads it. If it throws, the run stops and can be recovered. */
    default void incoming(Message message) {}
}

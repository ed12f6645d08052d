package io.reprise.live;

import java.util.List;

/**
 * A connection to a venue: it supplies market data, takes orders, and reports what becomes of them.
 *
 * <p>Reprise makes every call on the engine thread, so none but {@link #close} may block. The platform answers through
 * its {@link Feed}, from any thread, this one included. Each connection goes the same way, whether it is a run's first,
 * follows a lost one, or follows a crash:
 *
 * <ol>
 *   <li>The platform says {@link Feed#connected}. A new run asks for the account, which it opens with.
 *   <li>Reprise calls {@link #subscribe}. The platform delivers history and whatever the run has missed, and says
 *       {@link Feed#caughtUp}.
 *   <li>Reprise calls {@link #inquire} for each order that it believes to be open, and then {@link #requestAccount}.
 *   <li>If the positions agree, orders flow until the platform says {@link Feed#disconnected}.
 * </ol>
 *
 * <p>A platform never queues or repeats a request. One that it cannot pass on, it drops, and says that it is
 * disconnected; step 3 then finds out what the venue has. It may repeat reports freely. An exception from any of these
 * methods stops the run as a crash would, and the run can be recovered.
 */
public interface Platform extends AutoCloseable {
    /** Begins to connect, and goes on trying, also after each lost connection, until {@link #close}. Called once. */
    void start(RunInfo run, Feed feed);

    /**
     * Asks for data, once on each connection. The list is the same each time, but for its times; after a take-over it may differ from that of the run's last process. The platform delivers
     * what it has of the data after those times, oldest first, and the reports that the run may have missed; then says
     * {@link Feed#caughtUp}, at once if it keeps no history; and goes on with live data.
     */
    void subscribe(List<Subscription> subscriptions);

    /** Sends a new order. It is already in the journal. A bracket's exits follow their entry at once. */
    void send(OrderRequest order);

    /** Asks for an order to be cancelled. The answer is {@link Feed#cancelled} or {@link Feed#cancelRejected}. */
    void cancel(OrderRequest order);

    /** Gives an order all its new terms. The answer is {@link Feed#replaced} or {@link Feed#replaceRejected}. */
    void replace(OrderRequest order);

    /**
     * Asks whether the venue has ever had an order. The platform first delivers any report on it that the run may lack,
     * and then answers {@link Feed#known} or {@link Feed#unknown}.
     */
    void inquire(OrderRequest order);

    /** Asks for the cash and positions. The answer is {@link Feed#account}. */
    void requestAccount();

    /** Disconnects, within a few seconds, and leaves orders as they are. It may be called without {@link #start}. */
    @Override
    void close();
}

package io.reprise.live;

import java.util.List;

/**
 * A connection to a venue: it supplies market data, takes orders, and reports what becomes of them. It only translates.
 * Reprise keeps the state of the connection, times each request, repeats cancels, and reconciles.
 *
 * <p>Reprise makes every call on the engine thread, so none but {@link #close} may block. The platform answers through
 * its {@link Feed}, from any thread, this one included. Each connection goes the same way, whether it is a run's first,
 * follows a lost one, or follows a crash:
 *
 * <ol>
 *   <li>The platform says {@link Feed#connected}. A new run asks for the open orders and the account, which it opens with.
 *   <li>Reprise calls {@link #subscribe}. The platform delivers history and whatever the run has missed, and says
 *       {@link Feed#caughtUp}.
 *   <li>Reprise calls {@link #inquire} for each order that it believes to be open, and then {@link #requestOpenOrders} and
 *       {@link #requestAccount}.
 *   <li>Orders flow, in each instrument whose position agrees, until the platform says {@link Feed#disconnected}. Meanwhile
 *       Reprise makes the calls of step 3 again from time to time, and inquires about any request that has no answer.
 * </ol>
 *
 * <p>A platform never queues or repeats a request. One that it cannot pass on, it drops, and says that it is
 * disconnected or {@linkplain Feed#uncertain uncertain}; an inquiry then finds out what the venue has. It may repeat reports
 * freely. An exception from any of these methods is as {@link Feed#failed}.
 */
public interface Platform extends AutoCloseable {
    /**
     * Called once, before {@link #start}. A platform that cannot serve the run throws {@code BadInputException}: one with too
     * many symbols to give them all, for example, or one whose checkpoints are of another account.
     */
    default void prepare(RunDetails run) {}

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
     * and then answers {@link Feed#known} or {@link Feed#unknown}, or not at all while it cannot tell. The order may have
     * finished here, and may be asked about again before the answer has come. Each answer must be no older than its inquiry.
     */
    void inquire(OrderRequest order);

    /** Asks for the cash and positions. The answer is {@link Feed#account}. */
    void requestAccount();

    /**
     * Asks for every order that is working in the account, the run's or not. The answer is {@link Feed#openOrders}.
     *
     * @return false if no answer will come, in which case Reprise inquires about each of its orders instead
     */
    default boolean requestOpenOrders() {
        return false;
    }

    /**
     * Says that an earlier run's order, which the platform has listed, is now this run's order of this id. Its reports and
     * requests go by that id from here on. Each later process is told the same, before {@link #start}.
     *
     * @return false if the platform cannot do that, in which case the run refuses to open
     */
    default boolean adopt(long order, OpenOrder earlier) {
        return false;
    }

    /** Disconnects, within a few seconds, and leaves orders as they are. It may be called without {@link #start}. */
    @Override
    void close();
}

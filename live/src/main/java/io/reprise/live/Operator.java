package io.reprise.live;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.JvmFlags;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.ControlSocket;
import io.reprise.live.internal.ReconcileRequest;
import io.reprise.live.internal.StatusReader;
import io.reprise.live.internal.follower.Pruner;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** Commands and watches a live run, from any process of the user who owns it. */
public final class Operator {
    private final Path run;

    private Operator(Path run) {
        this.run = run;
    }

    public static Operator of(Path run) {
        JvmFlags.require();
        return new Operator(run);
    }

    /**
     * Delivers a command; or, as an object with that one key, a {@code message}, {@code error} or {@code signal}. It
     * returns once that is in the journal.
     *
     * @throws BadInputException if the run is not going on, or its strategy refuses the command
     */
    public void send(Json notice) {
        ControlSocket.send(run, notice.toString());
    }

    /**
     * Ends the run for good, as {@link #send} does with <code>{"do": "stop"}</code>. It returns once that is in the
     * journal, which may be before the run has cancelled its orders.
     *
     * @throws BadInputException if the run is not going on, or its strategy refuses the command
     */
    public void stop() {
        send(Json.of(Map.of("do", "stop")));
    }

    /**
     * Suspends the run, as {@link Live#suspend} does. It returns once the run has let go of its folder and its platform,
     * so that it can be started again at once.
     *
     * @param keepOrders whether working orders stay at the venue, as they also do if the run was started so
     * @return the run's warnings meanwhile, such as for each position that is left without its stop
     * @throws BadInputException if the run is not going on, or ends before it is suspended
     */
    public List<String> suspend(boolean keepOrders) {
        return ControlSocket.suspend(run, keepOrders);
    }

    /**
     * Compares the run with its venues now, and returns once nothing is in doubt, which takes a few seconds if they differ.
     *
     * @param takeVenuesWord whether the run then takes the venue's word for each difference, and journals the adjustment
     * @return the keys {@code differences} and {@code accepted}, with a text for each that stands or was adjusted; and {@code
     *     positionsCompared}
     * @throws BadInputException if the run is not going on, is not connected, or its venue does not answer in a minute
     */
    public Json reconcile(boolean takeVenuesWord) {
        return ReconcileRequest.make(run, takeVenuesWord);
    }

    /**
     * Drops the journal's old segments, whether or not the run is going on. All that is needed to replay from that time on
     * stays, and so do the newest two snapshots. It runs the code in the run's folder, to prove the snapshots that then
     * stand for the past.
     *
     * @return {@code droppedRecords}; {@code from}, the record at which a replay now starts; and {@code warnings}
     * @throws BadInputException if the folder is not a live run's, or the proof fails. Nothing is dropped then
     */
    public Json prune(Instant before) {
        return Pruner.prune(run, Times.nanos(before));
    }

    /**
     * What the run last published, which it does ten times a second: {@code live}, {@code state}, {@code positions},
     * {@code netProfit}, {@code workingOrders}, {@code latency}, {@code slowest} and more.
     *
     * @throws BadInputException if the folder is not a live run's
     */
    public Json status() {
        return StatusReader.read(run);
    }
}

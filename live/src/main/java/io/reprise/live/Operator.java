package io.reprise.live;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.JvmFlags;
import io.reprise.live.internal.ControlSocket;
import io.reprise.live.internal.StatusReader;
import java.nio.file.Path;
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
        ControlSocket.send(run, notice);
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
     * What the run last published, which it does ten times a second: {@code live}, {@code state}, {@code positions},
     * {@code netProfit}, {@code workingOrders}, {@code latency}, {@code slowest} and more.
     *
     * @throws BadInputException if the folder is not a live run's
     */
    public Json status() {
        return StatusReader.read(run);
    }
}

package io.reprise.live.internal;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.engine.LiveSession;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;

/** The operator's side of {@code reconcile}. The run answers at once, so that it takes other commands, and its status tells the rest. */
public final class ReconcileRequest {
    private static final long PATIENCE = 60 * Times.SECOND;
    private static final long BETWEEN_LOOKS = Times.SECOND / 20;

    private ReconcileRequest() {}

    /** As {@code Operator.reconcile}. */
    public static Json make(Path run, boolean accept) {
        final List<String> found = differencesAfter(LiveSession.RECONCILE, run);
        final List<String> left =
                accept && !found.isEmpty() ? differencesAfter(LiveSession.RECONCILE_ACCEPTING, run) : found;
        return Json.of(new TreeMap<>(Map.of(
                "positionsCompared",
                StatusReader.read(run).get("positionsCompared").equals(Json.of(true)),
                "differences",
                left,
                "accepted",
                found.stream().filter(text -> !left.contains(text)).toList())));
    }

    private static List<String> differencesAfter(String instruction, Path run) {
        final long before = countIn(StatusReader.read(run));
        ControlSocket.send(run, instruction);
        for (long since = System.nanoTime();
                System.nanoTime() - since < PATIENCE;
                LockSupport.parkNanos(BETWEEN_LOOKS)) {
            final Json status = StatusReader.read(run);
            if (!status.get("running").asBoolean()) {
                throw new BadInputException(
                        "the run in " + run + " ended before it had been reconciled; look at the account");
            }
            if (countIn(status) > before) {
                return status.get("differences").elements().stream()
                        .map(Json::asText)
                        .toList();
            }
        }
        throw new BadInputException(
                "the run in " + run + " has not been reconciled in a minute; `status` shows what it waits for");
    }

    private static long countIn(Json status) {
        return status.has("reconciliations") ? status.get("reconciliations").asLong() : 0;
    }
}

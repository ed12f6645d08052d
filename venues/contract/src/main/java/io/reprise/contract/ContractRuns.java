package io.reprise.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.reprise.api.Json;
import io.reprise.live.Live;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.agrona.CloseHelper;

/** One test's venue and runs, with the steps that the tests have in common. */
final class ContractRuns implements AutoCloseable {
    static final Map<String, ?> CANCEL = Map.of("do", "cancel", "tag", "resting");

    final TestVenue venue;
    final Path folder;
    private final List<ManualRun> started = new ArrayList<>();

    ContractRuns(TestVenue venue, Path folder) {
        this.venue = venue;
        this.folder = folder;
    }

    ManualRun start(String name, UnaryOperator<Live> options) throws IOException {
        final ManualRun run = new ManualRun(
                folder.resolve(name), venue.platform(), live -> options.apply(live.symbol(venue.symbol())));
        started.add(run);
        return run;
    }

    /** Starts or recovers the test's run, and waits until it has market data. */
    ManualRun trading(UnaryOperator<Live> options) throws IOException {
        return start("run", options)
                .await("data", status -> status.get("dataAgeSeconds").isNumber());
    }

    /** As {@link #trading}, and leaves an order working at the venue. */
    ManualRun resting(UnaryOperator<Live> options) throws IOException {
        final ManualRun run = trading(options);
        run.send(rest());
        awaitResting(run, 1);
        return run;
    }

    Map<String, ?> rest() {
        return Map.of("do", "buy", "quantity", venue.quantity(), "limit", venue.restingPrice(), "tag", "resting");
    }

    Map<String, ?> market(String side) {
        return Map.of("do", side, "quantity", venue.quantity());
    }

    Map<String, ?> replace() {
        return Map.of("do", "replace", "tag", "resting", "limit", 2 * venue.restingPrice());
    }

    void awaitResting(ManualRun run, int multiple) {
        final double price = multiple * venue.restingPrice();
        run.await(
                "an accepted order at " + price,
                status -> status.get("workingOrders").elements().stream()
                        .anyMatch(order -> order.get("accepted").asBoolean()
                                && order.get("limit").isNumber()
                                && order.get("limit").asDouble() == price));
    }

    void awaitPosition(ManualRun run, int orders) throws IOException {
        final double wanted = orders * venue.quantity();
        run.await("a position of " + wanted, status -> position(status) == wanted);
        assertEquals(wanted, venue.position(), "the venue's position");
    }

    double position(Json status) {
        return status.get("positions").get(venue.symbol()).asDouble();
    }

    @Override
    public void close() {
        final List<AutoCloseable> all = new ArrayList<>(started);
        all.add(venue);
        CloseHelper.closeAll(all);
    }
}

package io.reprise.live.simulation;

import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Source;
import io.reprise.data.MarketData;
import io.reprise.data.spi.Dataset;
import io.reprise.data.spi.Sources;
import io.reprise.live.Holdings;
import io.reprise.live.Platform;
import io.reprise.live.internal.server.SocketServer;
import io.reprise.live.internal.venue.Platforms;
import io.reprise.live.internal.wire.Endpoint;
import io.reprise.live.internal.wire.SocketClient;
import io.reprise.live.spi.ServerSettings;
import java.nio.channels.ByteChannel;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The real socket client and strategy server, joined by {@link SimulatedConnection}s. */
final class SocketEnvironment implements VenueEnvironment {
    private static final int BARS = 25;

    private final List<SimulatedConnection> cables = new ArrayList<>();
    private final Deque<SimulatedConnection> unaccepted = new ArrayDeque<>();
    private final FaultSimulation simulation;
    private final Path folder;
    private final SocketServer server;
    private final boolean lockstep;
    private SocketClient client;

    SocketEnvironment(FaultSimulation simulation, Path folder, boolean lockstep) {
        this.simulation = simulation;
        this.folder = folder;
        this.lockstep = lockstep;
        Source data = Sources.merge(
                List.of(
                        Dataset.of(MarketData.synthetic(simulation.seed(), BARS).as("A"))
                                .source(note -> {}),
                        Dataset.of(MarketData.synthetic(-simulation.seed(), BARS - 3)
                                        .as("B"))
                                .source(note -> {})),
                Config.defaults());
        ServerSettings settings =
                new ServerSettings(data, Config.defaults(), lockstep ? 0 : 3, 0, lockstep, "", 1, folder, line -> {});
        // In lockstep the server waits for its client, which is then the simulation's turn to move.
        server = new SocketServer(
                settings,
                endpoint(() -> unaccepted.isEmpty() ? null : unaccepted.remove().serverEnd(), this::onWait),
                simulation::ticks);
    }

    @Override
    public Platforms platforms(SimulatedProcess process) {
        return Platforms.of(platform(process));
    }

    private Platform platform(SimulatedProcess process) {
        client = new SocketClient(
                endpoint(
                        () -> {
                            SimulatedConnection connection = new SimulatedConnection(simulation.random());
                            cables.add(connection);
                            unaccepted.add(connection);
                            return connection.clientEnd(process::acts);
                        },
                        () -> {}),
                "the server",
                "",
                simulation::ticks);
        return client;
    }

    @Override
    public void stepPlatform() {
        client.poll();
    }

    @Override
    public void stepVenue() {
        server.step();
    }

    @Override
    public void dropConnection() {
        cables.forEach(SimulatedConnection::cut);
    }

    @Override
    public List<Long> arrivals() {
        return cables.stream()
                .flatMap(connection -> connection.orders().stream())
                .toList();
    }

    @Override
    public List<String> fills() {
        return RunAudit.fillsIn(folder);
    }

    @Override
    public Map<String, Double> positions() {
        return server.holdings().positions().stream()
                .collect(Collectors.toMap(
                        Holdings.Holding::symbol, held -> held.quantity().doubleValue()));
    }

    @Override
    public boolean isLockstep() {
        return lockstep;
    }

    @Override
    public void close() {
        server.close();
    }

    private void onWait() {
        if (!simulation.stepClient()) {
            server.stop();
        }
    }

    private static Endpoint endpoint(Supplier<ByteChannel> connections, Runnable wait) {
        return new Endpoint() {
            @Override
            public ByteChannel next() {
                return connections.get();
            }

            @Override
            public void await() {
                wait.run();
            }

            @Override
            public void close() {}
        };
    }
}

package io.reprise.live;

import io.reprise.data.MarketData;
import io.reprise.replay.StrategyCode;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.UnaryOperator;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** For tests of real runs with a real server, over loopback. */
abstract class SocketFixture {
    private final Deque<AutoCloseable> started = new ArrayDeque<>();

    @TempDir
    Path folder;

    RunningServer server;

    @AfterEach
    void stopAll() {
        CloseHelper.closeAll(started);
    }

    Path run() {
        return folder.resolve("run");
    }

    /** Serves bars of X for longer than any test lasts. */
    void serve() {
        serve(endless());
    }

    static UnaryOperator<StrategyServer> endless() {
        return options -> options.data(MarketData.synthetic(1, 5_000).as("X")).rate(25);
    }

    void serve(UnaryOperator<StrategyServer> options) {
        server = keep(new RunningServer(folder.resolve("venue" + started.size()), options));
    }

    FaultInjectingPlatform tap() {
        return new FaultInjectingPlatform(new SocketPlatform("127.0.0.1", server.port()));
    }

    /** Begins or recovers a run of the {@link ProbeStrategy}. */
    RunningLive start() {
        return start(live -> live);
    }

    RunningLive start(UnaryOperator<Live> options) {
        return start(run(), tap(), options);
    }

    RunningLive start(Path in, FaultInjectingPlatform tap, UnaryOperator<Live> options) {
        return keep(
                new RunningLive(in, tap, live -> options.apply(live.strategy(StrategyCode.of(ProbeStrategy.class)))));
    }

    <T extends AutoCloseable> T keep(T resource) {
        started.addFirst(resource);
        return resource;
    }
}

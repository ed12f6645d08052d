package io.reprise.live;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.JvmFlags;
import io.reprise.core.spi.Terminal;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Source;
import io.reprise.data.MarketData;
import io.reprise.data.spi.Dataset;
import io.reprise.live.spi.LoopbackServer;
import io.reprise.live.spi.ServerSettings;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Plays market data to a live run over a socket, and fills its orders in the simulated venue. It keeps one account,
 * and listens on 127.0.0.1 only. It takes one run at a time, and beside it any that {@linkplain Live#sharedAccount share} the
 * account.
 */
public final class StrategyServer {
    private final List<MarketData> data = new ArrayList<>();
    private final Path folder;
    private Config config = Config.defaults();
    private int port;
    private double rate;
    private double speed;
    private boolean lockstep;
    private String token = "";
    private Consumer<String> log = Terminal::log;
    private IntConsumer listening = bound -> {};
    private volatile @Nullable LoopbackServer server;
    private volatile boolean stopping;

    private StrategyServer(Path folder) {
        this.folder = folder;
    }

    /** @param folder new or empty; it gets the server's own {@code fills.csv} */
    public static StrategyServer in(Path folder) {
        JvmFlags.require();
        return new StrategyServer(folder);
    }

    public StrategyServer data(MarketData instruments) {
        data.add(instruments);
        return this;
    }

    /** Adds data that a strategy reads by this name, and cannot trade. */
    public StrategyServer stream(String name, MarketData stream) {
        data.add(Dataset.untradable(stream.as(name)));
        return this;
    }

    /** The account, instruments and simulator, as for a backtest. */
    public StrategyServer config(Path file) {
        config = Config.read(file);
        return this;
    }

    public StrategyServer config(Json json) {
        config = Config.parse(json);
        return this;
    }

    /** 0, the default, takes any that is free. */
    public StrategyServer port(int number) {
        if (number < 0 || number > 65_535) {
            throw new BadInputException("there is no port " + number + "; give one from 0 to 65535");
        }
        port = number;
        return this;
    }

    /** Plays this many records a second. With neither a rate nor a speed, it plays as fast as the client reads. */
    public StrategyServer rate(double recordsPerSecond) {
        rate = ServerSettings.pace("rate", recordsPerSecond);
        return this;
    }

    /** Plays at this multiple of the data's own pace. */
    public StrategyServer speed(double multiple) {
        speed = ServerSettings.pace("speed", multiple);
        return this;
    }

    /** Whether to wait for the client after each event, so that the fills are those of a backtest. */
    public StrategyServer lockstep(boolean wanted) {
        lockstep = wanted;
        return this;
    }

    /** Refuses a client that does not give this. */
    public StrategyServer token(String secret) {
        token = secret;
        return this;
    }

    /** Takes a line for each connection and each assumption about the data. By default they go to standard error. */
    public StrategyServer onLog(Consumer<String> listener) {
        log = listener;
        return this;
    }

    /** Is told the port, once clients can connect. */
    public StrategyServer onListening(IntConsumer listener) {
        listening = listener;
        return this;
    }

    /** From any thread. Interrupting its thread does the same. */
    public void stop() {
        stopping = true;
        final LoopbackServer running = server;
        if (running != null) {
            running.stop();
        }
    }

    /**
     * Serves, on the calling thread, until the data has ended and every run has finished.
     *
     * @return the account at the end
     * @throws BadInputException if the data, the configuration, the port or the folder is wrong
     */
    public Holdings run() {
        try (LoopbackServer running = new LoopbackServer(settings(), port, System::nanoTime, () -> {})) {
            server = running;
            if (stopping) {
                running.stop();
            }
            log.accept("listening on 127.0.0.1:" + running.port());
            listening.accept(running.port());
            return running.serve(false);
        } catch (UncheckedIOException e) {
            throw new BadInputException(
                    "the server cannot write in " + folder + ": " + TextFiles.describe(requireNonNull(e.getCause())),
                    e);
        } catch (ArithmeticException e) {
            throw ServerSettings.tooLarge(e);
        }
    }

    private ServerSettings settings() {
        if (rate > 0 && speed > 0) {
            throw new BadInputException("a server has one pace; give --rate or --speed, and not both");
        }
        final Source source = ServerSettings.openData(data, config, folder, log);
        return new ServerSettings(
                source, config, rate, speed, lockstep, token, new SecureRandom().nextLong() | 1, folder, log);
    }
}

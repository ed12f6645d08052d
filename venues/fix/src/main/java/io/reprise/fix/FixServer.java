package io.reprise.fix;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.JvmFlags;
import io.reprise.core.spi.Terminal;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.Source;
import io.reprise.data.MarketData;
import io.reprise.fix.internal.FixFields;
import io.reprise.fix.internal.SessionConfig;
import io.reprise.fix.internal.SettingsFile;
import io.reprise.fix.internal.server.FixExchange;
import io.reprise.live.Holdings;
import io.reprise.live.spi.ServerSettings;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** Plays market data over FIX 4.4, and fills orders in the simulated venue. It listens on 127.0.0.1 only. */
public final class FixServer {
    /** A FIX client has no way to slow the server, so there is always a pace. */
    private static final double DEFAULT_RATE = 100;

    private final List<MarketData> data = new ArrayList<>();
    private final List<SessionConfig> sessions;
    private final Path folder;
    private Config config = Config.defaults();
    private double rate = DEFAULT_RATE;
    private double speed;
    private Consumer<String> log = Terminal::log;
    private IntConsumer listening = port -> {};
    private volatile boolean stopping;

    private FixServer(List<SessionConfig> sessions, Path folder) {
        this.sessions = sessions;
        this.folder = folder;
    }

    /**
     * @param settings a QuickFIX settings file for an acceptor
     * @param folder new or empty; it gets the server's own {@code fills.csv}
     */
    public static FixServer of(Path settings, Path folder) {
        JvmFlags.require();
        return new FixServer(SettingsFile.read(settings), folder);
    }

    public FixServer data(MarketData instruments) {
        data.add(instruments);
        return this;
    }

    /** The instruments and the simulator, as for a backtest. */
    public FixServer config(Path file) {
        config = Config.read(file);
        return this;
    }

    /** Plays this many records a second; 100 by default. */
    public FixServer rate(double recordsPerSecond) {
        rate = ServerSettings.pace("rate", recordsPerSecond);
        speed = 0;
        return this;
    }

    /** Plays at this multiple of the data's own pace, and not at a rate. */
    public FixServer speed(double multiple) {
        speed = ServerSettings.pace("speed", multiple);
        rate = 0;
        return this;
    }

    /** Takes a line for each logon and each assumption about the data. By default they go to standard error. */
    public FixServer onLog(Consumer<String> listener) {
        log = listener;
        return this;
    }

    /** Is told each port, once clients can connect. */
    public FixServer onListening(IntConsumer listener) {
        listening = listener;
        return this;
    }

    /** From any thread. Interrupting its thread does the same. */
    public void stop() {
        stopping = true;
    }

    /**
     * Serves, on the calling thread, until the data has ended and the client has logged out.
     *
     * @return the account at the end
     * @throws BadInputException if the settings, the data, the configuration or the folder is wrong
     */
    public Holdings run() {
        final Source source = ServerSettings.openData(data, config, folder, log);
        try {
            return FixExchange.serve(
                    sessions,
                    new ServerSettings(source, config, rate, speed, false, "", 1, folder, log),
                    ports -> {
                        ports.forEach(port -> log.accept("listening for FIX on 127.0.0.1:" + port));
                        ports.forEach(listening::accept);
                    },
                    () -> stopping);
        } catch (UncheckedIOException e) {
            throw new BadInputException("the server cannot write in " + folder + ": " + FixFields.rootCause(e), e);
        } catch (ArithmeticException e) {
            throw ServerSettings.tooLarge(e);
        }
    }
}

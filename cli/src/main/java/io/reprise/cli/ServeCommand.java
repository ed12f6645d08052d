package io.reprise.cli;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.Terminal;
import io.reprise.fix.FixServer;
import io.reprise.live.StrategyServer;
import io.reprise.live.spi.Signals;
import io.reprise.replay.StrategyCode;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "serve",
        description = "Plays data to a live run on 127.0.0.1, and fills its orders in the simulated venue."
                + " If REPRISE_TOKEN is set, the client must have the same.",
        footer = "%nExample:%n  reprise serve --data ORCL.csv --port 7001 --rate 50 --out runs/venue")
@SuppressWarnings("NullAway.Init")
final class ServeCommand implements Runnable {
    @Mixin
    private DataOptions data;

    @Option(names = "--port", paramLabel = "N", description = "The port; 0 for any that is free.")
    private @Nullable Integer port;

    @Option(
            names = "--fix",
            paramLabel = "FILE",
            description = "Speaks FIX 4.4, on the port in this QuickFIX settings file.")
    private @Nullable Path fix;

    @Option(names = "--rate", paramLabel = "EVENTS_PER_SECOND", description = "Plays this many records a second.")
    private @Nullable Double rate;

    @Option(names = "--speed", paramLabel = "X", description = "Plays at this multiple of the data's own pace.")
    private @Nullable Double speed;

    @Option(names = "--lockstep", description = "Waits for the client, so that the fills are those of a backtest.")
    private boolean lockstep;

    @Option(names = "--config", paramLabel = "FILE.json", description = "The account, instruments and simulator.")
    private @Nullable Path config;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            required = true,
            description = "A new or empty folder for its fills.csv.")
    private Path out;

    @Override
    public void run() {
        if (fix != null) {
            serveFix(fix);
            return;
        }
        if (port == null) {
            throw new BadInputException("a server needs a port; give --port N, or --fix FILE");
        }
        final StrategyServer server =
                StrategyServer.in(out).port(port).lockstep(lockstep).token(PlatformOptions.token());
        data.instruments(StrategyCode.find("manual")).forEach(server::data);
        data.streams().forEach(server::stream);
        Optional.ofNullable(rate).ifPresent(server::rate);
        Optional.ofNullable(speed).ifPresent(server::speed);
        Optional.ofNullable(config).ifPresent(server::config);
        Signals.onStop(server::stop, Console::warn);
        server.run();
    }

    private void serveFix(Path settings) {
        if (port != null || lockstep || !data.streams().isEmpty() || (rate != null && speed != null)) {
            throw new BadInputException("--fix takes no --port, --lockstep or --stream, and one of --rate and --speed");
        }
        final FixServer server = FixServer.of(settings, out).onLog(Terminal::log);
        data.instruments(StrategyCode.find("manual")).forEach(server::data);
        Optional.ofNullable(rate).ifPresent(server::rate);
        Optional.ofNullable(speed).ifPresent(server::speed);
        Optional.ofNullable(config).ifPresent(server::config);
        Signals.onStop(server::stop, Console::warn);
        server.run();
    }
}

package io.reprise.cli;

import static java.util.Objects.requireNonNull;

import io.reprise.api.WithoutData;
import io.reprise.backtest.spi.RecordedData;
import io.reprise.core.BadInputException;
import io.reprise.data.Database;
import io.reprise.data.MarketData;
import io.reprise.replay.StrategyCode;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that name market data. */
final class DataOptions {
    private static final int SYNTHETIC_BARS = 2_520;

    @Option(
            names = "--data",
            paramLabel = "[SYMBOL=]FILE",
            description = "A file or folder of market data, a table of --db, or another run's folder.")
    private List<String> data = new ArrayList<>();

    @Option(
            names = "--stream",
            paramLabel = "NAME=FILE",
            description = "Data that the strategy reads and cannot trade.")
    private List<String> streams = new ArrayList<>();

    @Option(
            names = "--db",
            paramLabel = "[NAME=]DIR",
            description = "A table store; the default one if it has no name.")
    private List<String> databases = new ArrayList<>();

    @Mixin
    private ReadOptionsMixin reading = new ReadOptionsMixin();

    private final Map<String, Database> opened = new LinkedHashMap<>();

    /** {@code [NAME=]TARGET}. A path that exists is never split, though it may hold an equals sign. */
    private record Named(@Nullable String name, String target) {
        static Named parse(String text) {
            final int equals = text.indexOf('=');
            return equals < 1 || Files.exists(Path.of(text))
                    ? new Named(null, text)
                    : new Named(text.substring(0, equals), text.substring(equals + 1));
        }
    }

    /** The data that {@code [SYMBOL=]FILE} names. */
    static MarketData file(String text, ReadOptionsMixin reading) {
        final Named named = Named.parse(text);
        final MarketData data = RecordedData.orFile(Main.path(named.target), reading.options());
        return named.name == null ? data : data.as(named.name);
    }

    /** The instruments. If no data of any kind was given, this says so and returns the synthetic market. */
    List<MarketData> instruments(StrategyCode code) {
        if (data.isEmpty()
                && streams.isEmpty()
                && databases.isEmpty()
                && !code.type().isAnnotationPresent(WithoutData.class)) {
            System.err.println("No --data was given, so this runs on the built-in synthetic market.");
            return List.of(MarketData.synthetic(0, SYNTHETIC_BARS));
        }
        return data.stream()
                .map(Named::parse)
                .map(named -> named.name == null
                        ? find(named.target)
                        : find(named.target).as(named.name))
                .toList();
    }

    Map<String, MarketData> streams() {
        final Map<String, MarketData> byName = new LinkedHashMap<>();
        for (String text : streams) {
            final Named named = Named.parse(text);
            if (named.name == null || byName.put(named.name, find(named.target)) != null) {
                throw new BadInputException("--stream " + text + " needs a name of its own; write --stream NAME=FILE");
            }
        }
        return byName;
    }

    /** The table stores by name. The default one has the empty name. */
    Map<String, Database> databases() {
        if (opened.isEmpty()) {
            for (String text : databases) {
                final Named named = Named.parse(text);
                if (opened.put(named.name == null ? "" : named.name, Database.open(Main.path(named.target))) != null) {
                    throw new BadInputException("--db " + text + " needs a name of its own; write --db NAME=DIR");
                }
            }
        }
        return opened;
    }

    private MarketData find(String target) {
        for (Database database : databases().values()) {
            if (database.has(target)) {
                return database.table(target);
            }
        }
        final Path path = Main.path(target);
        if (!Files.exists(path) && databases().containsKey("") && !target.contains(File.separator)) {
            return requireNonNull(databases().get("")).table(target);
        }
        return RecordedData.orFile(path, reading.options());
    }
}

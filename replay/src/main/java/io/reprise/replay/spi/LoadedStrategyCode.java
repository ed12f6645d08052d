package io.reprise.replay.spi;

import io.reprise.api.Json;
import io.reprise.api.Strategy;
import io.reprise.codecs.ModeCode;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.Product;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.journal.spi.JournalReader;
import io.reprise.loader.spi.LoadedCode;
import io.reprise.loader.spi.StrategyLoader;
import io.reprise.replay.StrategyCode;
import java.nio.file.Path;
import java.util.List;

/** What every {@link StrategyCode} is. */
public record LoadedStrategyCode(LoadedCode loaded) implements StrategyCode {
    public static LoadedCode unwrap(StrategyCode code) {
        if (code instanceof LoadedStrategyCode ours) {
            return ours.loaded;
        }
        throw new BadInputException("a strategy's code must come from a method of StrategyCode, and not be " + code);
    }

    /** The code that a run's folder keeps, in a class loader of its own unless it is built in. */
    public static StrategyCode keptIn(Path run) {
        try (JournalReader journal = JournalReader.open(run)) {
            return new LoadedStrategyCode(StrategyLoader.kept(run, RunHeader.decode(journal.first()), List.of()));
        }
    }

    /** The opening record of a new run of a strategy by this release. */
    public static RunHeader header(
            StrategyCode code, ModeCode mode, Json arguments, Config config, long seed, long venueFeatures) {
        return new RunHeader(
                mode,
                code.name(),
                code.type().getName(),
                code.hash(),
                arguments,
                config,
                seed,
                venueFeatures,
                Product.version(),
                Product.zoneRulesVersion());
    }

    @Override
    public String name() {
        return loaded.name();
    }

    @Override
    public Class<? extends Strategy> type() {
        return loaded.type();
    }

    @Override
    public String hash() {
        return loaded.hash();
    }

    @Override
    public List<String> determinismWarnings() {
        return loaded.determinismWarnings();
    }

    @Override
    public Strategy newInstance() {
        return loaded.newInstance();
    }
}

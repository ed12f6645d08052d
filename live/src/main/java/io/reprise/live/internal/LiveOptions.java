package io.reprise.live.internal;

import io.reprise.api.Json;
import io.reprise.codecs.ModeCode;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.ConfigBuilder;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.live.internal.engine.RunSettings;
import io.reprise.live.internal.money.OfferedTerms;
import io.reprise.loader.spi.StrategyLoader;
import io.reprise.replay.StrategyCode;
import io.reprise.replay.spi.LoadedStrategyCode;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The options that the caller set. A new run takes defaults for the rest. A recovery takes the rest from the journal, and
 * refuses any option that differs from it.
 */
public record LiveOptions(
        @Nullable StrategyCode code,
        Map<String, Object> arguments,
        @Nullable Config config,
        @Nullable Long seed,
        List<String> symbols,
        boolean paper,
        long backfill,
        boolean adopt) {
    private static final int ID_LENGTH = 10;

    /** @param recorded the header of the run to recover, or null */
    public RunSettings runSettings(Path run, @Nullable RunHeader recorded) {
        final StrategyCode chosen;
        if (recorded != null) {
            requireSame(run, recorded);
            chosen = code != null ? code : keptCode(run, recorded);
        } else if (code != null) {
            chosen = code;
        } else {
            throw new BadInputException(run + " has no run to recover; give --strategy to begin one");
        }
        return new RunSettings(
                newId(),
                chosen,
                Json.of(arguments),
                config == null ? Config.defaults() : config,
                seed == null ? 0 : seed,
                symbols,
                paper,
                backfill,
                adopt);
    }

    /**
     * The options of a run that takes over another. What the caller has not set is as the predecessor had it. Its arguments
     * are kept only for a strategy of the same name.
     */
    public LiveOptions inheriting(Path old, RunHeader header, List<String> oldSymbols) {
        final Map<String, Object> merged = new LinkedHashMap<>();
        if (code == null || code.name().equals(header.strategy())) {
            header.arguments()
                    .keys()
                    .forEach(key -> merged.put(key, header.arguments().get(key)));
        }
        merged.putAll(arguments);
        return new LiveOptions(
                code != null ? code : keptCode(old, header),
                merged,
                config != null ? config : header.config(),
                seed != null ? seed : header.seed(),
                symbols.isEmpty() ? oldSymbols : symbols,
                paper,
                backfill,
                adopt);
    }

    /** Refuses what no take-over of that run can do. */
    public void requireCanTakeOver(Path old, RunHeader header) {
        if (header.mode() == ModeCode.BACKTEST) {
            throw new BadInputException(old + " holds a backtest; --take-over needs the folder of a live run");
        }
        if (paper != (header.mode() == ModeCode.PAPER)) {
            throw new BadInputException("the run in " + old + " traded "
                    + (paper ? "at its venue; leave out --paper" : "on paper; give --paper")
                    + " to take it over, or begin a new run without --take-over");
        }
        if (adopt) {
            throw new BadInputException("--take-over has the positions from the run in " + old + "; leave out --adopt");
        }
    }

    static StrategyCode keptCode(Path run, RunHeader header) {
        return new LoadedStrategyCode(StrategyLoader.kept(run, header, List.of()));
    }

    private void requireSame(Path run, RunHeader recorded) {
        if (recorded.mode() == ModeCode.BACKTEST) {
            throw new BadInputException(run + " holds a backtest; name a new or empty folder with --out");
        }
        if (paper && recorded.mode() != ModeCode.PAPER) {
            throw differs(run, "without --paper", "--paper");
        }
        if (code != null && !LoadedStrategyCode.unwrap(code).isStrategyOf(recorded)) {
            throw differs(run, "with other code", "--strategy");
        }
        final Json wanted = Json.parse(Json.of(arguments).toString());
        for (String name : wanted.keys()) {
            if (!wanted.get(name).equals(recorded.arguments().get(name))) {
                throw differs(run, "with another value of " + name, "--arg");
            }
        }
        if (config != null && !comparable(config, recorded).equals(comparable(recorded.config(), recorded))) {
            throw differs(run, "with another configuration", "--config");
        }
        if (seed != null && seed != recorded.seed()) {
            throw differs(run, "with the seed " + recorded.seed(), "--seed");
        }
    }

    /** A run opens with the venue's cash, and with its currency and decimals where the configuration has none. */
    private static Json comparable(Config whole, RunHeader recorded) {
        final ConfigBuilder settings = new ConfigBuilder();
        settings.use(whole);
        settings.set("account.cash", 0);
        OfferedTerms.KEYS.stream()
                .filter(key -> OfferedTerms.valueOf(whole.given(), key).isNull())
                .forEach(key ->
                        settings.set(key, OfferedTerms.valueOf(recorded.config().toJson(), key)));
        return Json.parse(settings.config().toJson().toString());
    }

    private static BadInputException differs(Path run, String how, String option) {
        return new BadInputException("the run in " + run + " began " + how + ", and could diverge; leave out " + option
                + " to go on as it began, or begin a new run in another folder");
    }

    static String newId() {
        return new SecureRandom()
                .ints(ID_LENGTH, 0, Character.MAX_RADIX)
                .mapToObj(digit -> Integer.toString(digit, Character.MAX_RADIX))
                .collect(Collectors.joining())
                .toUpperCase(Locale.ROOT);
    }
}

package io.reprise.replay.spi;

import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import io.reprise.loader.spi.LoadedCode;
import io.reprise.replay.StrategyCode;
import java.util.List;

/** What every {@link StrategyCode} is. */
public record LoadedStrategyCode(LoadedCode loaded) implements StrategyCode {
    public static LoadedCode unwrap(StrategyCode code) {
        if (code instanceof LoadedStrategyCode ours) {
            return ours.loaded;
        }
        throw new BadInputException("a strategy's code must come from a method of StrategyCode, and not be " + code);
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

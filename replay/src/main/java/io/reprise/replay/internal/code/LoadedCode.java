package io.reprise.replay.internal.code;

import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import io.reprise.core.internal.event.RunHeader;
import io.reprise.replay.StrategyCode;
import io.reprise.replay.internal.check.Determinism;
import java.util.List;
import java.util.function.Supplier;

/** What every {@link StrategyCode} is: a strategy's class, and the files from which a replay can load it again. */
public record LoadedCode(String name, Class<? extends Strategy> type, CodeFiles files, Supplier<Strategy> instances)
        implements StrategyCode {
    LoadedCode(String name, Class<? extends Strategy> type, CodeFiles files) {
        this(name, type, files, () -> Loader.instantiate(type));
    }

    public static LoadedCode of(StrategyCode code) {
        if (code instanceof LoadedCode ours) {
            return ours;
        }
        throw new BadInputException("a strategy's code must come from a method of StrategyCode, and not be " + code);
    }

    /** The same code, with this one instance. */
    public LoadedCode giving(Strategy instance) {
        return new LoadedCode(name, type, files, () -> instance);
    }

    /**
     * Whether a run began with this strategy. A built-in one is known by its name, since its bytes change from release to
     * release; recovery's replay then proves that it still decides the same.
     */
    public boolean isStrategyOf(RunHeader run) {
        return type.getName().equals(run.strategyClass())
                && (files.builtIn() ? name.equals(run.strategy()) : hash().equals(run.codeHash()));
    }

    @Override
    public String hash() {
        return files.hash();
    }

    @Override
    public List<String> determinismWarnings() {
        return Determinism.check(type, used -> Loader.isUsers(type, files, used));
    }

    @Override
    public Strategy newInstance() {
        return instances.get();
    }
}

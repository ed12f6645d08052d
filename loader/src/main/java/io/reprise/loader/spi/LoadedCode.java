package io.reprise.loader.spi;

import io.reprise.api.Strategy;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.loader.internal.check.Determinism;
import java.util.List;
import java.util.function.Supplier;

/** A strategy's class, and the files from which a replay can load it again. */
public record LoadedCode(String name, Class<? extends Strategy> type, CodeFiles files, Supplier<Strategy> instances) {
    LoadedCode(String name, Class<? extends Strategy> type, CodeFiles files) {
        this(name, type, files, () -> StrategyLoader.instantiate(type));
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

    public String hash() {
        return files.hash();
    }

    public List<String> determinismWarnings() {
        return Determinism.check(type, used -> StrategyLoader.isUsers(type, files, used));
    }

    public Strategy newInstance() {
        return instances.get();
    }
}

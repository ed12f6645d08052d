package io.reprise.loader.spi;

import io.reprise.api.Strategy;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.loader.internal.ClassFiles;
import io.reprise.loader.internal.UserClassLoader;
import io.reprise.loader.internal.check.DeterminismCheck;
import io.reprise.loader.internal.check.SideEffectCheck;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A strategy's class, and the files from which a replay can load it again.
 *
 * @param given the one instance that the user made, or null if instances are made from the class
 */
public record LoadedCode(
        String name,
        Class<? extends Strategy> type,
        CodeFiles files,
        @Nullable Strategy given) {
    LoadedCode(String name, Class<? extends Strategy> type, CodeFiles files) {
        this(name, type, files, null);
    }

    /** The same code, whose {@link #newInstance} always returns this instance. */
    public LoadedCode giving(Strategy instance) {
        return new LoadedCode(name, type, files, instance);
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
        return DeterminismCheck.check(type, this::isUserClass);
    }

    /** A call by which the strategy changes something outside its process, and where it is. */
    public Optional<String> sideEffect() {
        return files.builtIn() ? Optional.empty() : SideEffectCheck.first(type, this::isUserClass);
    }

    public Strategy newInstance() {
        return given != null ? given : StrategyLoader.instantiate(type);
    }

    /** Whether a class came with the strategy: as its source, beside it, or on its class path. */
    private boolean isUserClass(String internalName) {
        return files.byPath().containsKey(ClassFiles.pathOf(internalName))
                || (type.getClassLoader() instanceof UserClassLoader loader && loader.has(internalName));
    }
}

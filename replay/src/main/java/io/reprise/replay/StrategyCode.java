package io.reprise.replay;

import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import io.reprise.loader.spi.BuiltIns;
import io.reprise.loader.spi.StrategyLoader;
import io.reprise.replay.spi.LoadedStrategyCode;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.ServiceLoader;

/**
 * A strategy's code, from which instances are made, and which a run keeps in its folder so that it can be replayed. Only
 * Reprise implements it.
 */
public interface StrategyCode {
    /** The names of the built-in strategies: those that {@link ServiceLoader} finds for {@link Strategy}. */
    static List<String> builtIns() {
        return List.copyOf(BuiltIns.all().keySet());
    }

    /**
     * A built-in strategy's name, a {@code .java} file, or a class.
     *
     * @param classpath jars and folders for the class, or for what the file imports
     * @throws BadInputException if there is no such strategy, or it does not compile
     */
    static StrategyCode find(String strategy, List<Path> classpath) {
        final Class<? extends Strategy> builtIn = BuiltIns.all().get(strategy);
        if (builtIn != null) {
            return of(builtIn);
        }
        return new LoadedStrategyCode(
                strategy.toLowerCase(Locale.ROOT).endsWith(".java")
                        ? StrategyLoader.source(Path.of(strategy), classpath)
                        : StrategyLoader.named(strategy, classpath));
    }

    static StrategyCode find(String strategy) {
        return find(strategy, List.of());
    }

    /** A class with a constructor that takes nothing. */
    static StrategyCode of(Class<? extends Strategy> type) {
        return new LoadedStrategyCode(StrategyLoader.present(type));
    }

    /** One instance, which can run once. */
    static StrategyCode of(Strategy strategy) {
        return new LoadedStrategyCode(
                StrategyLoader.present(strategy.getClass()).giving(strategy));
    }

    /** A built-in's name, or else the class's simple name, which an anonymous class lacks. */
    String name();

    /** The strategy's class. */
    Class<? extends Strategy> type();

    /** SHA-256 of the code, in hexadecimal. */
    String hash();

    /**
     * What in the strategy, and in the user's classes that it calls, could make a replay differ from its run: a line
     * for each, with its place and what to use instead. It reads the bytecode, and runs none of it.
     */
    List<String> determinismWarnings();

    /** An instance for one run. */
    Strategy newInstance();
}

package io.reprise.replay.internal;

import io.reprise.api.Strategy;
import io.reprise.core.spi.Product;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.replay.StrategyCode;
import io.reprise.replay.spi.LoadedStrategyCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** The code and arguments that a replay runs, and how they differ from its run's. */
public final class ReplayedCode {
    private final RunHeader recorded;
    private final RunHeader header;
    private final Set<String> givenArguments;
    private final Supplier<StrategyCode> loader;
    private StrategyCode code;
    private boolean used;

    /** @param loader is called for each instance, since a snapshot also sets static fields */
    public ReplayedCode(RunHeader recorded, Supplier<StrategyCode> loader, Map<String, Object> arguments) {
        this.recorded = recorded;
        this.loader = loader;
        code = loader.get();
        header = recorded.withArguments(arguments);
        givenArguments = Set.copyOf(arguments.keySet());
    }

    public RunHeader header() {
        return header;
    }

    public boolean isGivenArgument(String name) {
        return givenArguments.contains(name);
    }

    public List<String> determinismWarnings() {
        return code.determinismWarnings();
    }

    /** What is not as it was in the run, of the code, the arguments, the product and the time-zone database. */
    public List<String> changes() {
        final List<String> changes = new ArrayList<>();
        addChange(changes, "the code's hash", recorded.codeHash(), code.hash());
        addChange(changes, "the arguments", recorded.arguments(), header.arguments());
        addChange(changes, "Reprise", recorded.productVersion(), Product.version());
        addChange(changes, "the time-zone database", recorded.zoneRulesVersion(), Product.zoneRulesVersion());
        return changes;
    }

    Strategy newInstance() {
        code = used ? loader.get() : code;
        used = true;
        return code.newInstance();
    }

    boolean hasChangedArguments() {
        return !header.arguments().equals(recorded.arguments());
    }

    /** An instance that the caller made may have been set up otherwise than the run's, so it never counts. */
    boolean isOwnCode() {
        return code instanceof LoadedStrategyCode ours
                && !runsOnce()
                && ours.loaded().isStrategyOf(recorded);
    }

    boolean runsOnce() {
        return code instanceof LoadedStrategyCode ours && ours.loaded().given() != null;
    }

    private static void addChange(List<String> changes, String what, Object before, Object now) {
        if (!before.equals(now)) {
            changes.add(what + ": " + before + " then, " + now + " now");
        }
    }
}

package io.reprise.core.internal.state;

import io.reprise.api.Strategy;
import io.reprise.core.spi.engine.Processor;
import io.reprise.core.spi.state.StateException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.function.Predicate;

/** The working of an {@link io.reprise.core.spi.state.ObjectGraph}: its roots, and the walk of what the opening made. */
public final class StateCapture {
    private final List<Map<String, Object>> roots = new ArrayList<>();
    private final List<String> staticProblems = new ArrayList<>();
    private final SavedClasses classes;
    private final Walk opening;

    /** A strategy is a start of its own, so that the paths to its fields do not go through the engine's. */
    public StateCapture(List<Object> given) {
        StrategyClasses code = null;
        for (Object root : given) {
            final Map<String, Object> starts = new LinkedHashMap<>();
            if (code == null && (root instanceof Processor processor ? processor.strategy() : root) instanceof Strategy strategy) {
                code = new StrategyClasses(strategy.getClass());
                starts.put("strategy", strategy);
                try {
                    starts.put("static", new StaticFields(code));
                } catch (LinkageError e) {
                    staticProblems.add("the strategy's static fields cannot be read, so a snapshot cannot capture them: " + e);
                }
            }
            starts.put("root " + roots.size(), root);
            roots.add(starts);
        }
        classes = new SavedClasses(code);
        opening = new Walk(roots, classes, null);
        for (Node node : opening.nodes) {
            if (node.shape.kind() == Shape.Kind.ENGINE) {
                classes.declare(node.shape.type());
            }
        }
    }

    public List<String> problems() {
        final List<String> problems = new ArrayList<>(staticProblems);
        problems.addAll(opening.problems);
        problems.addAll(Layouts.problems(opening, classes));
        return List.copyOf(problems);
    }

    public byte[] save() {
        return StateEncoder.encode(present(), roots.size(), classes);
    }

    public void restore(byte[] saved, Predicate<String> wanted) {
        new Restorer(StateDecoder.decode(saved, roots.size(), opening, classes), wanted).restore();
    }

    public Optional<String> difference(byte[] saved) {
        return new StateComparison(StateDecoder.decode(saved, roots.size(), opening, classes), present()).firstDifference();
    }

    public SortedSet<String> layout() {
        return Layouts.ofEngine(classes);
    }

    private Walk present() {
        final Walk walk = new Walk(roots, classes, opening);
        final List<String> problems = staticProblems.isEmpty() ? walk.problems : staticProblems;
        if (!problems.isEmpty()) {
            throw new StateException(problems.get(0));
        }
        return walk;
    }
}

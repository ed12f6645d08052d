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
import org.jspecify.annotations.Nullable;

/** The working of an {@link io.reprise.core.spi.state.ObjectGraph}: its roots, and the walk of what the opening made. */
public final class StateCapture {
    private final List<Map<String, Object>> roots = new ArrayList<>();
    private final List<String> staticProblems = new ArrayList<>();
    private final Shapes shapes;
    private final Walk opening;
    private @Nullable SavedClasses classes;

    /** A strategy is a start of its own, so that the paths to its fields do not go through the engine's. */
    public StateCapture(List<Object> given) {
        final Object first = given.get(0) instanceof Processor processor ? processor.strategy() : given.get(0);
        shapes = Shapes.of(first instanceof Strategy ? first.getClass() : null);
        given.forEach(root -> roots.add(new LinkedHashMap<>()));
        if (shapes.strategy != null) {
            roots.get(0).put("strategy", first);
            try {
                roots.get(0).put("static", new StaticFields(shapes.strategy));
            } catch (LinkageError e) {
                staticProblems.add(
                        "the strategy's static fields cannot be read, so a snapshot cannot capture them: " + e);
            }
        }
        for (int i = 0; i < given.size(); i++) {
            roots.get(i).put("root " + i, given.get(i));
        }
        opening = new Walk(roots, shapes, null);
    }

    public List<String> problems() {
        final List<String> problems = new ArrayList<>(staticProblems);
        problems.addAll(opening.problems);
        problems.addAll(Layouts.problems(opening, shapes));
        return List.copyOf(problems);
    }

    public byte[] save() {
        return StateEncoder.encode(present(), roots.size(), classes());
    }

    public void restore(byte[] saved, Predicate<String> wanted) {
        new Restorer(StateDecoder.decode(saved, roots.size(), opening, classes()), wanted).restore();
    }

    public Optional<String> difference(byte[] saved) {
        return new StateComparison(StateDecoder.decode(saved, roots.size(), opening, classes()), present())
                .firstDifference();
    }

    public SortedSet<String> layout() {
        return Layouts.ofEngine(classes(), shapes);
    }

    private SavedClasses classes() {
        if (classes == null) {
            classes = shapes.classesOf(opening);
        }
        return classes;
    }

    private Walk present() {
        final Walk walk = new Walk(roots, shapes, opening);
        final List<String> problems = staticProblems.isEmpty() ? walk.problems : staticProblems;
        if (!problems.isEmpty()) {
            throw new StateException(problems.get(0));
        }
        return walk;
    }
}

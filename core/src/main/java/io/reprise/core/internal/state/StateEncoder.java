package io.reprise.core.internal.state;

import io.reprise.core.spi.state.StateException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Writes what a walk found. Numbers and texts are as {@link StateWriter} has them. A layout, a path and a text are each
 * numbered in order of first use, and are spelt out only then.
 *
 * <pre>
 * state    MAGIC, VERSION, the number of sections, and a section for each root
 * section  objects, which are numbered from 0 through all the sections; then END
 * object   layout, path, a value for each of the layout's fields, and if it has parts their number and a value for each
 * layout   its number; if new, the class's name, the number of fields, their names, and 1 if it has parts or else 0
 * path     END for an object made after the opening. Else the number of new steps, the number of the path that they go on
 *          from or END, and the steps, each of which makes a numbered path: a start's name, a field's, or a part's place
 * value    a tag from 0 up and its contents, as in {@link Values}; or -1 less the number of an object
 * </pre>
 */
final class StateEncoder {
    static final long MAGIC = 0x5250_5354;
    static final int VERSION = 1;
    static final int END = -1;

    private record Layout(Class<?> type, boolean fromOpening) {}

    private final StateWriter out = new StateWriter();
    private final Map<Layout, Integer> layouts = new HashMap<>();
    private final Map<Node, Integer> paths = new HashMap<>();
    private final Deque<Node> unwritten = new ArrayDeque<>();
    private final SavedClasses classes;
    private final List<String> starts;

    /** By the walk's number: one more than its own, or 0 if it has none yet. */
    private final int[] numbers;

    private int count;

    private StateEncoder(Walk walk, SavedClasses classes) {
        this.classes = classes;
        starts = List.copyOf(walk.starts.keySet());
        numbers = new int[walk.nodes.size()];
    }

    static byte[] encode(Walk walk, int roots, SavedClasses classes) {
        final StateEncoder encoder = new StateEncoder(walk, classes);
        encoder.out.number(MAGIC);
        encoder.out.number(VERSION);
        encoder.out.number(roots);
        for (int root = 0; root < roots; root++) {
            encoder.writeSection(walk, root);
        }
        return encoder.out.toArray();
    }

    /** An object of the opening's in which nothing can change is left out, unless a saved value refers to it. */
    private void writeSection(Walk walk, int root) {
        for (Node node : walk.nodes) {
            if (node.root == root
                    && node.opening != null
                    && (node.savesParts() || savedFields(node).findAny().isPresent())) {
                numberOf(node);
            }
        }
        while (!unwritten.isEmpty()) {
            write(unwritten.remove());
        }
        out.number(END);
    }

    private void write(Node node) {
        try {
            writeLayout(node);
        } catch (StateException e) {
            throw new StateException(Walk.problem(node.path(), String.valueOf(e.getMessage())), e);
        }
        writePath(node);
        savedFields(node).forEach(at -> writeValue(node, at));
        if (node.savesParts()) {
            out.number(node.values.length - node.shape.slots().size());
            IntStream.range(node.shape.slots().size(), node.values.length).forEach(at -> writeValue(node, at));
        }
    }

    private void writeLayout(Node node) {
        final Shape shape = node.shape;
        final Integer known = layouts.putIfAbsent(new Layout(shape.type(), node.opening != null), layouts.size());
        out.number(known != null ? known : layouts.size() - 1);
        if (known == null) {
            if (node.opening == null && shape.kind() == Shape.Kind.ENGINE) {
                // It is better to fail now than when the state is needed.
                shape.blank(new Object[0]);
            }
            out.text(node.opening != null ? shape.name() : classes.nameToSave(shape.type()));
            out.number(savedFields(node).count());
            savedFields(node).forEach(at -> out.text(shape.slots().get(at).name()));
            out.number(node.savesParts() ? 1 : 0);
        }
    }

    private void writePath(Node node) {
        if (node.opening == null) {
            out.number(END);
            return;
        }
        final Deque<Node> steps = new ArrayDeque<>();
        Node known = node.opening;
        for (; known != null && !paths.containsKey(known); known = known.parent) {
            steps.push(known);
        }
        out.number(steps.size());
        out.number(known == null ? END : Objects.requireNonNull(paths.get(known)));
        for (Node step : steps) {
            paths.put(step, paths.size());
            final List<Slot> slots = step.parent == null ? List.of() : step.parent.shape.slots();
            final Object name = step.parent == null
                    ? starts.get(step.index)
                    : step.index < slots.size() ? slots.get(step.index).name() : (Object) (step.index - slots.size());
            Values.write(out, name, classes);
        }
    }

    private void writeValue(Node node, int at) {
        if (node.values[at] instanceof Node other) {
            out.number(-1L - numberOf(other));
            return;
        }
        try {
            Values.write(out, node.values[at], classes);
        } catch (StateException e) {
            throw new StateException(Walk.problem(node.path(at), String.valueOf(e.getMessage())), e);
        }
    }

    private int numberOf(Node node) {
        if (numbers[node.number] == 0) {
            numbers[node.number] = ++count;
            unwritten.add(node);
        }
        return numbers[node.number] - 1;
    }

    private static IntStream savedFields(Node node) {
        return IntStream.range(0, node.shape.slots().size()).filter(node::saves);
    }
}

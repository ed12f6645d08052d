package io.reprise.core.internal.state;

import io.reprise.core.internal.state.Shape.Kind;
import io.reprise.core.spi.state.StateException;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds all that some roots lead to, breadth first and in an order that depends on nothing but their state. The first
 * walk of a graph finds what the opening made, and later ones know those objects again.
 */
final class Walk {
    final List<Node> nodes = new ArrayList<>();

    /** The nodes that it started from, by their names in the saved bytes. */
    final Map<String, Node> starts = new LinkedHashMap<>();

    final List<String> problems = new ArrayList<>();

    private final IdentityHashMap<Object, Node> byObject = new IdentityHashMap<>();
    private final Deque<Node> unread = new ArrayDeque<>();

    /** Followed once nothing else is left, so that a path rarely goes through a name that a compiler chose. */
    private final Deque<Node> synthetic = new ArrayDeque<>();

    /** Followed last of all, when most of their keys have been numbered. */
    private final Deque<Node> unordered = new ArrayDeque<>();

    private final Shapes shapes;
    private final KeyOrder keyOrder;
    private final @Nullable Walk opening;
    private int root;

    /** @param roots for each, the objects to start from by name */
    Walk(List<Map<String, Object>> roots, Shapes shapes, @Nullable Walk opening) {
        this.shapes = shapes;
        this.opening = opening;
        keyOrder = new KeyOrder(shapes, this);
        for (; root < roots.size(); root++) {
            roots.get(root).forEach((name, start) -> starts.put(name, reach(start, null, starts.size())));
            while (!unread.isEmpty() || !synthetic.isEmpty() || !unordered.isEmpty()) {
                if (!unread.isEmpty()) {
                    read(unread.remove());
                } else if (!synthetic.isEmpty()) {
                    follow(synthetic.remove());
                } else {
                    sortAndFollow(unordered.remove());
                }
            }
        }
    }

    @Nullable
    Node nodeOf(@Nullable Object object) {
        return byObject.get(object);
    }

    static String problem(String path, String what) {
        return path + " holds " + what + "; a snapshot cannot capture that";
    }

    private Node reach(Object object, @Nullable Node parent, int index) {
        final Node known = byObject.get(object);
        if (known != null) {
            return known;
        }
        final Shape shape = object instanceof StaticFields statics ? statics.shape : shapes.shapeOf(object.getClass());
        final Node node = new Node(object, shape, nodes.size(), parent, index, root);
        node.opening = opening == null ? node : opening.nodeOf(object);
        byObject.put(object, node);
        nodes.add(node);
        unread.add(node);
        return node;
    }

    private void read(Node node) {
        try {
            check(node);
            node.values = node.shape.read(node.object);
            checkKeys(node);
        } catch (RuntimeException e) {
            problems.add(problem(
                    node.path(),
                    e instanceof StateException
                            ? String.valueOf(e.getMessage())
                            : "what threw " + e + " on being read"));
            return;
        }
        if (keyOrder.isUnordered(node)) {
            unordered.add(node);
        } else if (node.shape.kind() == Kind.OPENING_ONLY) {
            synthetic.add(node);
        } else {
            follow(node);
        }
    }

    /** Entries of the opening's are known by their places, so those must be the same in every process. */
    private void sortAndFollow(Node node) {
        if (!keyOrder.sort(node) && opening == null) {
            problems.add(problem(node.path(), "keys that only their identities tell apart, in no fixed order"));
        }
        follow(node);
    }

    private void follow(Node node) {
        final Object[] values = node.values;
        for (int i = 0; i < values.length; i++) {
            if (!Values.isValue(values[i])) {
                values[i] = reach(values[i], node, i);
            }
        }
    }

    private void check(Node node) {
        final Class<?> type = node.shape.type();
        if (node.shape.kind() == Kind.UNSUPPORTED) {
            throw new StateException("a " + shownName(type));
        } else if (node.opening != null) {
            if (node.opening.root > root) {
                throw new StateException("an object of a later root");
            }
        } else if (node.shape.kind() == Kind.OPENING_ONLY) {
            throw new StateException(
                    "a " + (type.isHidden() ? "lambda" : shownName(type)) + " that was made after onPrepare");
        } else if (shapes.isLibraryConstant(node.object)) {
            throw new StateException("a library's constant that was first used after onPrepare");
        }
    }

    /** A table that is made again would find such a key, where this one does not. */
    private static void checkKeys(Node node) {
        final Container container = node.shape.container();
        if (container != null && container.order() != Container.Order.POSITION) {
            final Object[] parts =
                    Arrays.copyOfRange(node.values, node.shape.slots().size(), node.values.length);
            if (!node.shape.findsKeys(node.object, parts)) {
                throw new StateException("a key whose hash code has changed since it was put in");
            }
        }
    }

    /** The nearest class that a user would know. */
    private static String shownName(Class<?> type) {
        final Class<?> parent = type.getSuperclass();
        final boolean isPublic = Modifier.isPublic(type.getModifiers());
        return isPublic || parent == null || saysLittle(parent) || !StrategyClasses.isJdk(type)
                ? type.getName()
                : shownName(parent);
    }

    private static boolean saysLittle(Class<?> type) {
        return type == Object.class || type.getName().startsWith("java.util.Abstract");
    }
}

package io.reprise.core.internal.state;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An object as a {@link Walk} found it, and the way by which it was first reached. */
final class Node {
    private static final int STEPS_SHOWN = 6;

    final Object object;
    final Shape shape;

    /** How many were found before it. */
    final int number;

    final @Nullable Node parent;

    /** Its place among its parent's values, or among the walk's starting points. */
    final int index;

    /** Which root it was found under. */
    final int root;

    /** Its fields and then its parts. Each is a {@linkplain Values value} or a node. */
    Object[] values = {};

    /** The same object as the opening left it, or null if it was made later. */
    @Nullable
    Node opening;

    Node(Object object, Shape shape, int number, @Nullable Node parent, int index, int root) {
        this.object = object;
        this.shape = shape;
        this.number = number;
        this.parent = parent;
        this.index = index;
        this.root = root;
    }

    /** Whether a value is saved. What the opening made and nothing can replace is made again, and is not. */
    boolean saves(int at) {
        return at < shape.slots().size()
                ? opening == null || !shape.slots().get(at).isFinal()
                : savesParts();
    }

    boolean savesParts() {
        final Container container = shape.container();
        return container != null && (opening == null || !container.fixed());
    }

    /** The way to it, for people, such as {@code Pairs.lots["SPY"].price}. The middle of a long one is left out. */
    String path() {
        final List<Node> way = new ArrayList<>();
        for (Node node = this; node != null; node = node.parent) {
            way.add(node);
        }
        Collections.reverse(way);
        final Object first = way.get(0).object;
        final StringBuilder path = new StringBuilder(first instanceof StaticFields ? "" : shortName(first.getClass()));
        for (int i = 1; i < way.size(); i++) {
            if (i <= STEPS_SHOWN || i >= way.size() - STEPS_SHOWN) {
                path.append(way.get(i - 1).step(way.get(i).index));
            } else if (i == STEPS_SHOWN + 1) {
                path.append("..");
            }
        }
        return path.toString();
    }

    String path(int at) {
        return path() + step(at);
    }

    static String shortName(Class<?> type) {
        return type.getSimpleName().isEmpty() ? type.getName() : type.getSimpleName();
    }

    private String step(int at) {
        final Container container = shape.container();
        if (container == null || at < shape.slots().size()) {
            final Slot slot = shape.slots().get(at);
            if (object instanceof StaticFields) {
                return slot.name().replace('$', '.');
            }
            return shape.type().isHidden() ? ".<captured>" : "." + slot.field().getName();
        }
        final int place = at - shape.slots().size() - container.settings();
        if (place < 0) {
            return "";
        } else if (container.stride() == 1) {
            return "[" + place + "]";
        } else if (place % 2 == 0) {
            return ".<key " + place / 2 + ">";
        }
        final Object key = values[at - 1];
        return key instanceof Node ? ".<value " + place / 2 + ">" : "[" + brief(key) + "]";
    }

    /** A value in a few characters, on one line. */
    static String brief(@Nullable Object value) {
        final String text = String.valueOf(value).replaceAll("\\p{Cntrl}", " ");
        final String cut = text.length() > 40 ? text.substring(0, 40) + "..." : text;
        return value instanceof String ? '"' + cut + '"' : cut;
    }
}

package io.reprise.core.internal.state;

import java.lang.reflect.Array;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Compares a saved state with the present one, field by field. A field that was not saved is not compared. */
final class StateComparison {
    private final List<SavedObject> saved;
    private final Walk present;

    /** By saved number, the node that it has been matched with. */
    private final @Nullable Node[] matches;

    private final BitSet matched = new BitSet();

    StateComparison(List<SavedObject> saved, Walk present) {
        this.saved = saved;
        this.present = present;
        matches = new Node[saved.size()];
    }

    /** An object that was made after the opening is matched by the first value that refers to it, which comes before it. */
    Optional<String> firstDifference() {
        String lost = null;
        for (int number = 0; number < saved.size(); number++) {
            final SavedObject object = saved.get(number);
            final Node node = object.opening() != null ? present.nodeOf(object.opening().object) : matches[number];
            final String difference = node == null ? null : compare(object, node);
            if (difference != null) {
                return Optional.of(difference);
            } else if (node == null && lost == null) {
                lost = (object.opening() != null
                                ? object.opening().path()
                                : "a " + object.shape().name()) + " was saved, and is no longer in use";
            }
        }
        return Optional.ofNullable(lost);
    }

    private @Nullable String compare(SavedObject object, Node node) {
        for (int i = 0; i < object.slots().length; i++) {
            if (!matches(object.fields()[i], node.values[object.slots()[i]])) {
                return describe(node, object.slots()[i], object.fields()[i]);
            }
        }
        final Object[] parts = object.parts();
        final int first = node.shape.slots().size();
        if (parts != null && parts.length != node.values.length - first) {
            final Container container = Objects.requireNonNull(node.shape.container());
            return node.path() + " has a size of "
                    + (node.values.length - first - container.settings()) / container.stride() + ", and was saved with "
                    + (parts.length - container.settings()) / container.stride();
        }
        for (int i = 0; parts != null && i < parts.length; i++) {
            if (!(parts[i] instanceof KeyOrder.Hint) && !matches(parts[i], node.values[first + i])) {
                return describe(node, first + i, parts[i]);
            }
        }
        return null;
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean matches(Object then, Object now) {
        if (!(then instanceof SavedObject.Reference reference) || !(now instanceof Node node)) {
            return Values.same(then, now);
        }
        final SavedObject object = saved.get(reference.number());
        if (object.opening() != null || node.opening != null) {
            return object.opening() == node.opening;
        }
        if (matches[reference.number()] == null
                && !matched.get(node.number)
                && object.shape().name().equals(node.shape.name())) {
            matches[reference.number()] = node;
            matched.set(node.number);
        }
        return matches[reference.number()] == node;
    }

    private String describe(Node node, int at, Object then) {
        final Object now = node.values[at];
        if (then instanceof Packed a
                && now instanceof Packed b
                && node.shape.type().isArray()) {
            for (int i = 0; i < Math.min(a.length(), b.length()); i++) {
                if (!Array.get(a.array(), i).equals(Array.get(b.array(), i))) {
                    return node.path() + "[" + i + "] is " + Array.get(b.array(), i) + ", and was saved as "
                            + Array.get(a.array(), i);
                }
            }
        }
        final String was = then instanceof SavedObject.Reference reference
                ? (now instanceof Node ? "another object, a " : "a ")
                        + Node.shortName(saved.get(reference.number()).shape().type())
                : Node.brief(then);
        return node.path(at) + " is "
                + (now instanceof Node other ? "a " + Node.shortName(other.shape.type()) : Node.brief(now))
                + ", and was saved as " + was;
    }
}

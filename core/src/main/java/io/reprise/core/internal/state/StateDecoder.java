package io.reprise.core.internal.state;

import static io.reprise.core.internal.state.StateEncoder.END;

import io.reprise.core.internal.state.Shape.Kind;
import io.reprise.core.spi.state.StateException;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what {@link StateEncoder} wrote, and refuses whatever today's classes and opening have no place for. */
final class StateDecoder {
    private record Layout(String name, List<String> fields, boolean hasParts, Map<Class<?>, int[]> slots) {}

    private final List<SavedObject> objects = new ArrayList<>();
    private final List<Layout> layouts = new ArrayList<>();
    private final List<Node> paths = new ArrayList<>();
    private final StateReader in;
    private final Walk opening;
    private final SavedClasses classes;
    private int highestReference = -1;

    private StateDecoder(byte[] saved, Walk opening, SavedClasses classes) {
        in = new StateReader(saved);
        this.opening = opening;
        this.classes = classes;
    }

    /** The objects of the first so many sections. */
    static List<SavedObject> decode(byte[] saved, int roots, Walk opening, SavedClasses classes) {
        final StateDecoder decoder = new StateDecoder(saved, opening, classes);
        try {
            decoder.readSections(roots);
        } catch (StateException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new StateException(String.valueOf(decoder.in.damaged().getMessage()), e);
        }
        return decoder.objects;
    }

    private void readSections(int roots) {
        if (in.number() != StateEncoder.MAGIC) {
            throw new StateException("these bytes are not a saved state");
        }
        final long version = in.number();
        if (version != StateEncoder.VERSION) {
            throw new StateException("the state was saved in format " + version
                    + ", and this release reads only format " + StateEncoder.VERSION + "; use a later release");
        }
        final int sections = in.count();
        if (sections < roots) {
            throw new StateException("the saved state has " + sections + " of the " + roots + " parts that are needed");
        }
        for (int root = 0; root < roots; root++) {
            for (int layout = in.integer(); layout != END; layout = in.integer()) {
                objects.add(readObject(layout == layouts.size() ? readLayout() : layouts.get(layout)));
            }
        }
        if (highestReference >= objects.size() || (sections == roots && !in.isAtEnd())) {
            throw in.damaged();
        }
    }

    private Layout readLayout() {
        final String name = in.text();
        final int fields = in.count();
        layouts.add(
                new Layout(name, Stream.generate(in::text).limit(fields).toList(), in.number() != 0, new HashMap<>()));
        return layouts.get(layouts.size() - 1);
    }

    private SavedObject readObject(Layout layout) {
        final Node origin = readPath();
        final Shape shape = origin != null ? origin.shape : shapeToMake(layout.name());
        if (origin != null && !shape.name().equals(layout.name())) {
            throw new StateException(origin.path() + " was a " + layout.name()
                    + " when the state was saved, and is now a " + shape.type().getTypeName());
        }
        if (layout.hasParts() != (origin != null ? origin.savesParts() : shape.container() != null)) {
            throw in.damaged();
        }
        final int[] slots = layout.slots().computeIfAbsent(shape.type(), type -> slotsOf(layout, shape, origin));
        return new SavedObject(
                shape, origin, slots, readValues(slots.length), layout.hasParts() ? readValues(in.count()) : null);
    }

    private Shape shapeToMake(String name) {
        final Shape shape = classes.shapeNamed(name);
        final Class<?> type = shape.type();
        final boolean isConcrete = type.isArray() || !Modifier.isAbstract(type.getModifiers());
        if (!isConcrete || (shape.kind() != Kind.ENGINE && shape.kind() != Kind.PLAIN) || Values.isType(type)) {
            throw new StateException("the saved state holds a " + name + ", which cannot be restored");
        }
        return shape;
    }

    /** Only the engine's classes may have gained fields. */
    private static int[] slotsOf(Layout layout, Shape shape, @Nullable Node origin) {
        for (String field : layout.fields()) {
            if (shape.indexOf(field) < 0) {
                throw new StateException(
                        "the saved state has the field " + layout.name() + "." + field + ", which no longer exists");
            }
        }
        for (Slot slot : shape.kind() == Kind.PLAIN ? shape.slots() : List.<Slot>of()) {
            final boolean isSaved = origin == null || !slot.isFinal();
            if (isSaved
                    && !layout.fields().contains(slot.name())
                    && !slot.field().getDeclaringClass().getName().startsWith("io.reprise.api.")) {
                throw new StateException("the saved state lacks the field " + layout.name() + "." + slot.name()
                        + ", so other code saved it");
            }
        }
        return layout.fields().stream().mapToInt(shape::indexOf).toArray();
    }

    private @Nullable Node readPath() {
        final int steps = in.integer();
        if (steps == END) {
            return null;
        }
        final int from = in.integer();
        Node node = from == END ? null : paths.get(from);
        for (int i = 0; i < steps; i++) {
            final Object step = Objects.requireNonNull(Values.read(in, in.integer(), classes));
            if (!(follow(node, step) instanceof Node next)) {
                throw new StateException("the saved state has " + (node == null ? "" : node.path() + ".")
                        + Node.brief(step).replace("\"", "") + ", which the run's opening no longer makes");
            }
            node = next;
            paths.add(next);
        }
        return Objects.requireNonNull(node);
    }

    private @Nullable Object follow(@Nullable Node node, Object step) {
        if (node == null) {
            return opening.starts.get(step.toString());
        }
        final int at =
                step instanceof Integer part ? node.shape.slots().size() + part : node.shape.indexOf(step.toString());
        return at >= 0 && at < node.values.length ? node.values[at] : null;
    }

    private Object[] readValues(int count) {
        final Object[] values = new Object[count];
        for (int i = 0; i < count; i++) {
            final int tag = in.integer();
            highestReference = Math.max(highestReference, -1 - tag);
            values[i] = tag < 0 ? new SavedObject.Reference(-1 - tag) : Values.read(in, tag, classes);
        }
        return values;
    }
}

package io.reprise.core.internal.state;

import io.reprise.core.internal.schedule.CountedIterator;
import io.reprise.core.internal.state.Container.Order;
import io.reprise.core.spi.state.StateException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Makes the objects that the opening did not, and then lays the saved values over them all. */
final class Restorer {
    /** How deep a key's hash code may reach into other hash tables. */
    private static final int MAX_ROUNDS = 16;

    /** All the hash tables together may have this many buckets, and so many more for each saved part. */
    private static final long SPARE_BUCKETS = 1 << 24;

    private static final int BUCKETS_PER_PART = 64;

    private final List<SavedObject> saved;
    private final Predicate<String> wanted;
    private final Object[] objects;

    /** @param wanted whether to restore a field, given as its class's name, a dot and its own */
    Restorer(List<SavedObject> saved, Predicate<String> wanted) {
        this.saved = saved;
        this.wanted = wanted;
        objects = new Object[saved.size()];
    }

    void restore() {
        requireModestTables();
        each(this::make);
        // It runs the strategy's code, whose effects the saved values must then replace.
        each(number -> {
            if (objects[number] instanceof CountedIterator) {
                fill(number);
            }
        });
        final IdentityHashMap<int[], int[]> chosen = new IdentityHashMap<>();
        each(number -> setFields(
                number, chosen.computeIfAbsent(saved.get(number).slots(), slots -> wantedOf(saved.get(number)))));
        each(number -> {
            if (orderOf(number) == Order.POSITION && !isUnchanged(number)) {
                fill(number);
            }
        });
        fillHashTables();
    }

    private void make(int number) {
        final SavedObject object = saved.get(number);
        objects[number] = object.opening() != null
                ? object.opening().object
                : object.shape().blank(Objects.requireNonNullElse(object.parts(), new Object[0]));
    }

    private int[] wantedOf(SavedObject object) {
        return IntStream.range(0, object.slots().length)
                .filter(i -> wanted.test(Layouts.nameOf(object.shape().slots().get(object.slots()[i]))))
                .toArray();
    }

    private void setFields(int number, int[] chosen) {
        final SavedObject object = saved.get(number);
        for (int i : chosen) {
            final Slot slot = object.shape().slots().get(object.slots()[i]);
            try {
                slot.set(objects[number], resolve(object.fields()[i]));
            } catch (RuntimeException e) {
                throw new StateException(
                        "the saved value of " + Layouts.nameOf(slot) + " is not a "
                                + slot.field().getType().getTypeName(),
                        e);
            }
        }
    }

    /** A key's hash code may depend on another table, so those that cannot find their keys are filled again. */
    private void fillHashTables() {
        final int[] tables = IntStream.iterate(objects.length - 1, number -> number >= 0, number -> number - 1)
                .filter(number -> saved.get(number).parts() != null && orderOf(number) != Order.POSITION)
                .toArray();
        final Map<Integer, RuntimeException> faults = new HashMap<>();
        int[] unfilled = tables;
        for (int round = 0; unfilled.length > 0; round++) {
            if (round == MAX_ROUNDS) {
                throw failure(
                        unfilled[0],
                        faults.getOrDefault(unfilled[0], new IllegalStateException("it cannot find its own keys")));
            }
            faults.clear();
            for (int number : unfilled) {
                try {
                    fill(number);
                } catch (RuntimeException e) {
                    faults.put(number, e);
                }
            }
            unfilled = Arrays.stream(tables)
                    .filter(number -> faults.containsKey(number) || !findsItsKeys(number))
                    .toArray();
        }
    }

    private boolean findsItsKeys(int number) {
        try {
            return saved.get(number).shape().findsKeys(objects[number], partsOf(number));
        } catch (RuntimeException unfilled) {
            return false;
        }
    }

    private void fill(int number) {
        final Container container = containerOf(number);
        container.fill().accept(objects[number], KeyOrder.unsorted(container, partsOf(number)));
    }

    /** One of the opening's that holds what it did is left alone, so that an iterator over it keeps its place. */
    @SuppressWarnings("ReferenceEquality")
    private boolean isUnchanged(int number) {
        final SavedObject object = saved.get(number);
        if (object.parts() == null || object.opening() == null) {
            return object.parts() == null;
        }
        final Object[] now = object.shape().partsOf(objects[number]);
        final Object[] then = partsOf(number);
        return now.length == then.length
                && IntStream.range(0, now.length)
                        .allMatch(i -> now[i] == then[i]
                                || (Values.isValue(then[i]) && Values.isValue(now[i]) && Values.same(then[i], now[i])));
    }

    private void requireModestTables() {
        long spare = SPARE_BUCKETS;
        for (int number = 0; number < objects.length; number++) {
            final Object[] parts = saved.get(number).parts();
            if ((orderOf(number) == Order.HASHED || orderOf(number) == Order.PROBED)
                    && parts != null
                    && parts.length > 0) {
                spare += (long) BUCKETS_PER_PART * parts.length
                        - (parts[0] instanceof Integer buckets ? Math.max(0, buckets) : 0);
            }
        }
        if (spare < 0) {
            throw new StateException("the saved state's hash tables are far larger than their contents");
        }
    }

    private Order orderOf(int number) {
        final Container container = saved.get(number).shape().container();
        return container == null ? Order.POSITION : container.order();
    }

    private Container containerOf(int number) {
        return Objects.requireNonNull(saved.get(number).shape().container());
    }

    private Object[] partsOf(int number) {
        return Arrays.stream(Objects.requireNonNull(saved.get(number).parts()))
                .map(this::resolve)
                .toArray();
    }

    private Object resolve(Object value) {
        return value instanceof SavedObject.Reference reference ? objects[reference.number()] : value;
    }

    private void each(IntConsumer step) {
        for (int number = 0; number < objects.length; number++) {
            try {
                step.accept(number);
            } catch (RuntimeException | LinkageError e) {
                throw failure(number, e);
            }
        }
    }

    private StateException failure(int number, Throwable cause) {
        final SavedObject object = saved.get(number);
        final String what = object.opening() != null
                ? object.opening().path()
                : "a " + object.shape().name();
        return new StateException(
                "cannot restore " + what + ": " + Objects.requireNonNullElse(cause.getMessage(), cause.toString()),
                cause);
    }
}

package io.reprise.core.internal.state;

import static io.reprise.core.internal.state.StrategyClasses.isJdk;

import java.io.File;
import java.math.RoundingMode;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.text.Format;
import java.time.Clock;
import java.time.DayOfWeek;
import java.time.Month;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalField;
import java.time.temporal.WeekFields;
import java.time.zone.ZoneRules;
import java.util.Locale;
import java.util.TimeZone;
import java.util.regex.Pattern;
import io.reprise.core.internal.order.OrderHandle;
import io.reprise.core.internal.state.Shape.Kind;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.state.SavedAs;
import io.reprise.core.spi.state.StateException;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each class its shape and its saved name, and is the only way back from a name to a class. That way leads to the
 * JDK's classes that are listed here, to the engine's that its saved fields declare, and to what the strategy's code
 * refers to. So saved bytes alone can load nothing.
 */
final class SavedClasses {
    /** What the opening may make and the strategy keep, since using it leaves nothing behind that could bear on a decision. */
    static final List<Class<?>> STATELESS = List.of(
            DateTimeFormatter.class,
            Clock.class,
            ZoneRules.class,
            TemporalField.class,
            WeekFields.class,
            Format.class,
            Pattern.class,
            Locale.class,
            TimeZone.class,
            Charset.class,
            Path.class,
            File.class,
            URI.class,
            System.Logger.class);

    private static final List<String> LOGGERS = List.of("java.util.logging.", "org.slf4j.", "ch.qos.logback.", "org.apache.logging.");
    private static final Map<Class<?>, Container> CONTAINERS = new HashMap<>();
    private static final Map<String, Class<?>> LISTED = new HashMap<>();

    static {
        Stream.concat(CollectionContainers.ALL.stream(), OtherContainers.ALL.stream()).forEach(container -> {
            container.types().forEach(type -> CONTAINERS.put(type, container));
            LISTED.put(container.name(), container.types().get(0));
        });
        Stream.of(
                        Values.types(),
                        Packed.TYPES.stream(),
                        Stream.of(Object.class, DayOfWeek.class, Month.class, RoundingMode.class))
                .flatMap(types -> types)
                .forEach(type -> LISTED.put(type.getName(), type));
    }

    private final Map<Class<?>, Shape> shapes = new HashMap<>();
    private final Map<String, Class<?>> byName = new HashMap<>(LISTED);
    private final Set<Class<?>> declared = new HashSet<>();
    private final Set<Object> libraryConstants = Collections.newSetFromMap(new IdentityHashMap<>());
    private final @Nullable StrategyClasses strategy;

    SavedClasses(@Nullable StrategyClasses strategy) {
        this.strategy = strategy;
        if (strategy != null) {
            declare(OrderHandle.class);
        }
    }

    static Stream<Class<?>> supportedTypes() {
        return Stream.of(CONTAINERS.keySet().stream(), Values.types(), STATELESS.stream()).flatMap(types -> types);
    }

    static boolean isLogger(Class<?> type) {
        return LOGGERS.stream().anyMatch(type.getName()::startsWith);
    }

    /** The classes that a type mentions: itself or its elements, and its arguments. */
    static Stream<Class<?>> classesIn(Type type) {
        if (type instanceof Class<?> plain) {
            return plain.isArray() ? classesIn(plain.componentType()) : Stream.of(plain);
        } else if (type instanceof ParameterizedType generic) {
            return Stream.concat(classesIn(generic.getRawType()), Arrays.stream(generic.getActualTypeArguments()).flatMap(SavedClasses::classesIn));
        } else if (type instanceof WildcardType wildcard) {
            return classesIn(wildcard.getUpperBounds()[0]);
        }
        return type instanceof GenericArrayType array ? classesIn(array.getGenericComponentType()) : Stream.of();
    }

    boolean isEngine(Class<?> type) {
        return type.getName().startsWith("io.reprise.") && !isOwn(type);
    }

    boolean isOwn(Class<?> type) {
        return strategy != null && strategy.isOwn(type);
    }

    /** Whether a static field of a library holds it. The library may know it by its identity, which a copy would lack. */
    boolean isLibraryConstant(Object object) {
        return libraryConstants.contains(object);
    }

    /** The engine's classes that have been declared, and the others that their fields mention. */
    Set<Class<?>> declared() {
        return declared;
    }

    /** Lists a class of the engine's, and all that its fields can lead to. */
    void declare(Class<?> first) {
        final Deque<Class<?>> types = new ArrayDeque<>(classesIn(first).toList());
        while (!types.isEmpty()) {
            final Class<?> type = types.remove();
            if (!type.isHidden() && declared.add(type)) {
                byName.putIfAbsent(nameOf(type), type);
                if (isEngine(type) && !type.isEnum() && !LISTED.containsValue(type)) {
                    types.addAll(type.isSealed() ? List.of(type.getPermittedSubclasses()) : List.of());
                    shapeOf(type).slots().forEach(slot -> classesIn(slot.field().getGenericType()).forEach(types::add));
                }
            }
        }
    }

    /** @throws StateException if restoring would not find it by that name */
    String nameToSave(Class<?> type) {
        final String name = nameOf(type);
        final Class<?> found = find(name);
        if (found == null || (found != type && !CONTAINERS.containsKey(type))) {
            throw new StateException("a " + type.getTypeName() + ", which "
                    + (isEngine(type) ? "no saved field of the engine's declares" : "the strategy's code never names"));
        }
        return name;
    }

    Class<?> named(String name) {
        final Class<?> type = find(name);
        if (type == null) {
            throw new StateException("the saved state names the class " + name + ", which neither the engine nor the strategy has");
        }
        return type;
    }

    Shape shapeOf(Class<?> type) {
        Shape shape = shapes.get(type);
        if (shape == null) {
            try {
                shape = describe(type);
            } catch (LinkageError unreadable) {
                shape = new Shape(type, type.getName(), Kind.UNSUPPORTED, List.of(), null);
            }
            shapes.put(type, shape);
        }
        return shape;
    }

    private @Nullable Class<?> find(String name) {
        if (name.endsWith("[]") && name.length() - name.indexOf('[') < 512) {
            final Class<?> element = find(name.substring(0, name.length() - 2));
            return element == null ? null : element.arrayType();
        }
        final Class<?> listed = byName.get(name);
        if (listed != null || strategy == null) {
            return listed;
        }
        final Class<?> type = strategy.referredTo(name);
        return type == null || (isEngine(type) && !name.startsWith("io.reprise.api.")) ? null : type;
    }

    private String nameOf(Class<?> type) {
        if (type.isArray()) {
            return nameOf(type.componentType()) + "[]";
        }
        final SavedAs renamed = isEngine(type) ? type.getAnnotation(SavedAs.class) : null;
        final Container container = CONTAINERS.get(type);
        return container != null ? container.name() : renamed != null ? renamed.value() : type.getName();
    }

    private Shape describe(Class<?> type) {
        if (type.isArray() || CONTAINERS.containsKey(type)) {
            return new Shape(type, nameOf(type), Kind.PLAIN, List.of(), type.isArray() ? Container.ofArray(type) : CONTAINERS.get(type));
        }
        if (isLogger(type) || (!isOwn(type) && STATELESS.stream().anyMatch(kind -> kind.isAssignableFrom(type)))) {
            return new Shape(type, "", Kind.OPENING_ONLY, List.of(), null);
        }
        final List<Field> fields = RawFields.of(type);
        if (type.isHidden() || (type.getName().startsWith("java.util.") && isView(type))) {
            return new Shape(type, "", Kind.OPENING_ONLY, slotsOf(fields.stream().filter(field -> !RawFields.isBookkeeping(field))), null);
        }
        Class<?> base = type;
        while (!isJdk(base) && !CONTAINERS.containsKey(base)) {
            base = Objects.requireNonNullElse(base.getSuperclass(), Object.class);
        }
        final Container container = CONTAINERS.get(base);
        final List<Field> inherited = RawFields.of(base);
        if (container == null && type != Object.class && (base == type || !inherited.stream().allMatch(RawFields::isBookkeeping))) {
            return new Shape(type, type.getName(), Kind.UNSUPPORTED, List.of(), null);
        }
        final List<Slot> slots = slotsOf(fields.stream().filter(field -> !inherited.contains(field) && isState(field)));
        if (!isEngine(type)) {
            noteConstants(type);
            return new Shape(type, nameOf(type), Kind.PLAIN, slots, container);
        }
        // An anonymous class's number changes with the code around it.
        return type.isAnonymousClass()
                ? new Shape(type, "", Kind.OPENING_ONLY, slots, container)
                : new Shape(type, nameOf(type), Kind.ENGINE, slots, container);
    }

    /** Whether it is a collection or a comparator that only refers to others. */
    private static boolean isView(Class<?> type) {
        return Stream.of(Collection.class, Map.class, Comparator.class).anyMatch(kind -> kind.isAssignableFrom(type))
                && RawFields.of(type).stream().allMatch(field -> Modifier.isFinal(field.getModifiers()) || RawFields.isBookkeeping(field));
    }

    private boolean isState(Field field) {
        final Class<?> type = field.getType();
        final boolean isCodec = type.getName().startsWith("io.reprise.codecs.") && !type.isEnum();
        return !isEngine(field.getDeclaringClass())
                || !(Modifier.isTransient(field.getModifiers()) || isCodec || type == EventWriter.class || type == EventLog.class);
    }

    /** In order of name. A field that a subclass hides has a prime after its name. */
    private static List<Slot> slotsOf(Stream<Field> fields) {
        final SortedMap<String, Slot> slots = new TreeMap<>();
        fields.forEach(field -> {
            final SavedAs renamed = field.getAnnotation(SavedAs.class);
            String name = renamed != null ? renamed.value() : field.getName();
            while (slots.containsKey(name)) {
                name += "'";
            }
            slots.put(name, new Slot(name, field, null));
        });
        return List.copyOf(slots.values());
    }

    private void noteConstants(Class<?> type) {
        for (Class<?> owner = type; owner != null && !isJdk(owner); owner = owner.getSuperclass()) {
            for (Field field : isOwn(owner) || isEngine(owner) ? new Field[0] : owner.getDeclaredFields()) {
                if (Modifier.isStatic(field.getModifiers()) && !field.getType().isArray() && field.trySetAccessible()) {
                    libraryConstants.add(new Slot("", field, null).get(owner));
                }
            }
        }
    }
}

package io.reprise.core.internal.state;

import static io.reprise.core.internal.state.StrategyClasses.isJdk;

import io.reprise.core.internal.state.Shape.Kind;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.state.SavedAs;
import java.io.File;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.text.Format;
import java.time.Clock;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalField;
import java.time.temporal.WeekFields;
import java.time.zone.ZoneRules;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TimeZone;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives each class its shape and its saved name. The runs of one strategy share an instance, on any thread. */
final class Shapes {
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

    private static final List<String> LOGGERS =
            List.of("java.util.logging.", "org.slf4j.", "ch.qos.logback.", "org.apache.logging.");
    private static final Map<Class<?>, Container> CONTAINERS = new HashMap<>();
    private static final Shapes WITHOUT_STRATEGY = new Shapes(null);
    private static final ClassValue<Shapes> BY_STRATEGY = new ClassValue<>() {
        @Override
        protected Shapes computeValue(Class<?> strategy) {
            return new Shapes(new StrategyClasses(strategy));
        }
    };

    static {
        Stream.concat(CollectionContainers.ALL.stream(), OtherContainers.ALL.stream())
                .forEach(container -> container.types().forEach(type -> CONTAINERS.put(type, container)));
    }

    final @Nullable StrategyClasses strategy;
    private final Map<Class<?>, Shape> shapes = new ConcurrentHashMap<>();
    private final Map<List<Class<?>>, SavedClasses> savedClasses = new ConcurrentHashMap<>();
    private final Set<Object> libraryConstants =
            Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));

    private Shapes(@Nullable StrategyClasses strategy) {
        this.strategy = strategy;
    }

    static Shapes of(@Nullable Class<?> strategy) {
        return strategy == null ? WITHOUT_STRATEGY : BY_STRATEGY.get(strategy);
    }

    static Set<Class<?>> containerTypes() {
        return CONTAINERS.keySet();
    }

    static boolean isLogger(Class<?> type) {
        return LOGGERS.stream().anyMatch(type.getName()::startsWith);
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

    /** Openings that made objects of the same classes share the answer. */
    SavedClasses classesOf(Walk opening) {
        final List<Class<?>> made = opening.nodes.stream()
                .filter(node -> node.shape.kind() == Kind.ENGINE)
                .<Class<?>>map(node -> node.shape.type())
                .distinct()
                .toList();
        return savedClasses.computeIfAbsent(made, types -> new SavedClasses(this, types));
    }

    String nameOf(Class<?> type) {
        if (type.isArray()) {
            return nameOf(type.componentType()) + "[]";
        }
        final SavedAs renamed = isEngine(type) ? type.getAnnotation(SavedAs.class) : null;
        final Container container = CONTAINERS.get(type);
        return container != null ? container.name() : renamed != null ? renamed.value() : type.getName();
    }

    private Shape describe(Class<?> type) {
        if (type.isArray() || CONTAINERS.containsKey(type)) {
            return new Shape(
                    type,
                    nameOf(type),
                    Kind.PLAIN,
                    List.of(),
                    type.isArray() ? Container.ofArray(type) : CONTAINERS.get(type));
        }
        if (isLogger(type) || (!isOwn(type) && STATELESS.stream().anyMatch(kind -> kind.isAssignableFrom(type)))) {
            return new Shape(type, "", Kind.OPENING_ONLY, List.of(), null);
        }
        final List<Field> fields = RawFields.of(type);
        if (type.isHidden() || (type.getName().startsWith("java.util.") && isView(type))) {
            return new Shape(
                    type,
                    "",
                    Kind.OPENING_ONLY,
                    slotsOf(fields.stream().filter(field -> !RawFields.isBookkeeping(field))),
                    null);
        }
        Class<?> base = type;
        while (!isJdk(base) && !CONTAINERS.containsKey(base)) {
            base = Objects.requireNonNullElse(base.getSuperclass(), Object.class);
        }
        final Container container = CONTAINERS.get(base);
        final List<Field> inherited = RawFields.of(base);
        if (container == null
                && type != Object.class
                && (base == type || !inherited.stream().allMatch(RawFields::isBookkeeping))) {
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
                && RawFields.of(type).stream()
                        .allMatch(field -> Modifier.isFinal(field.getModifiers()) || RawFields.isBookkeeping(field));
    }

    private boolean isState(Field field) {
        final Class<?> type = field.getType();
        final boolean isCodec = type.getName().startsWith("io.reprise.codecs.") && !type.isEnum();
        return !isEngine(field.getDeclaringClass())
                || !(Modifier.isTransient(field.getModifiers())
                        || isCodec
                        || type == EventWriter.class
                        || type == EventLog.class);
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

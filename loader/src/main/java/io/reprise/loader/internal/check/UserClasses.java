package io.reprise.loader.internal.check;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;

/** The user's classes, each read once when it is first asked for, by internal name. None is initialised. */
final class UserClasses {
    /**
     * Trusted by name, since in a user's fat jar these have the strategy's own class loader and code source. Reprise's
     * tests hold its API, and the core behind it, to the same rules. Logging changes no decision.
     */
    private static final Pattern TRUSTED = Pattern.compile(
            "java/|\\[|io/reprise/(api|core)/|org/slf4j/|org/apache/(commons/)?log|ch/qos/logback/|kotlin/|scala/");

    private final Map<String, Optional<ClassNode>> cache = new HashMap<>();
    private final ClassLoader loader;
    private final Predicate<String> isUserClass;

    /** A warning for each class that could not be checked. */
    final List<String> unreadable = new ArrayList<>();

    record DeclaredField(ClassNode owner, FieldNode field) {}

    UserClasses(ClassLoader loader, Predicate<String> isUserClass) {
        this.loader = loader;
        this.isUserClass = isUserClass;
    }

    /** The class, its superclasses and then their interfaces, as far as they are the user's. */
    List<ClassNode> hierarchy(String name) {
        final List<ClassNode> hierarchy = new ArrayList<>();
        for (ClassNode type = find(name); type != null && !hierarchy.contains(type); type = find(type.superName)) {
            hierarchy.add(type);
        }
        for (int i = 0; i < hierarchy.size(); i++) {
            hierarchy.get(i).interfaces.stream()
                    .map(this::find)
                    .filter(type -> type != null && !hierarchy.contains(type))
                    .forEachOrdered(hierarchy::add);
        }
        return hierarchy;
    }

    @Nullable
    DeclaredField field(FieldInsnNode use) {
        for (ClassNode type : hierarchy(use.owner)) {
            for (FieldNode field : type.fields) {
                if (field.name.equals(use.name)) {
                    return new DeclaredField(type, field);
                }
            }
        }
        return null;
    }

    /** Whether every instance of this class hashes by identity, as an enum does, or a class with no hashCode. */
    boolean hashesByIdentity(String name) {
        try {
            final Class<?> type = Class.forName(name.replace('/', '.'), false, loader);
            return type.isEnum()
                    || type.isArray()
                    || hashesAnEnum(type)
                    || (!Modifier.isAbstract(type.getModifiers())
                            && type != Object.class
                            && type.getMethod("hashCode").getDeclaringClass() == Object.class);
        } catch (ReflectiveOperationException | LinkageError absent) {
            return false;
        }
    }

    void cannotCheck(String name, Exception why) {
        unreadable.add(name.replace('/', '.') + " could not be checked for determinism: " + why.getMessage());
    }

    /** The hashCode that the compiler gives a record is final, which tells it from one that the user wrote. */
    private static boolean hashesAnEnum(Class<?> type) throws NoSuchMethodException {
        return type.isRecord()
                && Modifier.isFinal(type.getMethod("hashCode").getModifiers())
                && Arrays.stream(type.getRecordComponents())
                        .anyMatch(part -> part.getType().isEnum());
    }

    private @Nullable ClassNode find(@Nullable String name) {
        return name == null ? null : cache.computeIfAbsent(name, this::load).orElse(null);
    }

    private Optional<ClassNode> load(String name) {
        if (TRUSTED.matcher(name).lookingAt() || !isUserClass.test(name)) {
            return Optional.empty();
        }
        try (InputStream in = loader.getResourceAsStream(name + ".class")) {
            final ClassNode type = new ClassNode();
            new ClassReader(in).accept(type, ClassReader.SKIP_FRAMES);
            return Optional.of(type);
        } catch (IOException | IllegalArgumentException e) {
            cannotCheck(name, e);
            return Optional.empty();
        }
    }
}

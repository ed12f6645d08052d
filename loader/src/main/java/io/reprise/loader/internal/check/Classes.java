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
final class Classes {
    static final String OBJECT = "java/lang/Object";

    /** The product is held to the same rules by its own tests, and logging is printing. */
    private static final Pattern TRUSTED = Pattern.compile(
            "java/|\\[|io/reprise/(api|core)/|org/slf4j/|org/apache/(commons/)?log|ch/qos/logback/|kotlin/|scala/");

    private final Map<String, Optional<ClassNode>> read = new HashMap<>();
    private final List<String> unreadable = new ArrayList<>();
    private final ClassLoader loader;
    private final Predicate<String> isUsers;

    /** A field, and the class that declares it. */
    record Declared(ClassNode owner, FieldNode field) {}

    Classes(ClassLoader loader, Predicate<String> isUsers) {
        this.loader = loader;
        this.isUsers = isUsers;
    }

    /** The class, its superclasses and then their interfaces, as far as they are the user's. */
    List<ClassNode> lineage(String name) {
        final List<ClassNode> lineage = new ArrayList<>();
        for (ClassNode type = find(name); type != null && !lineage.contains(type); type = find(type.superName)) {
            lineage.add(type);
        }
        for (int i = 0; i < lineage.size(); i++) {
            lineage.get(i).interfaces.stream()
                    .map(this::find)
                    .filter(type -> type != null && !lineage.contains(type))
                    .forEachOrdered(lineage::add);
        }
        return lineage;
    }

    @Nullable
    Declared field(FieldInsnNode use) {
        for (ClassNode type : lineage(use.owner)) {
            for (FieldNode field : type.fields) {
                if (field.name.equals(use.name)) {
                    return new Declared(type, field);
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

    /** A warning for each class that could not be checked. */
    List<String> unreadable() {
        return unreadable;
    }

    void cannotCheck(String name, Exception why) {
        unreadable.add(name.replace('/', '.') + " could not be checked for determinism: " + why.getMessage());
    }

    /** The hashCode that the compiler gives a record is final. */
    private static boolean hashesAnEnum(Class<?> type) throws NoSuchMethodException {
        return type.isRecord()
                && Modifier.isFinal(type.getMethod("hashCode").getModifiers())
                && Arrays.stream(type.getRecordComponents())
                        .anyMatch(part -> part.getType().isEnum());
    }

    private @Nullable ClassNode find(@Nullable String name) {
        return name == null ? null : read.computeIfAbsent(name, this::load).orElse(null);
    }

    private Optional<ClassNode> load(String name) {
        if (TRUSTED.matcher(name).lookingAt() || !isUsers.test(name)) {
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

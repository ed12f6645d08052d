package io.reprise.loader.internal.check;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Reads the code that a strategy can reach, and says what in it could differ from one run to the next. */
public final class Determinism {
    private static final int MAX_WARNINGS = 50;

    private final Set<String> warnings = new LinkedHashSet<>();
    private final Classes classes;
    private final Unordered unordered;
    private final Statics statics;
    private final List<Body> bodies;

    private Determinism(Classes classes, String strategy) {
        this.classes = classes;
        bodies = Reach.from(classes, strategy);
        unordered = new Unordered(classes, bodies);
        statics = new Statics(classes);
    }

    /**
     * A line for each finding, as {@code FILE:LINE: what; what to use instead}.
     *
     * @param isUsers by internal name, whether a class is to be read, and not taken on trust
     */
    public static List<String> check(Class<?> strategy, Predicate<String> isUsers) {
        final Classes classes = new Classes(strategy.getClassLoader(), isUsers);
        final Determinism check = new Determinism(classes, Type.getInternalName(strategy));
        check.bodies.forEach(check::read);
        check.warnings.addAll(classes.unreadable());
        final List<String> lines =
                new ArrayList<>(check.warnings.stream().limit(MAX_WARNINGS).toList());
        if (check.warnings.size() > MAX_WARNINGS) {
            lines.add("the determinism check found " + (check.warnings.size() - MAX_WARNINGS) + " more like these");
        }
        return List.copyOf(lines);
    }

    private void read(Body body) {
        int line = 0;
        for (AbstractInsnNode instruction : body.method().instructions) {
            if (instruction instanceof LineNumberNode number) {
                line = number.line;
            } else if (body.canRun(instruction)) {
                final String place = body.place(line);
                Stream.of(
                                hazardOf(instruction),
                                unordered.hazardOf(body, instruction),
                                statics.hazardOf(body, instruction))
                        .filter(Objects::nonNull)
                        .forEach(hazard -> warnings.add(place + ": " + hazard));
            }
        }
    }

    private @Nullable String hazardOf(AbstractInsnNode instruction) {
        if (instruction instanceof FieldInsnNode field) {
            return Hazards.of(field.owner, field.name, "");
        }
        for (MethodInsnNode call : Body.callsOf(instruction)) {
            final String hazard = call.name.equals("hashCode")
                            && call.desc.equals("()I")
                            && (call.owner.equals(Classes.OBJECT) || classes.hashesByIdentity(call.owner))
                    ? Hazards.identityHash(call.owner)
                    : Hazards.of(call.owner, call.name, call.desc);
            if (hazard != null) {
                return hazard;
            }
        }
        return null;
    }
}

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
import org.objectweb.asm.tree.MethodInsnNode;

/** Reads the code that a strategy can reach, and says what in it could differ from one run to the next. */
public final class DeterminismCheck {
    private static final int MAX_WARNINGS = 50;

    private DeterminismCheck() {}

    /**
     * A line for each finding, as {@code FILE:LINE: what; what to use instead}.
     *
     * @param isUserClass whether the class with an internal name is the user's; any other is trusted and not read
     */
    public static List<String> check(Class<?> strategy, Predicate<String> isUserClass) {
        final UserClasses classes = new UserClasses(strategy.getClassLoader(), isUserClass);
        final List<MethodBody> bodies = new ReachableMethods(classes).from(Type.getInternalName(strategy));
        final IterationOrderCheck iteration = new IterationOrderCheck(classes, bodies);
        final StaticStateCheck statics = new StaticStateCheck(classes);
        final Set<String> warnings = new LinkedHashSet<>();
        for (MethodBody body : bodies) {
            body.forEachReachable((instruction, location) -> Stream.of(
                            hazardOf(classes, instruction),
                            iteration.hazardOf(body, instruction),
                            statics.hazardOf(body, instruction))
                    .filter(Objects::nonNull)
                    .forEach(hazard -> warnings.add(location + ": " + hazard)));
        }
        warnings.addAll(classes.unreadable);
        final List<String> lines =
                new ArrayList<>(warnings.stream().limit(MAX_WARNINGS).toList());
        if (warnings.size() > MAX_WARNINGS) {
            lines.add("the determinism check found " + (warnings.size() - MAX_WARNINGS) + " more like these");
        }
        return List.copyOf(lines);
    }

    private static @Nullable String hazardOf(UserClasses classes, AbstractInsnNode instruction) {
        if (instruction instanceof FieldInsnNode field) {
            return NondeterministicCalls.of(field.owner, field.name, "");
        }
        for (MethodInsnNode call : MethodBody.callsOf(instruction)) {
            final String hazard = call.name.equals("hashCode")
                            && call.desc.equals("()I")
                            && (call.owner.equals("java/lang/Object") || classes.hashesByIdentity(call.owner))
                    ? NondeterministicCalls.identityHash(call.owner)
                    : NondeterministicCalls.of(call.owner, call.name, call.desc);
            if (hazard != null) {
                return hazard;
            }
        }
        return null;
    }
}

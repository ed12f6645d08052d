package io.reprise.loader.internal.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Finds iteration in an order that changes with each start of the JVM: over {@code Set.of} and {@code Map.of}, and over
 * tables keyed by identity. Looking things up in them is fine, so each collection is traced to where it is used.
 */
final class IterationOrderCheck {
    private static final Pattern RANDOM_ORDER_FACTORY =
            Pattern.compile("java/util/(Set\\.of\\((\\[|L[^;]+;L)|Map\\.of\\((L[^;]+;){4}"
                    + "|(Set|Map)\\.(copyOf|ofEntries)|stream/Collectors\\.toUnmodifiable(Set|Map))");
    private static final Pattern VIEW =
            Pattern.compile("keySet|values|entrySet|(unmodifiable|synchronized)(Set|Map|Collection)");
    private static final Pattern ITERATION = Pattern.compile("iterator|spliterator|forEach|stream|toArray");
    private static final Pattern COPY = Pattern.compile("java/(util/(ArrayList|ArrayDeque|Linked\\w+)\\.<init>"
            + "|util/List\\.(copyOf|addAll)|lang/String\\.join)");
    private static final Pattern ORDER_FREE = Pattern.compile("sorted|count|(any|all|none)Match");
    private static final Pattern FIRST_TYPE_ARGUMENT = Pattern.compile("<L([^;<]+)[;<]");

    /** The fields, parameters and method results that may hold an unordered collection, each with its description. */
    private final Map<Object, String> holders = new HashMap<>();

    private final UserClasses classes;

    IterationOrderCheck(UserClasses classes, List<MethodBody> bodies) {
        this.classes = classes;
        for (int known = -1; known != holders.size(); ) {
            known = holders.size();
            for (MethodBody body : bodies) {
                body.forEachReachable((instruction, location) -> propagate(body, instruction));
            }
        }
    }

    @Nullable
    String hazardOf(MethodBody body, AbstractInsnNode instruction) {
        if (!(instruction instanceof MethodInsnNode call) || MethodBody.operandCount(call) == 0) {
            return null;
        }
        String source = null;
        if (call.owner.startsWith("java/") && ITERATION.matcher(call.name).matches() && !isOrderFree(call)) {
            source = sourceOf(body, call, MethodBody.operandCount(call) - 1);
        } else if (COPY.matcher(call.owner + '.' + call.name).matches()) {
            source = sourceOf(body, call, 0);
        }
        return source == null
                ? null
                : "this iterates " + source
                        + ", whose order differs on each run; use a List, a LinkedHashMap or a TreeMap";
    }

    private void propagate(MethodBody body, AbstractInsnNode instruction) {
        final int opcode = instruction.getOpcode();
        if (opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC) {
            final UserClasses.DeclaredField declared = classes.field((FieldInsnNode) instruction);
            if (declared != null) {
                markUnordered(declared.field(), sourceOf(body, instruction, 0));
                markUnordered(declared.field(), keyedByIdentity(declared.field(), body.origins(instruction, 0)));
            }
        } else if (opcode == Opcodes.ARETURN) {
            markUnordered(body.key(), sourceOf(body, instruction, 0));
        } else if (instruction instanceof MethodInsnNode call && !call.owner.startsWith("java/")) {
            final Type[] parameters = Type.getArgumentTypes(call.desc);
            int slot = MethodBody.operandCount(call) - parameters.length;
            for (int i = 0; i < parameters.length; i++) {
                markUnordered(keyOf(call) + slot, sourceOf(body, call, parameters.length - 1 - i));
                slot += parameters[i].getSize();
            }
        }
    }

    private void markUnordered(Object holder, @Nullable String source) {
        if (source != null) {
            holders.putIfAbsent(holder, source);
        }
    }

    private @Nullable String sourceOf(MethodBody body, AbstractInsnNode user, int depth) {
        final List<AbstractInsnNode> origins = new ArrayList<>(body.origins(user, depth));
        for (int i = 0; i < origins.size(); i++) {
            final String source = madeBy(body, origins.get(i));
            if (source != null) {
                return source;
            }
            if (origins.get(i) instanceof MethodInsnNode call && MethodBody.operandCount(call) > 0 && isView(call)) {
                body.origins(call, 0).stream()
                        .filter(origin -> !origins.contains(origin))
                        .forEachOrdered(origins::add);
            }
        }
        return null;
    }

    private @Nullable String madeBy(MethodBody body, AbstractInsnNode origin) {
        if (origin instanceof MethodInsnNode call) {
            return RANDOM_ORDER_FACTORY.matcher(keyOf(call)).lookingAt()
                    ? NondeterministicCalls.displayName(call.owner, call.name)
                    : holders.get(keyOf(call));
        }
        if (origin instanceof FieldInsnNode use) {
            final UserClasses.DeclaredField declared = classes.field(use);
            return declared == null ? null : holders.get(declared.field());
        }
        if (origin instanceof VarInsnNode parameter) {
            return holders.get(body.key() + parameter.var);
        }
        return isNew(origin, "java/util/IdentityHashMap") ? "an IdentityHashMap" : null;
    }

    private @Nullable String keyedByIdentity(FieldNode field, List<AbstractInsnNode> origins) {
        final Matcher key = FIRST_TYPE_ARGUMENT.matcher(field.signature == null ? "" : field.signature);
        return key.find()
                        && origins.stream()
                                .anyMatch(origin -> isNew(origin, "java/util/(concurrent/Concurrent)?Hash\\w+"))
                        && classes.hashesByIdentity(key.group(1))
                ? field.name + ", a hash table whose keys hash by identity"
                : null;
    }

    private static boolean isView(MethodInsnNode call) {
        return call.owner.startsWith("java/util/")
                && (VIEW.matcher(call.name).matches() || call.name.equals("collect"));
    }

    private static boolean isNew(AbstractInsnNode origin, String typePattern) {
        return origin.getOpcode() == Opcodes.NEW && ((TypeInsnNode) origin).desc.matches(typePattern);
    }

    /** Whether this begins a stream that is sorted, or reduced to something that no order changes. */
    private static boolean isOrderFree(MethodInsnNode iteration) {
        for (AbstractInsnNode next = iteration.getNext();
                next != null && iteration.name.equals("stream");
                next = next.getNext()) {
            if (next instanceof MethodInsnNode call && call.owner.startsWith("java/util/stream/")) {
                if (!call.name.equals("filter") && !call.name.startsWith("map")) {
                    return ORDER_FREE.matcher(call.name).matches();
                }
            }
        }
        return false;
    }

    private static String keyOf(MethodInsnNode call) {
        return call.owner + '.' + call.name + call.desc;
    }
}

package io.reprise.loader.internal.check;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Finds state in static fields, which outlives a run and is shared by a sweep's. Constants and tables are fine. */
final class StaticStateCheck {
    private static final Pattern MUTATOR =
            Pattern.compile("java/(util/(concurrent/(atomic/)?|random/)?\\w+|lang/StringB\\w+)"
                    + "\\.(add|put|remove|retain|clear|set|offer|poll|push|pop|merge|compute|replace|append|insert|delete"
                    + "|increment|decrement|accumulate|update|compareAnd|getAnd|next|sort)");

    private final Map<FieldNode, Boolean> reassigned = new HashMap<>();
    private final Set<FieldNode> reported = new HashSet<>();
    private final UserClasses classes;

    StaticStateCheck(UserClasses classes) {
        this.classes = classes;
    }

    /** Each field is reported once, where it is first met. */
    @Nullable
    String hazardOf(MethodBody body, AbstractInsnNode instruction) {
        for (FieldInsnNode use : body.initialising() ? List.<FieldInsnNode>of() : changedBy(body, instruction)) {
            final UserClasses.DeclaredField declared = classes.field(use);
            if (declared != null
                    && (declared.field().access & Opcodes.ACC_SYNTHETIC) == 0
                    && reported.add(declared.field())) {
                return NondeterministicCalls.displayName(declared.owner().name, use.name)
                        + " is static and changes, so one run can leave it changed for the next; make it an instance field";
            }
        }
        return null;
    }

    private List<FieldInsnNode> changedBy(MethodBody body, AbstractInsnNode instruction) {
        final int opcode = instruction.getOpcode();
        if (opcode == Opcodes.PUTSTATIC || (opcode == Opcodes.GETSTATIC && isReassigned((FieldInsnNode) instruction))) {
            return List.of((FieldInsnNode) instruction);
        }
        final int target = depthOfTarget(instruction);
        return target < 0
                ? List.of()
                : body.origins(instruction, target).stream()
                        .filter(origin -> origin.getOpcode() == Opcodes.GETSTATIC)
                        .map(FieldInsnNode.class::cast)
                        .toList();
    }

    /** The stack depth of the object that an instruction mutates, or -1 if it mutates none. */
    private int depthOfTarget(AbstractInsnNode instruction) {
        final int opcode = instruction.getOpcode();
        if (instruction instanceof MethodInsnNode call && opcode != Opcodes.INVOKESTATIC) {
            return MUTATOR.matcher(call.owner + '.' + call.name).lookingAt() || assignsOwnField(call)
                    ? MethodBody.operandCount(call) - 1
                    : -1;
        }
        return opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE ? 2 : opcode == Opcodes.PUTFIELD ? 1 : -1;
    }

    private boolean assignsOwnField(MethodInsnNode call) {
        return classes.hierarchy(call.owner).stream()
                .flatMap(type -> type.methods.stream())
                .filter(method -> method.name.equals(call.name) && method.desc.equals(call.desc))
                .anyMatch(method ->
                        fieldsSet(method, Opcodes.PUTFIELD).anyMatch(field -> field.owner.equals(call.owner)));
    }

    /** Whether its class sets it from a method that others can call, such as {@code main}. */
    private boolean isReassigned(FieldInsnNode use) {
        final UserClasses.DeclaredField declared = classes.field(use);
        return declared != null
                && reassigned.computeIfAbsent(
                        declared.field(),
                        field -> declared.owner().methods.stream()
                                .filter(method ->
                                        !method.name.equals("<clinit>") && (method.access & Opcodes.ACC_PRIVATE) == 0)
                                .flatMap(method -> fieldsSet(method, Opcodes.PUTSTATIC))
                                .anyMatch(set -> set.name.equals(use.name) && set.owner.equals(declared.owner().name)));
    }

    private static Stream<FieldInsnNode> fieldsSet(MethodNode method, int opcode) {
        return Arrays.stream(method.instructions.toArray())
                .filter(instruction -> instruction.getOpcode() == opcode)
                .map(FieldInsnNode.class::cast);
    }
}

package io.reprise.loader.internal.check;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/**
 * A method's bytecode, with the instructions from which each operand may have come.
 *
 * @param initialising whether only static initialisers lead here
 * @param frames the stack before each instruction, or null where the instruction is unreachable
 */
record MethodBody(ClassNode owner, MethodNode method, boolean initialising, List<@Nullable Frame<SourceValue>> frames) {
    MethodBody(ClassNode owner, MethodNode method, boolean initialising) throws AnalyzerException {
        this(
                owner,
                method,
                initialising,
                Arrays.asList(new Analyzer<>(new OriginInterpreter()).analyze(owner.name, method)));
    }

    /** What an instruction calls, or makes a lambda or a method reference of. */
    static List<MethodInsnNode> callsOf(AbstractInsnNode instruction) {
        if (instruction instanceof InvokeDynamicInsnNode dynamic) {
            return Arrays.stream(dynamic.bsmArgs)
                    .filter(Handle.class::isInstance)
                    .map(Handle.class::cast)
                    .filter(handle -> handle.getTag() >= Opcodes.H_INVOKEVIRTUAL)
                    .map(handle -> new MethodInsnNode(
                            Opcodes.INVOKESTATIC, handle.getOwner(), handle.getName(), handle.getDesc()))
                    .toList();
        }
        return instruction instanceof MethodInsnNode call ? List.of(call) : List.of();
    }

    /** How many operands a call takes, its receiver included. */
    static int operandCount(MethodInsnNode call) {
        return Type.getArgumentCount(call.desc) + (call.getOpcode() == Opcodes.INVOKESTATIC ? 0 : 1);
    }

    String key() {
        return owner.name + '.' + method.name + method.desc;
    }

    /** Visits each instruction that can run, with its {@code FILE:LINE}, or the method's name if there is none. */
    void forEachReachable(BiConsumer<AbstractInsnNode, String> visitor) {
        final String name = NondeterministicCalls.displayName(owner.name, method.name);
        String location = name;
        for (AbstractInsnNode instruction : method.instructions) {
            if (instruction instanceof LineNumberNode number) {
                location = owner.sourceFile == null || number.line == 0 ? name : owner.sourceFile + ':' + number.line;
            } else if (frames.get(method.instructions.indexOf(instruction)) != null) {
                visitor.accept(instruction, location);
            }
        }
    }

    /**
     * What may have made an operand, through any locals and casts. A parameter is a {@link VarInsnNode} of its slot.
     *
     * @param depth 0 for the top of the stack
     */
    List<AbstractInsnNode> origins(AbstractInsnNode instruction, int depth) {
        final Frame<SourceValue> frame = requireNonNull(frames.get(method.instructions.indexOf(instruction)));
        return List.copyOf(frame.getStack(frame.getStackSize() - 1 - depth).insns);
    }

    private static final class OriginInterpreter extends SourceInterpreter {
        OriginInterpreter() {
            super(Opcodes.ASM9);
        }

        @Override
        public SourceValue newParameterValue(boolean isInstanceMethod, int local, Type type) {
            return new SourceValue(type.getSize(), new VarInsnNode(Opcodes.ALOAD, local));
        }

        @Override
        public SourceValue copyOperation(AbstractInsnNode instruction, SourceValue value) {
            return value;
        }

        @Override
        public SourceValue unaryOperation(AbstractInsnNode instruction, SourceValue value) {
            return instruction.getOpcode() == Opcodes.CHECKCAST ? value : super.unaryOperation(instruction, value);
        }
    }
}

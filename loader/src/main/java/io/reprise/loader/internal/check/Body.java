package io.reprise.loader.internal.check;

import java.util.Arrays;
import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/** A method's code, with the instructions from which each of its operands may have come. */
final class Body {
    private final ClassNode owner;
    private final MethodNode method;
    private final boolean initialising;
    private final Frame<SourceValue>[] frames;

    /** @param initialising whether only static initialisers lead here */
    Body(ClassNode owner, MethodNode method, boolean initialising) throws AnalyzerException {
        this.owner = owner;
        this.method = method;
        this.initialising = initialising;
        frames = new Analyzer<>(new Origins()).analyze(owner.name, method);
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

    MethodNode method() {
        return method;
    }

    String key() {
        return owner.name + '.' + method.name + method.desc;
    }

    boolean isInitialising() {
        return initialising;
    }

    boolean canRun(AbstractInsnNode instruction) {
        return frames[method.instructions.indexOf(instruction)] != null;
    }

    /**
     * What may have made an operand, through any locals and casts. A parameter is a {@link VarInsnNode} of its slot.
     *
     * @param depth 0 for the top of the stack
     */
    List<AbstractInsnNode> origins(AbstractInsnNode instruction, int depth) {
        final Frame<SourceValue> frame = frames[method.instructions.indexOf(instruction)];
        return List.copyOf(frame.getStack(frame.getStackSize() - 1 - depth).insns);
    }

    /** {@code FILE:LINE}, or the method's name if it was compiled without them. */
    String place(int line) {
        return owner.sourceFile == null || line == 0
                ? Hazards.show(owner.name, method.name)
                : owner.sourceFile + ':' + line;
    }

    private static final class Origins extends SourceInterpreter {
        Origins() {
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

package io.reprise.live.simulation;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.util.List;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Loads the product afresh with a switch at each {@link Safeguard}, so that one copy serves for all of them. */
final class MutatingClassLoader extends ClassLoader {
    private static final int SYNTHETIC_STATIC = Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC;

    MutatingClassLoader() {
        super(MutatingClassLoader.class.getClassLoader());
    }

    /** @throws NoSuchFieldException if the product no longer has that call */
    void setRemoved(Safeguard safeguard, boolean removed) throws ReflectiveOperationException {
        Field flag = loadClass(safeguard.type).getDeclaredField(safeguard.name());
        flag.setAccessible(true);
        flag.setBoolean(null, removed);
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith("io.reprise.")) {
            return super.loadClass(name, resolve);
        }
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null) {
            return loaded;
        }
        try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
            if (in == null) {
                throw new ClassNotFoundException(name);
            }
            byte[] code = in.readAllBytes();
            for (Safeguard safeguard : Safeguard.values()) {
                code = name.equals(safeguard.type) ? mutate(code, safeguard) : code;
            }
            return defineClass(
                    name, code, 0, code.length, super.loadClass(name, false).getProtectionDomain());
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    private static byte[] mutate(byte[] code, Safeguard safeguard) {
        ClassNode node = new ClassNode();
        new ClassReader(code).accept(node, 0);
        int found = 0;
        for (MethodNode body : List.copyOf(node.methods)) {
            for (AbstractInsnNode step : body.instructions.toArray()) {
                if (body.name.equals(safeguard.method)
                        && step instanceof MethodInsnNode call
                        && call.name.startsWith(safeguard.call)
                        && found++ == safeguard.index) {
                    body.instructions.set(call, addSwitch(node, call, safeguard));
                }
            }
        }
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        node.accept(writer);
        return writer.toByteArray();
    }

    /** Adds a flag, and a method that makes the call unless that is set. Returns a call of that method. */
    private static MethodInsnNode addSwitch(ClassNode node, MethodInsnNode call, Safeguard safeguard) {
        String name = safeguard.call + "$" + safeguard.name();
        String descriptor =
                call.getOpcode() == Opcodes.INVOKESTATIC ? call.desc : "(L" + call.owner + ";" + call.desc.substring(1);
        Type result = Type.getReturnType(descriptor);
        node.visitField(SYNTHETIC_STATIC, safeguard.name(), "Z", null, null);
        MethodVisitor body = node.visitMethod(SYNTHETIC_STATIC, name, descriptor, null, null);
        Label kept = new Label();
        body.visitFieldInsn(Opcodes.GETSTATIC, node.name, safeguard.name(), "Z");
        body.visitJumpInsn(Opcodes.IFEQ, kept);
        if (result.getSort() == Type.BOOLEAN) {
            body.visitInsn(safeguard.answer ? Opcodes.ICONST_1 : Opcodes.ICONST_0);
        }
        body.visitInsn(result.getOpcode(Opcodes.IRETURN));
        body.visitLabel(kept);
        body.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
        int slot = 0;
        for (Type argument : Type.getArgumentTypes(descriptor)) {
            body.visitVarInsn(argument.getOpcode(Opcodes.ILOAD), slot);
            slot += argument.getSize();
        }
        body.visitMethodInsn(call.getOpcode(), call.owner, call.name, call.desc, call.itf);
        body.visitInsn(result.getOpcode(Opcodes.IRETURN));
        return new MethodInsnNode(Opcodes.INVOKESTATIC, node.name, name, descriptor);
    }
}

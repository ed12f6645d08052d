package io.reprise.live.simulation;

import java.io.IOException;
import java.io.InputStream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Loads the product afresh with one call taken out of one method. That call's answer is then always false. */
final class MutatingClassLoader extends ClassLoader {
    private final String type;
    private final String method;
    private final String call;
    private int mutations;

    /** @param call a method with one {@code long} parameter and a {@code boolean} result */
    MutatingClassLoader(String type, String method, String call) {
        super(MutatingClassLoader.class.getClassLoader());
        this.type = type;
        this.method = method;
        this.call = call;
    }

    int mutations() {
        return mutations;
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
            byte[] code = name.equals(type) ? mutate(in.readAllBytes()) : in.readAllBytes();
            return defineClass(
                    name, code, 0, code.length, super.loadClass(name, false).getProtectionDomain());
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    private byte[] mutate(byte[] code) {
        ClassNode node = new ClassNode();
        new ClassReader(code).accept(node, 0);
        for (MethodNode body : node.methods) {
            for (AbstractInsnNode step : body.instructions.toArray()) {
                if (body.name.equals(method) && step instanceof MethodInsnNode made && made.name.equals(call)) {
                    body.instructions.insertBefore(step, new InsnNode(Opcodes.POP2));
                    body.instructions.insertBefore(step, new InsnNode(Opcodes.POP));
                    body.instructions.set(step, new InsnNode(Opcodes.ICONST_0));
                    mutations++;
                }
            }
        }
        ClassWriter writer = new ClassWriter(0);
        node.accept(writer);
        return writer.toByteArray();
    }
}

package io.reprise.loader.internal.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/**
 * Finds the user's methods that a run could call. Whatever is made with {@code new} may have any of its methods called
 * back, while a static method counts only if something leads to it: a {@code main} beside the strategy does not.
 */
final class ReachableMethods {
    private final Set<MethodNode> seen = new HashSet<>();
    private final Set<String> initialised = new HashSet<>();
    private final Set<String> instantiated = new HashSet<>();
    private final Deque<PendingMethod> methods = new ArrayDeque<>();
    private final Deque<PendingMethod> initialisers = new ArrayDeque<>();
    private final UserClasses classes;

    private record PendingMethod(ClassNode owner, MethodNode method) {}

    ReachableMethods(UserClasses classes) {
        this.classes = classes;
    }

    /** Static initialisers go last, so that the methods which only they call can be marked as such. */
    List<MethodBody> from(String strategy) {
        instantiate(strategy);
        final List<MethodBody> bodies = new ArrayList<>();
        boolean initialising = false;
        while (!methods.isEmpty() || !initialisers.isEmpty()) {
            initialising |= methods.isEmpty();
            final PendingMethod next = (methods.isEmpty() ? initialisers : methods).remove();
            try {
                bodies.add(new MethodBody(next.owner, next.method, initialising));
            } catch (AnalyzerException e) {
                classes.cannotCheck(next.owner.name, e);
            }
            next.method.instructions.forEach(this::follow);
        }
        return bodies;
    }

    private void follow(AbstractInsnNode instruction) {
        if (instruction instanceof FieldInsnNode field) {
            initialise(field.owner);
        }
        for (MethodInsnNode call : MethodBody.callsOf(instruction)) {
            initialise(call.owner);
            if (call.name.equals("<init>")) {
                instantiate(call.owner);
            }
            add(call.owner, methods, method -> method.name.equals(call.name) && method.desc.equals(call.desc));
        }
    }

    private void instantiate(String name) {
        if (instantiated.add(name)) {
            initialise(name);
            add(name, methods, method -> (method.access & Opcodes.ACC_STATIC) == 0);
        }
    }

    private void initialise(String name) {
        if (initialised.add(name)) {
            add(name, initialisers, method -> method.name.equals("<clinit>"));
        }
    }

    private void add(String name, Deque<PendingMethod> queue, Predicate<MethodNode> wanted) {
        for (ClassNode type : classes.hierarchy(name)) {
            for (MethodNode method : type.methods) {
                if (method.instructions.size() > 0 && wanted.test(method) && seen.add(method)) {
                    queue.add(new PendingMethod(type, method));
                }
            }
        }
    }
}

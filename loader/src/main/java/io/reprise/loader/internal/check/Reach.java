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
final class Reach {
    private final Set<MethodNode> seen = new HashSet<>();
    private final Set<String> initialised = new HashSet<>();
    private final Set<String> instantiated = new HashSet<>();
    private final Deque<Found> methods = new ArrayDeque<>();
    private final Deque<Found> initialisers = new ArrayDeque<>();
    private final Classes classes;

    private record Found(ClassNode owner, MethodNode method) {}

    private Reach(Classes classes) {
        this.classes = classes;
    }

    static List<Body> from(Classes classes, String strategy) {
        final Reach reach = new Reach(classes);
        reach.instantiate(strategy);
        return reach.follow();
    }

    /** Static initialisers wait until last, so that what only they lead to is known. */
    private List<Body> follow() {
        final List<Body> bodies = new ArrayList<>();
        boolean initialising = false;
        while (!methods.isEmpty() || !initialisers.isEmpty()) {
            initialising |= methods.isEmpty();
            final Found next = (methods.isEmpty() ? initialisers : methods).remove();
            try {
                bodies.add(new Body(next.owner, next.method, initialising));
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
        for (MethodInsnNode call : Body.callsOf(instruction)) {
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

    private void add(String name, Deque<Found> queue, Predicate<MethodNode> wanted) {
        for (ClassNode type : classes.lineage(name)) {
            for (MethodNode method : type.methods) {
                if (method.instructions.size() > 0 && wanted.test(method) && seen.add(method)) {
                    queue.add(new Found(type, method));
                }
            }
        }
    }
}

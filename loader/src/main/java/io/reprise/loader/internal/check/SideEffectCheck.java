package io.reprise.loader.internal.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** Finds where a strategy changes something outside its process, which a second copy of it would do again. */
public final class SideEffectCheck {
    /** Matched against {@code owner.name(descriptor)}, from its start. */
    private static final Pattern CALLS = Pattern.compile(String.join(
            "|",
            "java/nio/file/Files\\.(write|newBufferedWriter|newOutputStream|newByteChannel|create|delete|move|copy|set)",
            "java/io/(FileOutputStream|FileWriter|RandomAccessFile)\\.<init>\\((?!Ljava/io/FileDescriptor;)",
            "java/(io/PrintWriter|io/PrintStream|util/Formatter)\\.<init>\\(Ljava/(lang/String|io/File);",
            "java/io/File\\.(create|delete|mkdir|renameTo)",
            "java/nio/channels/\\w*(File|Socket|Datagram)Channel\\.open",
            "java/util/logging/(File|Socket)Handler\\.<init>",
            "java/net/\\w*Socket\\.<init>",
            "java/net/URL\\.(open|getContent)",
            "java/net/http/HttpClient\\.(send|newWebSocketBuilder)",
            "javax?/sql/\\w+\\.getConnection",
            "java/lang/(ProcessBuilder\\.start|Runtime\\.exec)"));

    private SideEffectCheck() {}

    /**
     * The first such call, as {@code Files.writeString at FILE:LINE}.
     *
     * @param isUserClass whether the class with an internal name is the user's; any other is not read
     */
    public static Optional<String> first(Class<?> strategy, Predicate<String> isUserClass) {
        final UserClasses classes = new UserClasses(strategy.getClassLoader(), isUserClass);
        final List<String> found = new ArrayList<>();
        for (MethodBody body : new ReachableMethods(classes).from(Type.getInternalName(strategy))) {
            body.forEachReachable((instruction, location) -> {
                for (MethodInsnNode call : MethodBody.callsOf(instruction)) {
                    if (CALLS.matcher(call.owner + '.' + call.name + call.desc).lookingAt()) {
                        found.add(NondeterministicCalls.displayName(call.owner, call.name) + " at " + location);
                    }
                }
            });
        }
        return found.stream().findFirst();
    }
}

package io.reprise.core.spi;

import io.reprise.core.BadInputException;
import java.util.List;

/** What Chronicle Queue and Agrona need of the JDK. Every way into them from the public API asks here first. */
public final class JvmFlags {
    private static final Module BASE = Object.class.getModule();
    private static final List<Flag> FLAGS = List.of(
            new Flag(true, "java.lang"),
            new Flag(true, "java.lang.reflect"),
            new Flag(false, "sun.nio.ch"),
            new Flag(false, "jdk.internal.misc"),
            new Flag(false, "jdk.internal.ref"));

    private JvmFlags() {}

    /** @throws BadInputException with all the flags, if one is missing */
    public static void require() {
        for (Flag flag : FLAGS) {
            if (!flag.isGiven()) {
                throw new BadInputException("Reprise cannot reach " + flag.packageName
                        + "; start Java with these flags (in Maven, as Surefire's argLine): "
                        + String.join(" ", options()));
            }
        }
    }

    /** As the {@code java} command takes them. */
    public static List<String> options() {
        return FLAGS.stream().map(Flag::text).toList();
    }

    private record Flag(boolean opens, String packageName) {
        boolean isGiven() {
            final Module ours = JvmFlags.class.getModule();
            return opens ? BASE.isOpen(packageName, ours) : BASE.isExported(packageName, ours);
        }

        String text() {
            return (opens ? "--add-opens" : "--add-exports") + "=java.base/" + packageName + "=ALL-UNNAMED";
        }
    }
}

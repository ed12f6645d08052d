package io.reprise.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.core.RepriseException;
import io.reprise.core.spi.Shell;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** What the commands share in speaking to a person or a script. */
final class Console {
    private Console() {}

    /** UTF-8 whatever the locale, buffered, and apart from {@code System.out}, which is the strategy's. */
    static PrintWriter standardOut() {
        return new PrintWriter(
                new BufferedWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8), 1 << 16));
    }

    /** With {@code --json}, standard output is one object, so what a strategy prints goes to standard error. */
    static void reserveStandardOut(boolean json) {
        if (json) {
            System.setOut(System.err);
        }
    }

    static void warn(String line) {
        System.err.println("warning: " + line);
    }

    static String command(Object... words) {
        return Shell.command(words);
    }

    /** With thousands marks, and every decimal that it has, but at least two. */
    static String money(BigDecimal amount) {
        return String.format(Locale.ROOT, "%,." + Math.max(2, amount.scale()) + "f", amount);
    }

    static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }

    /** The strategy's exception, without the engine's frames below its handler. */
    static void printFailure(RepriseException failure) {
        System.err.println("error: " + failure.getMessage());
        final Set<Throwable> seen = new HashSet<>();
        for (Throwable cause = failure.getCause(); cause != null && seen.add(cause); cause = cause.getCause()) {
            if (seen.size() > 1) {
                System.err.println("caused by " + cause);
            }
            Arrays.stream(cause.getStackTrace())
                    .takeWhile(frame -> !isBelowStrategy(frame.getClassName()))
                    .filter(frame -> !frame.getClassName().matches("(jdk.internal|java.lang).reflect\\..*"))
                    .limit(40)
                    .forEach(frame -> System.err.println("\tat " + frame));
        }
    }

    private static boolean isBelowStrategy(String className) {
        return className.equals("io.reprise.api.Handlers")
                || className.startsWith("io.reprise.core.spi.engine.")
                || className.startsWith("io.reprise.replay.");
    }
}

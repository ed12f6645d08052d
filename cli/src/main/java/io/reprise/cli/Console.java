package io.reprise.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reprise.api.Strategy;
import io.reprise.core.RepriseException;
import io.reprise.core.spi.Terminal;
import io.reprise.core.spi.engine.Processor;
import io.reprise.core.spi.engine.Sequencer;
import io.reprise.loader.spi.StrategyLoader;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Output and formatting that the commands share. */
final class Console {
    /** Standard output: UTF-8 whatever the locale, buffered, and apart from {@code System.out}, which the strategy uses. */
    static final PrintWriter OUT = new PrintWriter(Terminal.escaping(newStandardOut()));

    /** Standard error, for text of several lines. Like {@link #OUT}, it lets no control character through. */
    static final PrintWriter ERR = new PrintWriter(Terminal.escaping(new OutputStreamWriter(System.err, UTF_8)), true);

    /** The superclass of {@link Strategy}, which calls every handler. It is not public, so it has no literal here. */
    static final Class<?> HANDLER_CALLER = requireNonNull(Strategy.class.getSuperclass());

    private static final int MAX_FRAMES = 40;

    private Console() {}

    /** Unlike {@link #OUT}, this writer escapes nothing, and throws when a write fails. */
    static Writer newStandardOut() {
        return new BufferedWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8), 1 << 16);
    }

    /**
     * Whether a write failed because the reader of its pipe has left. Java hides the error number, and the system words
     * the error in the user's language, so this breaks a pipe of its own and compares the two errors.
     */
    static boolean isBrokenPipe(IOException failure) {
        try {
            final Pipe pipe = Pipe.open();
            pipe.source().close();
            try (Pipe.SinkChannel sink = pipe.sink()) {
                sink.write(ByteBuffer.allocate(1));
            }
            return false;
        } catch (IOException brokenPipe) {
            return Objects.equals(brokenPipe.getMessage(), failure.getMessage());
        }
    }

    /** With {@code --json}, standard output is one object, so what a strategy prints goes to standard error. */
    static void reserveStandardOut(boolean json) {
        if (json) {
            System.setOut(System.err);
        }
    }

    static void warn(String line) {
        Terminal.warn(line);
    }

    /** With thousands marks, and every decimal that it has, but at least two. */
    static String money(BigDecimal amount) {
        return String.format(Locale.ROOT, "%,." + Math.max(2, amount.scale()) + "f", amount);
    }

    static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }

    /** Prints the strategy's exception, without the engine's frames below it or the JDK's frames of reflection. */
    static void printFailure(RepriseException failure) {
        ERR.println("error: " + failure.getMessage());
        final Set<Throwable> seen = new HashSet<>();
        for (Throwable cause = failure.getCause(); cause != null && seen.add(cause); cause = cause.getCause()) {
            if (seen.size() > 1) {
                ERR.println("caused by " + cause);
            }
            Arrays.stream(cause.getStackTrace())
                    .takeWhile(frame -> !callsUserCode(frame))
                    .filter(frame -> !frame.getClassName().matches("(jdk.internal|java.lang).reflect\\..*"))
                    .limit(MAX_FRAMES)
                    .forEach(frame -> ERR.println("\tat " + frame));
        }
    }

    static boolean isIn(StackTraceElement frame, Class<?> type) {
        return frame.getClassName().equals(type.getName());
    }

    /** These classes run a strategy's handlers, its own indicators and schedules, and its constructor. */
    private static boolean callsUserCode(StackTraceElement frame) {
        return Stream.of(HANDLER_CALLER, Processor.class, Sequencer.class, StrategyLoader.class)
                .anyMatch(type -> isIn(frame, type));
    }
}

package io.reprise.backtest.internal.sweep;

import io.reprise.core.RepriseException;
import io.reprise.core.StrategyException;
import io.reprise.report.spi.html.Figures;
import java.util.List;
import java.util.regex.Pattern;

/** Puts a run's failure in words that are the same on every JVM and machine. */
final class FailureText {
    private static final int MAX_LENGTH = 500;

    /** The JVM writes these messages itself, and may omit them once the code is compiled. */
    private static final List<Class<?>> RAISED_BY_THE_JVM = List.of(
            NullPointerException.class,
            ClassCastException.class,
            ArithmeticException.class,
            ArrayIndexOutOfBoundsException.class,
            ArrayStoreException.class,
            NegativeArraySizeException.class,
            LinkageError.class,
            VirtualMachineError.class);

    /** What {@code Object.toString} gives, also for a lambda. */
    private static final Pattern IDENTITY = Pattern.compile("(\\$\\$Lambda[^@\\s]*)?@[0-9a-f]{4,8}\\b");

    private FailureText() {}

    static String describe(Throwable fault) {
        final Throwable cause = fault.getCause();
        final String message = String.valueOf(fault.getMessage());
        final String text;
        if (fault instanceof StrategyException && cause != null) {
            text = message.replace(cause.toString(), name(cause));
        } else {
            text = fault instanceof RepriseException ? message : name(fault);
        }
        return IDENTITY.matcher(Figures.clip(text, MAX_LENGTH)).replaceAll("").replaceAll("\\s+", " ");
    }

    /** Drops a message that the JDK wrote, which varies by release. Only the throwing class's package can tell that. */
    private static String name(Throwable fault) {
        final StackTraceElement[] trace = fault.getStackTrace();
        final boolean fromTheJdk = RAISED_BY_THE_JVM.stream().anyMatch(type -> type.isInstance(fault))
                || trace.length == 0
                || trace[0].getClassName().matches("(java|javax|jdk|sun)\\..*");
        final String type = fault.getClass().getName();
        final String message = fault.getMessage();
        if (fromTheJdk || message == null) {
            return type;
        }
        final Throwable cause = fault.getCause();
        return type + ": " + (cause != null && message.equals(cause.toString()) ? name(cause) : message);
    }
}

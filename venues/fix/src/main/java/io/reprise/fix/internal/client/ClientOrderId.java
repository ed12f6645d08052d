package io.reprise.fix.internal.client;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A {@code ClOrdID}: {@code RUN-7} for order 7, and {@code RUN-7-2} for its second cancel or replace. */
record ClientOrderId(long order, int request) {
    private static final Pattern NUMBERS = Pattern.compile("-(\\d{1,18})(?:-(\\d{1,9}))?");

    /** Null if the text is not from this run. */
    static @Nullable ClientOrderId parse(String run, String text) {
        if (!text.startsWith(run)) {
            return null;
        }
        final Matcher numbers = NUMBERS.matcher(text).region(run.length(), text.length());
        return numbers.matches()
                ? new ClientOrderId(
                        Long.parseLong(numbers.group(1)),
                        numbers.group(2) == null ? 0 : Integer.parseInt(numbers.group(2)))
                : null;
    }

    String format(String run) {
        return request == 0 ? run + "-" + order : run + "-" + order + "-" + request;
    }
}

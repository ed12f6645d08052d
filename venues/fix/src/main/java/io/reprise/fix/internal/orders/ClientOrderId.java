package io.reprise.fix.internal.orders;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A {@code ClOrdID} of Reprise: {@code RUN-7} for order 7 of a run, and {@code RUN-7-2} for its second cancel or replace. */
public record ClientOrderId(String run, long order, int request) {
    private static final Pattern FORM = Pattern.compile("([0-9A-Z]{10})-(\\d{1,18})(?:-(\\d{1,9}))?");

    /** Null if no run of Reprise made the text. */
    public static @Nullable ClientOrderId parse(String text) {
        final Matcher parts = FORM.matcher(text);
        return parts.matches()
                ? new ClientOrderId(
                        parts.group(1),
                        Long.parseLong(parts.group(2)),
                        parts.group(3) == null ? 0 : Integer.parseInt(parts.group(3)))
                : null;
    }

    /** The id under which the order was first sent. */
    ClientOrderId original() {
        return new ClientOrderId(run, order, 0);
    }

    public String format() {
        return request == 0 ? run + "-" + order : run + "-" + order + "-" + request;
    }
}

package io.reprise.report.internal.warning;

import io.reprise.core.spi.time.Times;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How often something happened, and when it first did. */
final class Occurrences {
    private long count;
    private long first;

    static Occurrences of(long count, long time) {
        final Occurrences occurrences = new Occurrences();
        occurrences.add(count, time);
        return occurrences;
    }

    void add(long more, long time) {
        first = count == 0 ? time : first;
        count += more;
    }

    long count() {
        return count;
    }

    /** As in "at 2024-01-02T23:59:59Z", with "first" before it if there were more. */
    String when() {
        return (count == 1 ? "at " : "first at ") + Times.format(first);
    }

    FoundWarning toWarning(String kind, @Nullable String symbol, String text) {
        return new FoundWarning(kind, text, Optional.ofNullable(symbol), count, Times.instant(first));
    }
}

package io.reprise.cli;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Live;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code live} for its snapshots, and for how its journal is kept. */
final class StorageOptions {
    private static final Pattern COUNT = Pattern.compile("\\d{1,18}");
    private static final Pattern SIZE = Pattern.compile("(\\d{1,9}) ?(?:([kmg])(?:i?b)?)?");

    @Option(
            names = "--snapshot-every",
            paramLabel = "N|DURATION",
            description = "Records, or a time such as 10m, between snapshots; 500000 or 1h by default.")
    private @Nullable String snapshotEvery;

    @Option(
            names = "--segment-size",
            paramLabel = "SIZE",
            description = "The journal rolls to a new file at this size; 64m by default, and at least 1m.")
    private @Nullable String segmentSize;

    @Option(names = "--keep", paramLabel = "DURATION", description = "Prunes the journal to this age, such as 30d.")
    private @Nullable String keep;

    @Option(
            names = "--no-follower",
            description = "Starts no second process to verify the run. The engine then pauses for its snapshots.")
    private boolean noFollower;

    void configure(Live live) {
        live.follower(!noFollower);
        if (snapshotEvery != null && COUNT.matcher(snapshotEvery.strip()).matches()) {
            live.snapshotEvery(Long.parseLong(snapshotEvery.strip()));
        } else if (snapshotEvery != null) {
            live.snapshotEvery(duration("--snapshot-every", snapshotEvery, ", or a number of records"));
        }
        if (segmentSize != null) {
            live.segmentSize(bytes(segmentSize));
        }
        if (keep != null) {
            live.keep(duration("--keep", keep, ""));
        }
    }

    private static Duration duration(String option, String text, String alternative) {
        try {
            return Duration.ofNanos(Times.parseDuration(text));
        } catch (BadInputException e) {
            throw new BadInputException(option + ": " + e.getMessage() + alternative, e);
        }
    }

    private static long bytes(String text) {
        final Matcher size = SIZE.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!size.matches()) {
            throw new BadInputException("--segment-size " + text + " is not a size; write one such as 64m or 1g");
        }
        final int thousands = size.group(2) == null ? 0 : "kmg".indexOf(size.group(2)) + 1;
        return Long.parseLong(size.group(1)) << (10 * thousands);
    }
}

package io.reprise.core.spi.time;

import java.time.Instant;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Converts between instants and a zone's wall clock, both as nanoseconds from 1970, without allocating as {@code
 * java.time} would. Immutable.
 */
public final class ZoneClock {
    private static final Instant FIRST = Instant.parse("1678-01-01T00:00:00Z");
    private static final Instant LAST = Instant.parse("2262-01-01T00:00:00Z");
    private static final Map<ZoneId, ZoneClock> KNOWN = new ConcurrentHashMap<>();

    private final ZoneId zone;

    /** {@code offsets[i]} holds before {@code changes[i]}, and the last after them all. */
    private final long[] changes;

    private final long[] offsets;

    /** The first wall-clock reading that is taken to follow each change. */
    private final long[] localChanges;

    private ZoneClock(ZoneId zone) {
        this.zone = zone;
        final ZoneRules rules = zone.getRules();
        final List<ZoneOffsetTransition> all = new ArrayList<>();
        for (var next = rules.nextTransition(FIRST);
                next != null && next.getInstant().isBefore(LAST);
                next = rules.nextTransition(next.getInstant())) {
            all.add(next);
        }
        changes = new long[all.size()];
        localChanges = new long[all.size()];
        offsets = new long[all.size() + 1];
        offsets[0] = rules.getOffset(FIRST).getTotalSeconds() * Times.SECOND;
        for (int i = 0; i < changes.length; i++) {
            changes[i] = Times.nanos(all.get(i).getInstant());
            offsets[i + 1] = all.get(i).getOffsetAfter().getTotalSeconds() * Times.SECOND;
            localChanges[i] = changes[i] + Math.max(offsets[i], offsets[i + 1]);
        }
    }

    public static ZoneClock of(ZoneId zone) {
        return KNOWN.computeIfAbsent(zone, ZoneClock::new);
    }

    public ZoneId zone() {
        return zone;
    }

    public long toLocal(long time) {
        return time + offsetAt(changes, time);
    }

    /** A reading that the clocks repeat is its first occurrence; one that they skip moves on by the gap's length. */
    public long toInstant(long local) {
        return local - offsetAt(localChanges, local);
    }

    /** The local date, in days from 1970. */
    public long dateOf(long time) {
        return Math.floorDiv(toLocal(time), Times.DAY);
    }

    /** The first moment after {@code time} at which the clocks reach a time of day, once on each date. */
    public long nextAfter(long time, long timeOfDay) {
        long local = (dateOf(time) - 1) * Times.DAY + timeOfDay;
        while (toInstant(local) <= time) {
            local += Times.DAY;
        }
        return toInstant(local);
    }

    private long offsetAt(long[] bounds, long value) {
        final int found = Arrays.binarySearch(bounds, value);
        return offsets[found >= 0 ? found + 1 : -found - 1];
    }
}

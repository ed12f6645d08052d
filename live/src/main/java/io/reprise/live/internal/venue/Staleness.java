package io.reprise.live.internal.venue;

import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.engine.RunState;
import io.reprise.live.internal.engine.SessionSettings;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Judges, for each instrument whose data comes from one platform, whether it has been silent for too long. */
final class Staleness {
    private static final long LEAST_BY_DEFAULT = 60 * Times.SECOND;
    private static final int INTERVALS_BY_DEFAULT = 5;
    private static final int SYMBOLS_NAMED = 10;

    private final RunState run;
    private final PlatformLink link;
    private final VenueStreams streams;
    private final Alarms alarms;

    /** These three go by the platform's number for a stream. The limit is {@link Times#NEVER} for one that is not judged. */
    private final long[] limits;

    private final long[] heardAt;
    private final boolean[] stale;
    private final long shortestLimit;
    private int staleCount;
    private long scannedAt;
    private long nextScanIn = Times.NEVER;

    Staleness(RunState run, PlatformLink link, VenueStreams streams, Alarms alarms, long staleAfter) {
        this.run = run;
        this.link = link;
        this.streams = streams;
        this.alarms = alarms;
        limits = new long[streams.count()];
        heardAt = new long[limits.length];
        stale = new boolean[limits.length];
        long shortest = Times.NEVER;
        for (int own = 0; own < limits.length; own++) {
            final StreamInfo info = run.streams().get(streams.toRun(own));
            final long limit = staleAfter == 0 || run.isLockstep() || !streams.givesData(own)
                    ? Times.NEVER
                    : staleAfter == SessionSettings.BY_INTERVAL
                            ? LEAST_BY_DEFAULT + INTERVALS_BY_DEFAULT * info.interval()
                            : staleAfter;
            shortest = Math.min(shortest, limit);
            limits[own] = info.tradable() ? limit : Times.NEVER;
        }
        shortestLimit = shortest;
    }

    /** The least time after which any of the platform's data is old, or {@link Times#NEVER}. */
    long shortestLimit() {
        return shortestLimit;
    }

    long limitOf(int own) {
        return limits[own];
    }

    boolean isStale(int own) {
        return stale[own];
    }

    /** Counts every instrument's silence from now, as trading begins on a connection. */
    void restart(long ticks) {
        Arrays.fill(heardAt, ticks);
        Arrays.fill(stale, false);
        staleCount = 0;
        alarms.clear(Alarms.Kind.STALE_DATA, link.index, "");
        scannedAt = ticks;
        nextScanIn = shortestLimit;
    }

    /** Says whether the instrument was stale until now. */
    boolean onData(int own, long ticks) {
        heardAt[own] = ticks;
        if (!stale[own]) {
            return false;
        }
        stale[own] = false;
        staleCount--;
        showAlarm();
        return true;
    }

    /**
     * Gives the text of a warning if any instrument has just become stale, and else null.
     *
     * @param silenceExpected by the platform's number: whether the instrument is not meant to have data now
     */
    @Nullable
    String poll(long ticks, IntPredicate silenceExpected) {
        if (ticks - scannedAt < nextScanIn) {
            return null;
        }
        scannedAt = ticks;
        nextScanIn = shortestLimit;
        final int before = staleCount;
        for (int own = 0; own < limits.length; own++) {
            if (limits[own] == Times.NEVER || stale[own]) {
                continue;
            }
            if (silenceExpected.test(own)) {
                heardAt[own] = ticks;
            }
            final long left = limits[own] - (ticks - heardAt[own]);
            if (left > 0) {
                nextScanIn = Math.min(nextScanIn, left);
            } else {
                stale[own] = true;
                staleCount++;
            }
        }
        return staleCount == before ? null : showAlarm();
    }

    private String showAlarm() {
        if (staleCount == 0) {
            alarms.clear(Alarms.Kind.STALE_DATA, link.index, "");
            return "";
        }
        final int[] named = IntStream.range(0, stale.length)
                .filter(this::isStale)
                .limit(SYMBOLS_NAMED)
                .toArray();
        final String text = link.label("there has been no data for "
                + Arrays.stream(named).mapToLong(own -> limits[own]).min().orElseThrow() / 1_000_000 + " ms in "
                + Arrays.stream(named)
                        .mapToObj(own -> run.streams().get(streams.toRun(own)).symbol())
                        .collect(Collectors.joining(", "))
                + (staleCount > named.length ? " and " + (staleCount - named.length) + " more" : "")
                + "; orders are rejected there until there is");
        alarms.show(Alarms.Kind.STALE_DATA, link.index, "", text);
        return text;
    }
}

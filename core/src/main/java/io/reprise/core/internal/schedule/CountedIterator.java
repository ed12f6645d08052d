package io.reprise.core.internal.schedule;

import java.time.Instant;
import java.util.Iterator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Counts the times that one of the JDK's iterators has given. Its position cannot be read, least of all a stream's, so a
 * snapshot keeps the count, and restoring takes that many from a new iterator.
 */
public final class CountedIterator implements Iterator<Instant> {
    private final Iterator<Instant> times;
    private long count;
    private @Nullable Instant latest;

    private CountedIterator(Iterator<Instant> times) {
        this.times = times;
    }

    /** A strategy's own iterator is left as it is, since its fields are saved like any others. */
    static Iterator<Instant> ifNeeded(Iterator<Instant> times) {
        return times.getClass().getName().startsWith("java.") ? new CountedIterator(times) : times;
    }

    @Override
    public boolean hasNext() {
        return times.hasNext();
    }

    @Override
    public Instant next() {
        latest = times.next();
        count++;
        return latest;
    }

    public long count() {
        return count;
    }

    public @Nullable Instant latest() {
        return latest;
    }

    /** @throws IllegalStateException if that count does not lead to that time */
    public void advanceTo(long savedCount, @Nullable Instant savedLatest) {
        while (count < savedCount && (latest == null || latest.isBefore(savedLatest)) && hasNext()) {
            next();
        }
        if (count != savedCount || !Objects.equals(latest, savedLatest)) {
            throw new IllegalStateException("the times given to scheduleWith depend on more than those before them");
        }
    }
}

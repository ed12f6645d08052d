package io.reprise.core.internal.schedule;

import io.reprise.codecs.TimerRemovedEncoder;
import io.reprise.codecs.TimerSetEncoder;
import io.reprise.core.internal.dispatch.Outbox;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.ZoneClock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.concurrent.TimeUnit;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** The strategy's timers. Whoever drives the run asks what is due, and journals each firing as an input. */
public final class Timers {
    private static final int MAX_NAME_LENGTH = 200;

    private final PriorityQueue<Timer> byDeadline = new PriorityQueue<>(
            Comparator.<Timer>comparingLong(timer -> timer.deadline).thenComparingLong(timer -> timer.id));
    private final Map<String, Timer> byName = new LinkedHashMap<>();
    private final Long2ObjectHashMap<Timer> byId = new Long2ObjectHashMap<>();
    private final TimerSetEncoder set = new TimerSetEncoder();
    private final TimerRemovedEncoder removed = new TimerRemovedEncoder();
    private final Outbox outbox;
    private final EngineClock clock;
    private long lastId;

    private static final class Timer {
        private final long id;
        private final String name;
        private final long period;
        private final @Nullable ZoneClock zone;
        private final long timeOfDay;
        private long deadline;

        private Timer(long id, String name, long deadline, long period, @Nullable ZoneClock zone, long timeOfDay) {
            this.id = id;
            this.name = name;
            this.deadline = deadline;
            this.period = period;
            this.zone = zone;
            this.timeOfDay = timeOfDay;
        }
    }

    public Timers(Outbox outbox, EngineClock clock) {
        this.clock = clock;
        this.outbox = outbox;
    }

    public void every(String name, Duration period) {
        if (period.isNegative() || period.isZero()) {
            throw new IllegalArgumentException("timer \"" + name + "\" needs a positive period, not " + period);
        }
        final long nanos = TimeUnit.NANOSECONDS.convert(period);
        add(name, Times.plus(clock.now(), nanos), nanos, null, 0);
    }

    public void after(String name, Duration delay) {
        if (delay.isNegative()) {
            throw new IllegalArgumentException("timer \"" + name + "\" needs a delay of zero or more, not " + delay);
        }
        add(name, Times.plus(clock.now(), TimeUnit.NANOSECONDS.convert(delay)), 0, null, 0);
    }

    public void at(String name, Instant time) {
        add(name, Math.max(clock.now(), Times.nanos(time)), 0, null, 0);
    }

    public void daily(String name, LocalTime time, ZoneId zone) {
        add(name, ZoneClock.of(zone).nextAfter(clock.now(), time.toNanoOfDay()), Times.DAY, zone, time.toNanoOfDay());
    }

    public boolean remove(String name) {
        final Timer timer = byName.get(name);
        if (timer != null) {
            outbox.decide(outbox.writer().begin(removed).timer(timer.id));
            byDeadline.remove(timer);
            forget(timer);
        }
        return timer != null;
    }

    public long nextId() {
        return byDeadline.element().id;
    }

    public Map<String, Long> deadlines() {
        final Map<String, Long> deadlines = new LinkedHashMap<>();
        byName.forEach((name, timer) -> deadlines.put(name, timer.deadline));
        return deadlines;
    }

    /** Sets a timer's next deadline, past any that it has missed, and gives its name; or null if there is no such timer. */
    public @Nullable String fire(long id) {
        final Timer timer = byId.get(id);
        if (timer == null) {
            return null;
        }
        byDeadline.remove(timer);
        if (timer.period == 0) {
            forget(timer);
            return timer.name;
        }
        final long now = Math.max(clock.now(), timer.deadline);
        timer.deadline = timer.zone != null
                ? timer.zone.nextAfter(now, timer.timeOfDay)
                : Times.plus(now - (now - timer.deadline) % timer.period, timer.period);
        arm(timer);
        return timer.name;
    }

    private void add(String name, long deadline, long period, @Nullable ZoneId zone, long timeOfDay) {
        if (name.isEmpty() || name.length() > MAX_NAME_LENGTH) {
            throw new IllegalArgumentException("a timer's name needs from 1 to " + MAX_NAME_LENGTH + " characters");
        }
        if (byName.containsKey(name)) {
            throw new IllegalArgumentException(
                    "there is already a timer named \"" + name + "\"; call removeTimer first, or use another name");
        }
        final Timer timer =
                new Timer(lastId + 1, name, deadline, period, zone == null ? null : ZoneClock.of(zone), timeOfDay);
        final String zoneId = zone == null ? "" : zone.getId();
        outbox.writer()
                .begin(set, EventWriter.room(name, zoneId))
                .timer(timer.id)
                .deadline(deadline)
                .period(period)
                .timeOfDay(timeOfDay);
        outbox.decide(set.name(name).zone(zoneId));
        lastId = timer.id;
        byName.put(name, timer);
        byId.put(timer.id, timer);
        arm(timer);
    }

    private void arm(Timer timer) {
        byDeadline.add(timer);
        clock.timerDue(byDeadline.element().deadline);
    }

    private void forget(Timer timer) {
        byName.remove(timer.name);
        byId.remove(timer.id);
        clock.timerDue(byDeadline.isEmpty() ? Times.NEVER : byDeadline.element().deadline);
    }
}

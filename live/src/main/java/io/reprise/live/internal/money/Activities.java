package io.reprise.live.internal.money;

import io.reprise.codecs.ActivitiesInheritedDecoder;
import io.reprise.codecs.ActivitiesInheritedEncoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.time.Times;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The changes of cash and the splits that a run has booked, so that a repeat of one is dropped. It changes only by following
 * the records. Beyond its capacity it forgets the oldest, and then takes all that are as old to be booked.
 */
public final class Activities {
    static final int CAPACITY = 10_000;

    /** The venue's time of each, by its name, in the order of their arrival. */
    private final Map<Long, Long> times = new LinkedHashMap<>();

    private long since;

    /** @param since when the run read its opening account, which has all that came until then */
    public Activities(long since) {
        this.since = since;
    }

    /** A split's name, which a successor that numbers its streams otherwise gives it too. */
    public static long nameOfSplit(String symbol, long time) {
        return time ^ ((long) symbol.hashCode() << Integer.SIZE);
    }

    public boolean isNew(long activity, long time) {
        return time > since && !times.containsKey(activity);
    }

    public void add(long activity, long time) {
        times.put(activity, time);
        if (times.size() > CAPACITY) {
            final Map.Entry<Long, Long> oldest = Collections.min(times.entrySet(), Map.Entry.comparingByValue());
            since = Math.max(since, oldest.getValue());
            times.remove(oldest.getKey());
        }
    }

    /** The {@code ActivitiesInherited} record for a successor. */
    public Event handOver() {
        final EventWriter writer = new EventWriter();
        final ActivitiesInheritedEncoder out = writer.begin(
                new ActivitiesInheritedEncoder(),
                times.size() * ActivitiesInheritedEncoder.ActivitiesEncoder.sbeBlockLength());
        final ActivitiesInheritedEncoder.ActivitiesEncoder each =
                out.since(since).activitiesCount(times.size());
        times.forEach((activity, time) -> each.next().activity(activity).sourceTime(time));
        return writer.finish(out, Times.EARLIEST);
    }

    public static Activities inherit(Event record) {
        final ActivitiesInheritedDecoder in = record.as(new ActivitiesInheritedDecoder());
        final Activities inherited = new Activities(in.since());
        in.activities().forEach(each -> inherited.add(each.activity(), each.sourceTime()));
        return inherited;
    }
}

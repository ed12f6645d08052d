package io.reprise.live.internal.venue;

import io.reprise.codecs.CaughtUpDecoder;
import io.reprise.codecs.DeliveredDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.time.Times;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * Puts the history of several platforms in order of time. It holds each platform's next record of data, or its word that it has
 * no more, and lets the earliest go once it has one from each.
 */
public final class HistoryMerge {
    private final DeliveredDecoder delivered = new DeliveredDecoder();
    private final Event inner = new Event();

    private final List<PlatformLink> links;
    private final BiConsumer<PlatformLink, Event> engine;
    private final EventQueue[] held;

    /** By platform: the time of what is held; {@link Times#NEVER} for the end of its history. */
    private final long[] times;

    public HistoryMerge(List<PlatformLink> links, BiConsumer<PlatformLink, Event> engine) {
        this.links = links;
        this.engine = engine;
        held = links.stream().map(link -> new EventQueue(256)).toArray(EventQueue[]::new);
        times = new long[held.length];
    }

    /** Whether the platform's next record may be taken from its queue. */
    public boolean wants(PlatformLink link) {
        return held[link.index].isEmpty();
    }

    /** Says whether it keeps the record, which it does if that is data or ends the history. */
    public boolean hold(PlatformLink link, Event event) {
        final Event record = event.type() == DeliveredDecoder.TEMPLATE_ID
                ? inner.wrap(event.buffer(), event.as(delivered).limit() + DeliveredDecoder.recordHeaderLength())
                : event;
        if (!record.isMarketData() && record.type() != CaughtUpDecoder.TEMPLATE_ID) {
            return false;
        }
        times[link.index] = record.isMarketData() ? record.sourceTime() : Times.NEVER;
        held[link.index].add(event);
        return true;
    }

    /**
     * Passes on what it can, and says whether all history has gone, so that it is of no more use.
     *
     * @param awaited whether a platform that has nothing to give yet is waited for
     */
    public boolean release(Predicate<PlatformLink> awaited) {
        int earliest = -1;
        for (int i = 0; i < held.length; i++) {
            if (held[i].isEmpty() && awaited.test(links.get(i))) {
                return false;
            }
            if (!held[i].isEmpty() && times[i] != Times.NEVER && (earliest < 0 || times[i] < times[earliest])) {
                earliest = i;
            }
        }
        for (int i = 0; i < held.length; i++) {
            if ((earliest < 0 || earliest == i) && !held[i].isEmpty()) {
                engine.accept(links.get(i), held[i].remove());
            }
        }
        return earliest < 0;
    }
}

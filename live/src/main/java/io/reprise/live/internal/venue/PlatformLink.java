package io.reprise.live.internal.venue;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.ConnectedDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.live.Listing;
import io.reprise.live.OpenOrder;
import io.reprise.live.Platform;
import io.reprise.live.RunDetails;
import io.reprise.live.RunInfo;
import io.reprise.live.internal.feed.EventFeed;
import io.reprise.live.internal.feed.Inbox;
import io.reprise.live.internal.money.OfferedTerms;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One of a run's platforms, with the queue through which it speaks, and what it offered on its latest connection. */
public final class PlatformLink {
    /** Its place among the run's platforms, from 0. */
    public final int index;

    public final Inbox inbox;
    public final EventFeed feed;
    public final OfferedTerms terms = new OfferedTerms();

    private @Nullable Platform platform;
    private String name = "";
    private boolean several;

    private Map<String, StreamInfo> offering = new LinkedHashMap<>();
    private Map<String, StreamInfo> offered = Map.of();
    private @Nullable Event connected;
    private boolean dataOnly;
    private boolean permitsSharing;
    private boolean failed;
    private String lastProblem = "";

    /** What a platform is told before it starts. */
    public record Details(
            List<String> symbols, List<Listing> listings, Map<String, String> checkpoints, boolean sharesAccount)
            implements RunDetails {}

    /** Must be constructed on the engine thread, which {@code engine} is called on. */
    public PlatformLink(int index, int ringSlots, BiConsumer<PlatformLink, Event> engine) {
        this.index = index;
        inbox = new Inbox(ringSlots, event -> engine.accept(this, event));
        feed = new EventFeed(inbox);
    }

    /** Takes the platform that has its place among these. It comes before {@link #start}. */
    public void assign(Platforms all) {
        name = List.copyOf(all.byName().keySet()).get(index);
        several = all.byName().size() > 1;
        final Platform given = requireNonNull(all.byName().get(name));
        platform = several ? new GuardedPlatform(given, feed) : given;
    }

    public String name() {
        return name;
    }

    /** @param adopted by the run's id, the earlier runs' orders that it took at this venue */
    public void start(RunInfo info, Details details, Map<Long, OpenOrder> adopted) {
        dataOnly = info.dataOnly();
        platform().prepare(details);
        adopted.forEach(platform()::adopt);
        platform().start(info, feed);
    }

    public Platform platform() {
        return requireNonNull(platform);
    }

    /** Whether a call would reach the connection that the engine believes it has. */
    public boolean isCurrent() {
        return feed.isCurrent() && !failed;
    }

    /** Whether it is sent no orders: it gives only data, or the run is on paper. */
    public boolean isDataOnly() {
        return dataOnly;
    }

    public boolean permitsSharing() {
        return permitsSharing;
    }

    public void onSharingPermitted() {
        permitsSharing = true;
    }

    public boolean hasFailed() {
        return failed;
    }

    public void onFailed() {
        failed = true;
    }

    /** By symbol, in the platform's order. */
    public Map<String, StreamInfo> offered() {
        return offered;
    }

    /** @throws BadInputException if it does not offer the symbol */
    public StreamInfo offered(String symbol) {
        final StreamInfo info = offered.get(symbol);
        if (info == null) {
            throw new BadInputException(label("the platform does not offer " + symbol + "; it has "
                    + offered.keySet().stream().limit(20).toList()));
        }
        return info;
    }

    /** What it said of its latest connection. */
    public ConnectedDecoder connected() {
        return requireNonNull(connected).as(new ConnectedDecoder());
    }

    public void onStreamOffered(Event definition) {
        final StreamInfo info = StreamInfo.decode(definition);
        offering.putIfAbsent(info.symbol(), info);
    }

    public void onConnected(Event record) {
        feed.onConnectionChangeHandled();
        connected = record.copy();
        offered = offering;
        offering = new LinkedHashMap<>();
        lastProblem = "";
    }

    /** Says whether the reason is another than last time. */
    public boolean onDisconnected(String reason) {
        feed.onConnectionChangeHandled();
        final boolean isNew = !reason.equals(lastProblem);
        lastProblem = reason;
        return isNew;
    }

    /** A text for the operator, which names this platform if the run has several. */
    public String label(String text) {
        return several ? name + ": " + text : text;
    }
}

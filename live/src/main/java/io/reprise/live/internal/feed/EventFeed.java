package io.reprise.live.internal.feed;

import io.reprise.api.EndType;
import io.reprise.api.RejectReason;
import io.reprise.api.Side;
import io.reprise.codecs.CaughtUpEncoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.RequestCode;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Feature;
import io.reprise.live.Feed;
import io.reprise.live.Holdings;
import io.reprise.live.Listing;
import io.reprise.live.Platform;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The feed that platforms are given. The engine thread has a lane of its own, so it never waits for another's lock. */
public final class EventFeed implements Feed {
    private final AtomicInteger changesUnhandled = new AtomicInteger();
    private final Inbox inbox;
    private final Lane own;
    private final Lane shared;
    private volatile List<StreamInfo> streams = List.of();
    private @Nullable FlowControl flowControl;

    public EventFeed(Inbox inbox) {
        this.inbox = inbox;
        own = new Lane(inbox::addOwn);
        shared = new Lane(inbox::publish);
    }

    /** The run's streams, against which data is checked. */
    public void expect(List<StreamInfo> subscribed) {
        streams = List.copyOf(subscribed);
    }

    /** Whether the engine has handled every connection and disconnection, so that it knows which it is speaking to. */
    public boolean isCurrent() {
        return changesUnhandled.get() == 0;
    }

    public void onChangeHandled() {
        changesUnhandled.decrementAndGet();
    }

    /** Called from {@link Platform#start}. */
    public void pace(FlowControl source) {
        flowControl = source;
    }

    public @Nullable FlowControl flowControl() {
        return flowControl;
    }

    /** Passes on a record that is already encoded. */
    public void add(Event event) {
        lane().add(event);
    }

    /** As {@link #add}, with a position that is journaled along with it or not at all. */
    public void deliver(Event event, long position) {
        if (event.isMarketData()) {
            checked(event.stream());
        }
        lane().deliver(event, position);
    }

    /** @param offer a {@code StreamDefined} for each stream, and then {@code Connected} */
    public void connected(List<Event> offer) {
        changesUnhandled.incrementAndGet();
        lane().add(offer);
    }

    @Override
    public void connected(List<Listing> listings, Set<Feature> features) {
        final List<Event> offer = new ArrayList<>();
        for (Listing listing : listings) {
            final Set<StreamInfo.Content> contents = listing.contents().stream()
                    .map(content -> StreamInfo.Content.valueOf(content.name()))
                    .collect(Collectors.toSet());
            offer.add(new StreamInfo(
                            listing.symbol(),
                            listing.tradable(),
                            contents,
                            listing.interval().toNanos(),
                            listing.zone(),
                            listing.columns(),
                            "the platform")
                    .encode(offer.size(), Times.DAWN));
        }
        offer.add(LiveMessages.connected(
                0, 0, features.stream().mapToLong(LiveMessages::bitOf).sum(), false, Times.NEVER));
        connected(offer);
    }

    @Override
    public void disconnected(String reason) {
        final Event event = LiveMessages.disconnected(reason);
        changesUnhandled.incrementAndGet();
        add(event);
    }

    @Override
    public void failed(String reason) {
        add(LiveMessages.refused(false, reason));
    }

    @Override
    public void ended() {
        add(LiveMessages.stop(EndType.END_OF_DATA));
    }

    @Override
    public void error(String text) {
        add(LiveMessages.error("platform", text));
    }

    @Override
    public void caughtUp() {
        add(LiveMessages.bare(new CaughtUpEncoder()));
    }

    @Override
    public void checkpoint(int key, long value) {
        lane().checkpoint(key, value);
    }

    @Override
    public void account(@Nullable Holdings holdings) {
        add(LiveMessages.account(holdings));
    }

    @Override
    public void bar(
            int stream, long start, long end, double open, double high, double low, double close, double volume) {
        lane(stream, StreamInfo.Content.BARS).bar(stream, start, end, open, high, low, close, volume);
    }

    @Override
    public void quote(int stream, long time, double bid, double ask, double bidSize, double askSize) {
        lane(stream, StreamInfo.Content.QUOTES).quote(stream, time, bid, ask, bidSize, askSize);
    }

    @Override
    public void trade(int stream, long time, double price, double size, @Nullable Side aggressor) {
        lane(stream, StreamInfo.Content.TRADES).trade(stream, time, price, size, aggressor);
    }

    @Override
    public void depth(
            int stream, long time, boolean snapshot, int levels, Side[] sides, double[] prices, double[] sizes) {
        lane(stream, StreamInfo.Content.DEPTH).depth(stream, time, snapshot, levels, sides, prices, sizes);
    }

    @Override
    public void row(int stream, long time, double[] values) {
        Lane.require(values.length == checked(stream).columns().size(), "a row needs a value for each column");
        lane(stream, StreamInfo.Content.ROWS).row(stream, time, values);
    }

    @Override
    public void accepted(long order) {
        lane().accepted(order);
    }

    @Override
    public void filled(long order, CharSequence execution, long time, double quantity, double price, double fee) {
        lane().filled(order, execution, time, quantity, price, fee);
    }

    @Override
    public void corrected(
            long order,
            CharSequence execution,
            CharSequence corrects,
            long time,
            double quantity,
            double price,
            double fee) {
        lane().corrected(order, execution, corrects, time, quantity, price, fee);
    }

    @Override
    public void cancelled(long order) {
        lane().closed(order, OutcomeCode.CANCELLED);
    }

    @Override
    public void expired(long order) {
        lane().closed(order, OutcomeCode.EXPIRED);
    }

    @Override
    public void rejected(long order, RejectReason reason, String text) {
        add(LiveMessages.closed(order, OutcomeCode.REJECTED, reason, text));
    }

    @Override
    public void replaced(long order, int request, int revision, double quantity, double limitPrice, double stopPrice) {
        lane().replaced(order, request, revision, quantity, limitPrice, stopPrice);
    }

    @Override
    public void cancelRejected(long order, int request, RejectReason reason, String text) {
        add(LiveMessages.requestRejected(order, request, RequestCode.CANCEL, reason, text));
    }

    @Override
    public void replaceRejected(long order, int request, RejectReason reason, String text) {
        add(LiveMessages.requestRejected(order, request, RequestCode.REPLACE, reason, text));
    }

    @Override
    public void known(long order, int request) {
        Lane.require(request >= 0, "a request's number cannot be negative");
        add(LiveMessages.known(order, request));
    }

    @Override
    public void unknown(long order) {
        add(LiveMessages.known(order, LiveMessages.NEVER_SEEN));
    }

    private Lane lane() {
        return inbox.isEngineThread() ? own : shared;
    }

    private Lane lane(int stream, StreamInfo.Content content) {
        final StreamInfo info = checked(stream);
        if (!info.has(content)) {
            throw new IllegalArgumentException("the listing of " + info.symbol() + " does not have " + content);
        }
        return lane();
    }

    private StreamInfo checked(int stream) {
        final List<StreamInfo> known = streams;
        if (stream < 0 || stream >= known.size()) {
            throw new IllegalArgumentException("the run has not subscribed to a stream " + stream);
        }
        return known.get(stream);
    }
}

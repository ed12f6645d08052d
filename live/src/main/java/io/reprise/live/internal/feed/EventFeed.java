package io.reprise.live.internal.feed;

import io.reprise.api.EndType;
import io.reprise.api.RejectReason;
import io.reprise.api.Side;
import io.reprise.codecs.CaughtUpEncoder;
import io.reprise.codecs.OrderUncertainEncoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.RequestCode;
import io.reprise.codecs.SharingPermittedEncoder;
import io.reprise.core.BadInputException;
import io.reprise.core.RepriseException;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.live.CashChange;
import io.reprise.live.Feature;
import io.reprise.live.Feed;
import io.reprise.live.Holdings;
import io.reprise.live.InstrumentTerms;
import io.reprise.live.Listing;
import io.reprise.live.OpenOrder;
import io.reprise.live.Platform;
import io.reprise.live.internal.money.MoneyMessages;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The feed that platforms are given. The engine thread has its own encoder, so it never waits for a lock. */
public final class EventFeed implements Feed {
    private final AtomicInteger unhandledConnectionChanges = new AtomicInteger();
    private final Inbox inbox;
    private final FeedEncoder engineEncoder;
    private final FeedEncoder sharedEncoder;
    private volatile List<StreamInfo> streams = List.of();
    private @Nullable FlowControl flowControl;
    private volatile @Nullable RepriseException fault;

    public EventFeed(Inbox inbox) {
        this.inbox = inbox;
        engineEncoder = new FeedEncoder(inbox::addFromEngine);
        sharedEncoder = new FeedEncoder(inbox::publish);
    }

    public void setStreams(List<StreamInfo> subscribed) {
        streams = List.copyOf(subscribed);
    }

    /** Whether the engine has handled every connect and disconnect, and so knows which connection it sends on. */
    public boolean isCurrent() {
        return unhandledConnectionChanges.get() == 0;
    }

    public void onConnectionChangeHandled() {
        unhandledConnectionChanges.decrementAndGet();
    }

    /** Called from {@link Platform#start}. */
    public void setFlowControl(FlowControl source) {
        flowControl = source;
    }

    public @Nullable FlowControl flowControl() {
        return flowControl;
    }

    /** What the run throws once the platform has failed for this reason. */
    public RepriseException failure(String reason) {
        final RepriseException given = fault;
        return given != null ? given : new BadInputException(reason);
    }

    /** Passes on a record that is already encoded. */
    public void add(Event event) {
        encoder().add(event);
    }

    /** As {@link #add}, with a position that is journaled along with it or not at all. */
    public void deliver(Event event, long position) {
        if (event.isMarketData()) {
            subscribedStream(event.stream());
        }
        encoder().deliver(event, position);
    }

    /** @param offer a {@code StreamDefined} for each stream, and then {@code Connected} */
    public void connected(List<Event> offer) {
        unhandledConnectionChanges.incrementAndGet();
        encoder().add(offer);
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
                    .encode(offer.size(), Times.EARLIEST));
        }
        offer.add(LiveMessages.connected(
                0, 0, features.stream().mapToLong(LiveMessages::featureBit).sum(), false, Times.NEVER));
        connected(offer);
    }

    @Override
    public void disconnected(String reason) {
        final Event event = LiveMessages.disconnected(reason);
        unhandledConnectionChanges.incrementAndGet();
        add(event);
    }

    @Override
    public void failed(String reason) {
        add(LiveMessages.refused(false, reason));
    }

    @Override
    public void failedWith(RepriseException given) {
        fault = given;
        failed(String.valueOf(given.getMessage()));
    }

    @Override
    public void ended() {
        add(ControlEvents.stop(EndType.END_OF_DATA));
    }

    @Override
    public void error(String text) {
        add(LiveMessages.error("platform", text));
    }

    @Override
    public void caughtUp() {
        add(LiveMessages.withoutFields(new CaughtUpEncoder()));
    }

    @Override
    public void checkpoint(int key, long value) {
        encoder().checkpoint(key, value);
    }

    @Override
    public void account(@Nullable Holdings holdings) {
        add(LiveMessages.account(holdings));
    }

    @Override
    public void checkpoint(String key, String value) {
        add(LiveMessages.textCheckpoint(0, key, value));
    }

    @Override
    public void permitSharedAccount() {
        add(LiveMessages.withoutFields(new SharingPermittedEncoder()));
    }

    @Override
    public void openOrders(@Nullable List<OpenOrder> orders) {
        encoder().add(OpenOrdersJson.records(orders));
    }

    @Override
    public void halted(int stream, String reason) {
        subscribedStream(stream);
        add(LiveMessages.halt(stream, true, reason));
    }

    @Override
    public void resumed(int stream) {
        subscribedStream(stream);
        add(LiveMessages.halt(stream, false, ""));
    }

    @Override
    public void filledTotal(long order, BigDecimal quantity, @Nullable BigDecimal averagePrice) {
        encoder().filledTotal(order, quantity, averagePrice);
    }

    @Override
    public void balances(Map<String, BigDecimal> balances, Map<String, BigDecimal> prices) {
        add(MoneyMessages.balances(balances, prices));
    }

    @Override
    public void terms(String symbol, InstrumentTerms terms) {
        add(MoneyMessages.terms(symbol, terms));
    }

    @Override
    public void session(int stream, long open, long close) {
        subscribedStream(stream);
        add(MoneyMessages.session(stream, open, close));
    }

    @Override
    public void cashChanged(
            CharSequence name, long time, CashChange kind, BigDecimal amount, String asset, String symbol) {
        FeedEncoder.require(!name.isEmpty(), "a change of cash needs a name, or a repeat of it would be booked again");
        add(MoneyMessages.cash(FeedEncoder.hash(name), time, kind, amount, asset, symbol));
    }

    @Override
    public void split(int stream, long time, long newShares, long oldShares) {
        subscribedStream(stream);
        add(MoneyMessages.split(stream, time, newShares, oldShares));
    }

    @Override
    public void uncertain(long order) {
        add(EventWriter.encode(new OrderUncertainEncoder(), out -> out.order(order)));
    }

    @Override
    public void bar(
            int stream, long start, long end, double open, double high, double low, double close, double volume) {
        encoder(stream, StreamInfo.Content.BARS).bar(stream, start, end, open, high, low, close, volume);
    }

    @Override
    public void quote(int stream, long time, double bid, double ask, double bidSize, double askSize) {
        encoder(stream, StreamInfo.Content.QUOTES).quote(stream, time, bid, ask, bidSize, askSize);
    }

    @Override
    public void trade(int stream, long time, double price, double size, @Nullable Side aggressor) {
        encoder(stream, StreamInfo.Content.TRADES).trade(stream, time, price, size, aggressor);
    }

    @Override
    public void depth(
            int stream, long time, boolean snapshot, int levels, Side[] sides, double[] prices, double[] sizes) {
        encoder(stream, StreamInfo.Content.DEPTH).depth(stream, time, snapshot, levels, sides, prices, sizes);
    }

    @Override
    public void row(int stream, long time, double[] values) {
        FeedEncoder.require(
                values.length == subscribedStream(stream).columns().size(), "a row needs a value for each column");
        encoder(stream, StreamInfo.Content.ROWS).row(stream, time, values);
    }

    @Override
    public void accepted(long order) {
        encoder().accepted(order);
    }

    @Override
    public void filled(long order, CharSequence execution, long time, double quantity, double price, double fee) {
        encoder().filled(order, execution, time, quantity, price, fee);
    }

    @Override
    public void filled(
            long order,
            CharSequence execution,
            long time,
            BigDecimal quantity,
            BigDecimal price,
            BigDecimal fee,
            String feeAsset) {
        FeedEncoder.require(
                !execution.isEmpty(), "a fill needs a name, or a repeat of it could not be told from another fill");
        add(MoneyMessages.filled(order, FeedEncoder.hash(execution), time, quantity, price, fee, feeAsset));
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
        encoder().corrected(order, execution, corrects, time, quantity, price, fee);
    }

    @Override
    public void cancelled(long order) {
        encoder().closed(order, OutcomeCode.CANCELLED);
    }

    @Override
    public void expired(long order) {
        encoder().closed(order, OutcomeCode.EXPIRED);
    }

    @Override
    public void rejected(long order, RejectReason reason, String text) {
        add(LiveMessages.closed(order, OutcomeCode.REJECTED, reason, text));
    }

    @Override
    public void replaced(long order, int request, int revision, double quantity, double limitPrice, double stopPrice) {
        encoder().replaced(order, request, revision, quantity, limitPrice, stopPrice);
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
        FeedEncoder.require(request >= 0, "a request's number cannot be negative");
        add(LiveMessages.known(order, request));
    }

    @Override
    public void unknown(long order) {
        add(LiveMessages.known(order, LiveMessages.NEVER_SEEN));
    }

    private FeedEncoder encoder() {
        return inbox.isEngineThread() ? engineEncoder : sharedEncoder;
    }

    private FeedEncoder encoder(int stream, StreamInfo.Content content) {
        final StreamInfo info = subscribedStream(stream);
        if (!info.has(content)) {
            throw new IllegalArgumentException("the listing of " + info.symbol() + " does not have " + content);
        }
        return encoder();
    }

    private StreamInfo subscribedStream(int stream) {
        final List<StreamInfo> known = streams;
        if (stream < 0 || stream >= known.size()) {
            throw new IllegalArgumentException("the run has not subscribed to a stream " + stream);
        }
        return known.get(stream);
    }
}

package io.reprise.live.spi;

import static java.util.Objects.requireNonNull;

import io.reprise.api.EndType;
import io.reprise.api.OrderType;
import io.reprise.core.RepriseException;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventLog;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Feed;
import io.reprise.live.OrderRequest;
import io.reprise.live.Platform;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import io.reprise.live.internal.feed.EventFeed;
import io.reprise.live.internal.feed.LiveMessages;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Grants every request at once, and fills market orders at the latest price. Its data comes from a thread of its own. */
public class EchoPlatform implements Platform {
    private final ScratchRun run;
    private final List<StreamInfo> streams;
    private final BiConsumer<Feed, EventLog> market;
    private final Thread thread = new Thread(this::play, "reprise-market");

    private @Nullable EventFeed feed;
    private boolean subscribed;

    /** @param market delivers the data once the run is trading: to the feed, or already encoded. The run ends when it returns */
    public EchoPlatform(ScratchRun run, List<StreamInfo> streams, BiConsumer<Feed, EventLog> market) {
        this.run = run;
        this.streams = streams;
        this.market = market;
    }

    @Override
    public void start(RunInfo run, Feed events) {
        feed = (EventFeed) events;
        final List<Event> offer = new ArrayList<>();
        streams.forEach(stream -> offer.add(stream.encode(offer.size(), Times.EARLIEST)));
        offer.add(LiveMessages.connected(0, 0, RunHeader.ALL_FEATURES, false, Times.NEVER));
        feed.connected(offer);
    }

    @Override
    public void subscribe(List<Subscription> subscriptions) {
        subscribed = true;
        feed().caughtUp();
    }

    @Override
    public void send(OrderRequest order) {
        feed().accepted(order.id());
        if (order.type() == OrderType.MARKET) {
            final Position position = run.position(order.stream());
            final double price = position.terms().precision().price().toDouble(position.lastPrice());
            if (!Double.isNaN(price)) {
                feed().filled(order.id(), "all", order.time(), order.quantity(), price, 0);
            }
        }
    }

    @Override
    public void cancel(OrderRequest order) {
        feed().cancelled(order.id());
    }

    @Override
    public void replace(OrderRequest order) {
        feed().replaced(
                        order.id(),
                        order.request(),
                        order.request(),
                        order.quantity(),
                        order.limitPrice(),
                        order.stopPrice());
    }

    @Override
    public void inquire(OrderRequest order) {
        feed().known(order.id(), order.request());
    }

    /** The first answer after the subscription is what lets the run trade. */
    @Override
    public void requestAccount() {
        feed().account(null);
        if (subscribed && thread.getState() == Thread.State.NEW) {
            thread.setDaemon(true);
            thread.start();
        }
    }

    @Override
    public void close() {
        thread.interrupt();
    }

    private void play() {
        try {
            market.accept(feed(), feed()::add);
            feed().add(ControlEvents.stop(EndType.END_OF_DATA));
        } catch (RuntimeException e) {
            feed().failed(e instanceof RepriseException ? String.valueOf(e.getMessage()) : e.toString());
        }
    }

    private EventFeed feed() {
        return requireNonNull(feed);
    }
}

package io.reprise.live.internal.wire;

import static java.util.Objects.requireNonNull;

import io.reprise.api.EndType;
import io.reprise.api.Json;
import io.reprise.codecs.AccountRequestEncoder;
import io.reprise.codecs.AccountStateDecoder;
import io.reprise.codecs.Bool;
import io.reprise.codecs.CaughtUpDecoder;
import io.reprise.codecs.ConnectedDecoder;
import io.reprise.codecs.GoodbyeEncoder;
import io.reprise.codecs.HelloEncoder;
import io.reprise.codecs.InquiryEncoder;
import io.reprise.codecs.IntervalEndedDecoder;
import io.reprise.codecs.LastOrderRequestEncoder;
import io.reprise.codecs.OpenOrdersDecoder;
import io.reprise.codecs.OpenOrdersRequestEncoder;
import io.reprise.codecs.OrderKnownDecoder;
import io.reprise.codecs.ProgressEncoder;
import io.reprise.codecs.ReduceOnlyEncoder;
import io.reprise.codecs.RefusedDecoder;
import io.reprise.codecs.SkippedDecoder;
import io.reprise.codecs.StopDecoder;
import io.reprise.codecs.StreamDefinedDecoder;
import io.reprise.codecs.SubscribeEncoder;
import io.reprise.codecs.TimerFiredDecoder;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Feed;
import io.reprise.live.OrderRequest;
import io.reprise.live.Platform;
import io.reprise.live.RunDetails;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import io.reprise.live.internal.feed.EventFeed;
import io.reprise.live.internal.feed.FlowControl;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.internal.venue.RequestView;
import java.io.IOException;
import java.nio.channels.ByteChannel;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.NanoClock;
import org.agrona.sbe.MessageEncoderFlyweight;
import org.jspecify.annotations.Nullable;

/**
 * The socket platform, without a thread: its owner must {@link #poll} it. After the handshake, the server's messages
 * other than {@code CaughtUp} and {@code OpenOrders} are numbered from 1 for the whole run, and a new connection resumes after the last one.
 */
public final class SocketClient implements Platform, FlowControl {
    private static final int VENUE = 1;
    private static final long RECONNECT_INTERVAL = Times.SECOND / 10;
    private static final int MESSAGES_PER_ACK = 32;

    private final EventWriter writer = new EventWriter();
    private final ProgressEncoder progress = new ProgressEncoder();
    private final ReduceOnlyEncoder reduceOnly = new ReduceOnlyEncoder();
    private final List<Event> offer = new ArrayList<>();
    private final Endpoint endpoint;
    private final String name;
    private final String token;
    private final NanoClock ticks;
    private @Nullable EventFeed feed;
    private @Nullable RunInfo run;
    private boolean sharesAccount;

    // Used by the polling thread only.
    private @Nullable FramedConnection connection;
    private long received;
    private long nextAttemptAt;
    private boolean awaitsLastOrder;
    private String lastProblem = "";

    // Used by the engine thread only.
    private long acknowledged;

    // Shared. A new connection is made only after the engine has handled the loss of the last one.
    private volatile @Nullable FramedConnection established;
    private volatile long offeredVenue;
    private volatile long venue;
    private volatile boolean lockstep;
    private volatile boolean takesReduceOnly;
    private volatile boolean listsOpenOrders;
    private volatile boolean finished;

    /** @param name the server's address, for messages */
    public SocketClient(Endpoint endpoint, String name, String token, NanoClock ticks) {
        this.endpoint = endpoint;
        this.name = name;
        this.token = token;
        this.ticks = ticks;
    }

    @Override
    public void prepare(RunDetails details) {
        sharesAccount = details.sharesAccount();
    }

    @Override
    public void start(RunInfo info, Feed given) {
        if (!(given instanceof EventFeed own)) {
            throw new IllegalArgumentException("the socket platform needs the feed that Reprise gives");
        }
        feed = own;
        run = info;
        received = info.checkpoints().getOrDefault(POSITION, 0L);
        venue = info.checkpoints().getOrDefault(VENUE, 0L);
        nextAttemptAt = ticks.nanoTime();
        own.setFlowControl(this);
    }

    /** Connects, or passes on one frame, and says whether it did. */
    public boolean poll() {
        try {
            if (connection == null) {
                return connect();
            }
            final Event frame = connection.read(ticks.nanoTime());
            if (frame == null) {
                connection.flush();
            } else if (established == null) {
                onHandshake(frame);
            } else {
                onFrame(frame);
            }
            return frame != null;
        } catch (IOException e) {
            disconnect(String.valueOf(e.getMessage()));
        } catch (IllegalArgumentException | DateTimeException e) {
            disconnect("a frame is not valid");
        }
        return true;
    }

    /** Whether a goodbye is on its way, which the server answers by closing the connection. */
    public boolean isSayingGoodbye() {
        return finished && established != null;
    }

    @Override
    public void subscribe(List<Subscription> subscriptions) {
        acknowledged = -MESSAGES_PER_ACK;
        if (venue == 0) {
            venue = offeredVenue;
            feed().checkpoint(VENUE, venue);
        }
        final String symbols = Json.of(
                        subscriptions.stream().map(Subscription::symbol).toList())
                .toString();
        send(writer.begin(new SubscribeEncoder(), EventWriter.room(symbols)).symbolsJson(symbols));
    }

    @Override
    public void send(OrderRequest order) {
        if (order.reduceOnly() && takesReduceOnly) {
            send(writer.begin(reduceOnly).order(order.id()));
        }
        sendDecision(order);
    }

    @Override
    public void cancel(OrderRequest order) {
        sendDecision(order);
    }

    @Override
    public void replace(OrderRequest order) {
        sendDecision(order);
    }

    @Override
    public void inquire(OrderRequest order) {
        send(writer.begin(new InquiryEncoder()).order(order.id()));
    }

    @Override
    public void requestAccount() {
        send(writer.begin(new AccountRequestEncoder()));
    }

    @Override
    public boolean requestOpenOrders() {
        final boolean lists = listsOpenOrders;
        if (lists) {
            send(writer.begin(new OpenOrdersRequestEncoder()));
        }
        return lists;
    }

    @Override
    public void onProgress(long position, long intervalDue, long timerDue, @Nullable EndType endWanted) {
        if (lockstep || position - acknowledged >= MESSAGES_PER_ACK) {
            acknowledged = position;
            writer.begin(progress).position(position).intervalDue(intervalDue).timerDue(timerDue);
            send(endWanted == null ? progress : progress.ending(Bool.TRUE).endType(EnumCodes.END.encode(endWanted)));
        }
    }

    @Override
    public void onFinished() {
        finished = true;
        send(writer.begin(new GoodbyeEncoder()));
    }

    /** Must be called on the polling thread. */
    @Override
    public void close() {
        established = null;
        if (connection != null) {
            connection.close();
            connection = null;
        }
    }

    private boolean connect() throws IOException {
        if (finished || ticks.nanoTime() - nextAttemptAt < 0 || !feed().isCurrent()) {
            return false;
        }
        final ByteChannel channel = endpoint.next();
        if (channel == null) {
            return false;
        }
        offer.clear();
        awaitsLastOrder = false;
        final RunInfo info = requireNonNull(run);
        final EventWriter own = new EventWriter();
        final HelloEncoder hello = own.begin(new HelloEncoder(), EventWriter.room(info.id(), token));
        hello.protocol(FramedConnection.PROTOCOL | (sharesAccount ? FramedConnection.SHARES_ACCOUNT : 0))
                .venue(venue)
                .position(received)
                .backfill(info.backfill().toNanos());
        connection = new FramedConnection(channel, ticks.nanoTime());
        connection.send(own.finish(hello.run(info.id()).token(token), 0));
        return true;
    }

    private void onHandshake(Event frame) throws IOException {
        if (frame.type() == StreamDefinedDecoder.TEMPLATE_ID) {
            offer.add(StreamInfo.decode(frame).encode(offer.size(), 0));
        } else if (frame.type() == ConnectedDecoder.TEMPLATE_ID) {
            final ConnectedDecoder connected = frame.as(new ConnectedDecoder());
            offeredVenue = connected.venue();
            lockstep = connected.lockstep() == Bool.TRUE;
            takesReduceOnly = (connected.features() & FramedConnection.TAKES_REDUCE_ONLY) != 0;
            listsOpenOrders = (connected.features() & FramedConnection.LISTS_OPEN_ORDERS) != 0;
            offer.add(frame.copy());
            awaitsLastOrder = (connected.features() & FramedConnection.TAKES_SUCCESSORS) != 0;
            if (awaitsLastOrder) {
                requireNonNull(connection).send(LiveMessages.withoutFields(new LastOrderRequestEncoder()));
            } else {
                establish();
            }
        } else if (frame.type() == OrderKnownDecoder.TEMPLATE_ID && awaitsLastOrder) {
            // The run hears this before any message that it has missed, and stops if its journal lacks the order.
            awaitsLastOrder = false;
            feed().add(frame);
            establish();
        } else if (frame.type() == RefusedDecoder.TEMPLATE_ID) {
            final RefusedDecoder refused = frame.as(new RefusedDecoder());
            if (refused.retry() == Bool.TRUE) {
                throw new IOException(refused.text());
            }
            finished = true;
            feed().failed("the server at " + name + " refuses this run: " + refused.text());
            close();
        } else {
            throw new IOException("the handshake is not valid");
        }
    }

    private void establish() {
        lastProblem = "";
        established = connection;
        feed().connected(offer);
    }

    private void onFrame(Event frame) throws IOException {
        if (frame.type() == CaughtUpDecoder.TEMPLATE_ID || frame.type() == OpenOrdersDecoder.TEMPLATE_ID) {
            feed().add(frame);
        } else if (frame.type() == AccountStateDecoder.TEMPLATE_ID && frame.time() == Times.NEVER) {
            feed().add(LiveMessages.account(LiveMessages.holdingsOf(frame)));
        } else if (frame.type() == SkippedDecoder.TEMPLATE_ID) {
            received++;
        } else if (isNumbered(frame)) {
            feed().deliver(frame, received + 1);
            received++;
        } else {
            throw new IOException("a frame of type " + frame.type() + " is out of place");
        }
    }

    private static boolean isNumbered(Event frame) {
        return switch (frame.type()) {
            case IntervalEndedDecoder.TEMPLATE_ID,
                    TimerFiredDecoder.TEMPLATE_ID,
                    StopDecoder.TEMPLATE_ID,
                    OrderKnownDecoder.TEMPLATE_ID,
                    AccountStateDecoder.TEMPLATE_ID -> true;
            default -> frame.isMarketData() || frame.isReport();
        };
    }

    private void disconnect(String problem) {
        close();
        nextAttemptAt = ticks.nanoTime() + RECONNECT_INTERVAL;
        if (!finished && !problem.equals(lastProblem)) {
            lastProblem = problem;
            feed().disconnected("no connection to " + name + ": " + problem);
        }
    }

    private void sendDecision(OrderRequest order) {
        send(((RequestView) order).decision());
    }

    private void send(MessageEncoderFlyweight message) {
        send(writer.finish(message, 0));
    }

    private void send(Event event) {
        final FramedConnection current = established;
        if (current != null) {
            current.send(event);
        }
    }

    private EventFeed feed() {
        return requireNonNull(feed);
    }
}

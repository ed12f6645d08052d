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
import io.reprise.codecs.OrderKnownDecoder;
import io.reprise.codecs.ProgressEncoder;
import io.reprise.codecs.RefusedDecoder;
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
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import io.reprise.live.internal.engine.RequestView;
import io.reprise.live.internal.feed.EventFeed;
import io.reprise.live.internal.feed.FlowControl;
import io.reprise.live.internal.feed.LiveMessages;
import java.io.IOException;
import java.nio.channels.ByteChannel;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.NanoClock;
import org.agrona.sbe.MessageEncoderFlyweight;
import org.jspecify.annotations.Nullable;

/**
 * The socket platform, without a thread: something must {@link #poll} it. After the handshake the server's messages are
 * numbered from 1 for the whole run, but for {@code CaughtUp}, and a new connection resumes after the last that came.
 */
public final class SocketClient implements Platform, FlowControl {
    private static final int VENUE = 1;
    private static final long BETWEEN_ATTEMPTS = Times.SECOND / 10;
    private static final int BETWEEN_ACKNOWLEDGEMENTS = 32;

    private final EventWriter writer = new EventWriter();
    private final ProgressEncoder progress = new ProgressEncoder();
    private final List<Event> offer = new ArrayList<>();
    private final Endpoint endpoint;
    private final String name;
    private final String token;
    private final NanoClock ticks;
    private @Nullable EventFeed feed;
    private @Nullable RunInfo run;

    // The polling thread's.
    private @Nullable FramedConnection wire;
    private long received;
    private long attemptAt;
    private String lastProblem = "";

    // The engine thread's.
    private long acknowledged;

    // Shared. There is a new connection only once the engine has heard that the last was lost.
    private volatile @Nullable FramedConnection greeted;
    private volatile long offeredVenue;
    private volatile long venue;
    private volatile boolean lockstep;
    private volatile boolean finished;

    /** @param name the server's address, for messages */
    public SocketClient(Endpoint endpoint, String name, String token, NanoClock ticks) {
        this.endpoint = endpoint;
        this.name = name;
        this.token = token;
        this.ticks = ticks;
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
        attemptAt = ticks.nanoTime();
        own.pace(this);
    }

    /** Connects, or passes on one frame, and says whether it did. */
    public boolean poll() {
        try {
            if (wire == null) {
                return dial();
            }
            final Event frame = wire.read(ticks.nanoTime());
            if (frame == null) {
                wire.flush();
            } else if (greeted == null) {
                onGreeting(frame);
            } else {
                onFrame(frame);
            }
            return frame != null;
        } catch (IOException e) {
            drop(String.valueOf(e.getMessage()));
        } catch (IllegalArgumentException | DateTimeException e) {
            drop("a frame is not valid");
        }
        return true;
    }

    /** Whether a goodbye is on its way, which the server answers by closing the connection. */
    public boolean isSayingGoodbye() {
        return finished && greeted != null;
    }

    @Override
    public void subscribe(List<Subscription> subscriptions) {
        acknowledged = -BETWEEN_ACKNOWLEDGEMENTS;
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
        send(((RequestView) order).decision());
    }

    @Override
    public void cancel(OrderRequest order) {
        send(order);
    }

    @Override
    public void replace(OrderRequest order) {
        send(order);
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
    public void onProgress(long position, long intervalDue, long timerDue, @Nullable EndType endWanted) {
        if (lockstep || position - acknowledged >= BETWEEN_ACKNOWLEDGEMENTS) {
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

    /** For the thread that polls. */
    @Override
    public void close() {
        greeted = null;
        if (wire != null) {
            wire.close();
            wire = null;
        }
    }

    private boolean dial() throws IOException {
        if (finished || ticks.nanoTime() - attemptAt < 0 || !feed().isCurrent()) {
            return false;
        }
        final ByteChannel channel = endpoint.next();
        if (channel == null) {
            return false;
        }
        offer.clear();
        final RunInfo info = requireNonNull(run);
        final EventWriter own = new EventWriter();
        final HelloEncoder hello = own.begin(new HelloEncoder(), EventWriter.room(info.id(), token));
        hello.protocol(FramedConnection.PROTOCOL)
                .venue(venue)
                .position(received)
                .backfill(info.backfill().toNanos());
        wire = new FramedConnection(channel, ticks.nanoTime());
        wire.send(own.finish(hello.run(info.id()).token(token), 0));
        return true;
    }

    private void onGreeting(Event frame) throws IOException {
        if (frame.type() == StreamDefinedDecoder.TEMPLATE_ID) {
            offer.add(StreamInfo.decode(frame).encode(offer.size(), 0));
        } else if (frame.type() == ConnectedDecoder.TEMPLATE_ID) {
            final ConnectedDecoder connected = frame.as(new ConnectedDecoder());
            offeredVenue = connected.venue();
            lockstep = connected.lockstep() == Bool.TRUE;
            lastProblem = "";
            greeted = wire;
            offer.add(frame);
            feed().connected(offer);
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

    private void onFrame(Event frame) throws IOException {
        if (frame.type() == CaughtUpDecoder.TEMPLATE_ID) {
            feed().add(frame);
        } else if (frame.type() == AccountStateDecoder.TEMPLATE_ID && frame.time() == Times.NEVER) {
            feed().add(LiveMessages.account(LiveMessages.holdingsOf(frame)));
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

    private void drop(String problem) {
        close();
        attemptAt = ticks.nanoTime() + BETWEEN_ATTEMPTS;
        if (!finished && !problem.equals(lastProblem)) {
            lastProblem = problem;
            feed().disconnected("no connection to " + name + ": " + problem);
        }
    }

    private void send(MessageEncoderFlyweight message) {
        send(writer.finish(message, 0));
    }

    private void send(Event event) {
        final FramedConnection current = greeted;
        if (current != null) {
            current.send(event);
        }
    }

    private EventFeed feed() {
        return requireNonNull(feed);
    }
}

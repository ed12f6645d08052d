package io.reprise.live.internal.server;

import io.reprise.api.EndType;
import io.reprise.codecs.AccountRequestDecoder;
import io.reprise.codecs.AmbiguousBarDecoder;
import io.reprise.codecs.Bool;
import io.reprise.codecs.CancelOrderDecoder;
import io.reprise.codecs.GoodbyeDecoder;
import io.reprise.codecs.InquiryDecoder;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.NewOrderEncoder;
import io.reprise.codecs.ProgressDecoder;
import io.reprise.codecs.ReduceOnlyDecoder;
import io.reprise.codecs.ReplaceOrderDecoder;
import io.reprise.codecs.SkippedEncoder;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.ControlEvents;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Holdings;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.spi.ServerSettings;
import io.reprise.simulator.spi.CostModels;
import io.reprise.simulator.spi.SimulationLoop;
import java.io.IOException;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * One client run at the server, over any number of connections. It stands in for the engine in the {@link
 * SimulationLoop}. In lockstep each input waits until the client has handled it and sent what it decided, which gives a
 * backtest's order of events.
 */
final class ClientSession implements SimulationLoop.Engine, AutoCloseable {
    /** How far ahead of its client a server may be, when the client alone sets the pace. */
    private static final int WINDOW = 128;

    private final ProgressDecoder progress = new ProgressDecoder();
    private final NewOrderDecoder newOrderIn = new NewOrderDecoder();
    private final NewOrderEncoder newOrderOut = new NewOrderEncoder();

    /** In lockstep, a copy of what is due on the client's clock. */
    private final EngineClock clock = new EngineClock();

    final String run;
    private final EventQueue outgoing = new EventQueue(256);
    private final Event skipped = LiveMessages.withoutFields(new SkippedEncoder());
    private final ServerSettings settings;
    private final ServerAccount account;
    final Broker broker;
    final MessageStore messages;
    private final SimulationLoop loop;
    private final BooleanSupplier waitForClient;

    private List<String> symbols = List.of();
    private int[] toClient = {};
    private int[] toServer = {};
    private long acknowledged = -1;
    private boolean finished;
    private long finishedAt;

    /** Until the run has all that was played before it came; meanwhile it gets the data from here alone. */
    private @Nullable History history;

    /** @param waitForClient serves the connection for a moment; false if the server is stopping */
    ClientSession(
            String run,
            List<String> symbols,
            ServerSettings settings,
            Holdings opening,
            long now,
            ServerAccount account,
            BooleanSupplier waitForClient) {
        this.run = run;
        this.settings = settings;
        clock.now(now);
        this.account = account;
        this.waitForClient = waitForClient;
        subscribe(symbols);
        loop = new SimulationLoop(this, clock, settings.config(), CostModels.CONFIGURED);
        broker = new Broker(settings, opening, account, loop);
        messages = new MessageStore(settings.folder());
    }

    boolean isSubscribedTo(List<String> wanted) {
        return symbols.equals(wanted);
    }

    /** A run that takes over another has that one's id, and so its session. It may want other streams, and follow a goodbye. */
    void subscribe(List<String> wanted) {
        final List<String> offered =
                settings.data().streams().stream().map(StreamInfo::symbol).toList();
        symbols = wanted;
        toClient = offered.stream().mapToInt(wanted::indexOf).toArray();
        toServer = wanted.stream().mapToInt(offered::indexOf).toArray();
        finished = false;
    }

    /** The next message to send, or null. They are stored with the server's ids of streams, and sent with the client's. */
    @Nullable
    Event nextMessage() {
        final Event message = messages.next();
        // An ambiguous bar begins with its stream, as market data does.
        if (message == null || !(message.isMarketData() || message.type() == AmbiguousBarDecoder.TEMPLATE_ID)) {
            return message;
        }
        final int stream = toClient[message.stream()];
        if (stream < 0) {
            return skipped;
        }
        outgoing.add(message);
        return outgoing.remove().stream(stream);
    }

    /** Whether the client has said goodbye. */
    boolean isFinished() {
        return finished;
    }

    long messagesSinceFinish() {
        return messages.count() - finishedAt;
    }

    /** Whether the client has reconciled for the first time. No data is played for its sake before that. */
    private boolean hasBegun() {
        return acknowledged >= 0;
    }

    boolean isReady() {
        return hasBegun() && (!settings.isFlatOut() || (!finished && messages.count() - acknowledged < WINDOW));
    }

    void beginHistory(@Nullable History past) {
        history = past;
    }

    boolean isReadingHistory() {
        return history != null;
    }

    void onData(Event data, long time) {
        if (history == null) {
            loop.accept(data, time);
        }
    }

    /**
     * Follows each step of the server, and says whether it had anything to do.
     *
     * @param served whether any client has sent something
     * @param played whether an instant was played
     * @param ended whether there is no more data
     */
    boolean step(boolean served, boolean played, boolean ended) {
        if (history != null) {
            if (history.readSome(this::onHistory)) {
                history.close();
                history = null;
            }
            return true;
        }
        final long before = messages.count();
        if (ended && hasBegun() && loop.outcome() == null) {
            loop.accept(ControlEvents.stop(EndType.END_OF_DATA), clock.now());
        }
        if (played || (served && hasBegun()) || loop.outcome() != null) {
            loop.completeInstant();
        }
        return messages.count() != before;
    }

    /** A record from before the run began. */
    void onHistory(Event data) {
        clock.now(Math.max(clock.now(), data.time()));
        loop.onHistory(data);
        broker.book(data);
        publishData(data);
    }

    /** @throws IOException if a client should not have sent it */
    void onFrame(Event frame) throws IOException {
        switch (frame.type()) {
            case NewOrderDecoder.TEMPLATE_ID -> {
                final int stream = frame.as(newOrderIn).stream();
                if (stream < 0 || stream >= toServer.length) {
                    throw new IOException("an order is for a stream that was not subscribed to");
                }
                newOrderOut.wrap(frame.buffer(), frame.offset() + Event.HEADER_LENGTH).stream(toServer[stream]);
                onRequest(frame);
            }
            case ReduceOnlyDecoder.TEMPLATE_ID -> broker.markReduceOnly(frame);
            case CancelOrderDecoder.TEMPLATE_ID, ReplaceOrderDecoder.TEMPLATE_ID -> onRequest(frame);
            case InquiryDecoder.TEMPLATE_ID -> {
                final long order = frame.as(new InquiryDecoder()).order();
                messages.append(LiveMessages.known(order, broker.latestRequest(order)));
            }
            case AccountRequestDecoder.TEMPLATE_ID -> messages.append(LiveMessages.account(account.holdings()));
            case ProgressDecoder.TEMPLATE_ID -> onProgress(frame.as(progress));
            case GoodbyeDecoder.TEMPLATE_ID -> finish();
            default -> throw new IOException("a frame of type " + frame.type() + " is out of place");
        }
    }

    @Override
    public void input(Event event, long time) {
        final long now = Math.max(clock.now(), time);
        clock.now(now);
        account.at(messages.count() + 1, now);
        broker.book(event.time(now));
        if (event.isMarketData()) {
            publishData(event);
        } else {
            messages.append(event);
        }
        awaitClient();
    }

    @Override
    public void close() {
        CloseHelper.closeAll(messages, history);
    }

    private void onRequest(Event request) {
        final Event refusal = broker.submit(request.time(clock.now()));
        if (refusal != null) {
            messages.append(refusal.time(clock.now()));
        }
    }

    private void onProgress(ProgressDecoder in) throws IOException {
        if (in.position() < 0 || in.position() > messages.count()) {
            throw new IOException("the client claims a message that has not been sent");
        }
        acknowledged = in.position();
        if (settings.lockstep()) {
            clock.intervalDue(in.intervalDue());
            clock.timerDue(in.timerDue());
            clock.endRequested(in.ending() == Bool.TRUE ? EnumCodes.END.decode(in.endType()) : null);
        }
    }

    private void publishData(Event data) {
        if (toClient[data.stream()] >= 0) {
            messages.append(data);
        }
    }

    private void awaitClient() {
        while (settings.lockstep() && !finished && acknowledged < messages.count()) {
            if (!waitForClient.getAsBoolean()) {
                finish();
            }
        }
    }

    private void finish() {
        finished = true;
        finishedAt = messages.count();
        clock.intervalDue(Times.NEVER);
        clock.timerDue(Times.NEVER);
    }
}

package io.reprise.live.internal.server;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.codecs.AccountRequestDecoder;
import io.reprise.codecs.CaughtUpEncoder;
import io.reprise.codecs.GoodbyeDecoder;
import io.reprise.codecs.LastOrderRequestDecoder;
import io.reprise.codecs.OpenOrdersRequestDecoder;
import io.reprise.codecs.SubscribeDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.internal.feed.OpenOrdersJson;
import io.reprise.live.internal.wire.FramedConnection;
import io.reprise.live.spi.ServerSettings;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One connection whose hello the server has accepted. Its run joins the account when it first subscribes, so one that only
 * looks disturbs nothing.
 */
final class ClientConnection {
    private static final int MAX_UNSENT = 64 << 10;
    private static final long FEATURES = RunHeader.ALL_FEATURES
            | FramedConnection.TAKES_REDUCE_ONLY
            | FramedConnection.TAKES_SUCCESSORS
            | FramedConnection.LISTS_OPEN_ORDERS;

    final FramedConnection wire;
    final Hello hello;
    private final ServerSettings settings;
    private final ServerAccount account;
    private final Playback playback;

    /** Null until it has subscribed. */
    private @Nullable ClientSession session;

    /** Whether it has sent {@code LastOrderRequest}, and so is known to take {@code Skipped}. */
    private boolean takesSkipped;

    private boolean caughtUp;
    private boolean wantsOpenOrders;

    /**
     * What a client says of its run.
     *
     * @param position the number of the last message that it has
     */
    record Hello(String run, boolean shares, long position, long backfill) {}

    ClientConnection(
            FramedConnection wire, Hello hello, ServerSettings settings, ServerAccount account, Playback playback) {
        this.wire = wire;
        this.hello = hello;
        this.settings = settings;
        this.account = account;
        this.playback = playback;
    }

    void sendOffer() {
        final List<StreamInfo> streams = settings.data().streams();
        for (int stream = 0; stream < streams.size(); stream++) {
            wire.write(streams.get(stream).encode(stream, 0));
        }
        wire.send(LiveMessages.connected(
                FramedConnection.PROTOCOL,
                settings.id(),
                FEATURES,
                settings.lockstep(),
                playback.opening(hello.backfill)));
    }

    /** @throws IOException if a client should not have sent it */
    void onFrame(Event frame) throws IOException {
        if (session == null) {
            onFrameBeforeSubscription(frame);
        } else if (frame.type() == OpenOrdersRequestDecoder.TEMPLATE_ID) {
            wantsOpenOrders = true;
        } else {
            session.onFrame(frame);
            if (frame.type() == GoodbyeDecoder.TEMPLATE_ID) {
                account.onFinished(session);
            }
        }
    }

    /** Sends what the socket will take, and never waits for it. */
    void send() {
        final ClientSession current = session;
        if (wire.flush() >= MAX_UNSENT || current == null) {
            return;
        }
        for (int bytes = 0; bytes < MAX_UNSENT; ) {
            final Event message = current.nextMessage();
            if (message == null) {
                onAllSent(current);
                break;
            }
            wire.write(message);
            bytes += message.length();
        }
        wire.flush();
    }

    /** A list of orders that is made now agrees with the reports before it, so it needs no number and is not stored. */
    private void onAllSent(ClientSession current) {
        if (!caughtUp && !current.isReadingHistory()) {
            caughtUp = true;
            wire.write(LiveMessages.withoutFields(new CaughtUpEncoder()));
        }
        if (wantsOpenOrders) {
            wantsOpenOrders = false;
            OpenOrdersJson.records(account.openOrders(true)).forEach(wire::write);
        }
    }

    private void onFrameBeforeSubscription(Event frame) throws IOException {
        final ClientSession known = account.find(hello.run);
        switch (frame.type()) {
            // This answer precedes the numbered messages, and its time of NEVER tells the client not to count it.
            case AccountRequestDecoder.TEMPLATE_ID ->
                wire.send(LiveMessages.account(account.holdings()).time(Times.NEVER));
            case OpenOrdersRequestDecoder.TEMPLATE_ID ->
                OpenOrdersJson.records(account.openOrders(hello.shares || known != null))
                        .forEach(wire::send);
            case LastOrderRequestDecoder.TEMPLATE_ID -> {
                takesSkipped = true;
                wire.send(LiveMessages.known(known == null ? 0 : known.broker.lastOrder(), 0));
            }
            case SubscribeDecoder.TEMPLATE_ID -> {
                session = subscribe(known, symbolsOf(frame));
                session.messages.resumeAfter(hello.position);
            }
            default -> throw new IOException("a frame of type " + frame.type() + " came before the subscription");
        }
    }

    private ClientSession subscribe(@Nullable ClientSession known, List<String> symbols) throws IOException {
        if (known == null) {
            final ClientSession opened = account.open(hello.run, hello.shares, symbols, playback.opening(0));
            opened.beginHistory(playback.history(hello.backfill, opened::onHistory));
            return opened;
        }
        if (!takesSkipped && !known.isSubscribedTo(symbols)) {
            throw new IOException("its subscription has changed");
        }
        known.subscribe(symbols);
        return known;
    }

    private List<String> symbolsOf(Event subscribe) throws IOException {
        try {
            final List<String> symbols =
                    Json.parse(subscribe.as(new SubscribeDecoder()).symbolsJson()).elements().stream()
                            .map(Json::asText)
                            .toList();
            final long offered = settings.data().streams().stream()
                    .map(StreamInfo::symbol)
                    .filter(Set.copyOf(symbols)::contains)
                    .count();
            if (offered != symbols.size()) {
                throw new IOException("it subscribed to a symbol twice, or to one that is not offered");
            }
            return symbols;
        } catch (JsonException e) {
            throw new IOException("its subscription is not valid", e);
        }
    }
}

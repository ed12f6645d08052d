package io.reprise.live.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.codecs.AccountRequestDecoder;
import io.reprise.codecs.CaughtUpEncoder;
import io.reprise.codecs.GoodbyeDecoder;
import io.reprise.codecs.HelloDecoder;
import io.reprise.codecs.LastOrderRequestDecoder;
import io.reprise.codecs.ReduceOnlyDecoder;
import io.reprise.codecs.SubscribeDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Holdings;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.internal.wire.Endpoint;
import io.reprise.live.internal.wire.FramedConnection;
import io.reprise.live.spi.ServerSettings;
import java.io.IOException;
import java.nio.channels.ByteChannel;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.agrona.CloseHelper;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/**
 * The strategy server, driven a step at a time by one thread. A run becomes the account's when it first subscribes, so
 * one that only looks, or is refused, disturbs nothing.
 */
public final class SocketServer implements AutoCloseable {
    private static final int MAX_UNIDENTIFIED = 8;
    private static final int MAX_RUN_ID_LENGTH = 64;
    private static final int FRAMES_PER_STEP = 256;
    private static final int MAX_UNSENT = 64 << 10;

    /** Connections that have yet to send their hello, oldest first. */
    private final List<FramedConnection> unidentified = new ArrayList<>();

    private final ServerSettings settings;
    private final Endpoint endpoint;
    private final NanoClock ticks;
    private final Playback playback;
    private final FillsFile fills;
    private @Nullable ClientConnection connected;
    private @Nullable ClientSession session;
    private Runnable onRequest = () -> {};
    private volatile boolean stopping;

    private static final class ClientConnection {
        private final FramedConnection wire;
        private final String run;
        private final long position;
        private final long backfill;
        /** Whether it has sent {@code LastOrderRequest}, and so is known to take {@code Skipped}. */
        private boolean takesSkipped;

        private boolean subscribed;
        private boolean caughtUp;

        ClientConnection(FramedConnection wire, HelloDecoder hello) {
            this.wire = wire;
            position = hello.position();
            backfill = hello.backfill();
            run = hello.run();
        }
    }

    public SocketServer(ServerSettings settings, Endpoint endpoint, NanoClock ticks) {
        this.settings = settings;
        this.endpoint = endpoint;
        this.ticks = ticks;
        playback = new Playback(settings);
        fills = new FillsFile(settings.folder());
    }

    public void onRequest(Runnable listener) {
        onRequest = listener;
    }

    /** Says whether there was anything to do. In lockstep it waits, by way of its endpoint, for the client. */
    public boolean step() {
        final boolean served = serve();
        final ClientSession current = session;
        if (current == null) {
            return served;
        }
        final long before = current.messages.count();
        final boolean played = current.isReady() && playback.play(current.loop, ticks.nanoTime());
        if (played || (served && current.hasBegun()) || current.loop.outcome() != null) {
            current.loop.completeInstant();
        }
        send();
        return served || played || current.messages.count() != before;
    }

    /** Whether the client has finished and either the data has ended or, as in lockstep, no other run may follow. */
    public boolean isOver() {
        return stopping || (session != null && session.isFinished() && (playback.hasEnded() || settings.lockstep()));
    }

    /** From any thread. */
    public void stop() {
        stopping = true;
    }

    public Holdings holdings() {
        return session == null ? settings.openingAccount() : session.broker.holdings();
    }

    @Override
    public void close() {
        unidentified.forEach(FramedConnection::close);
        CloseHelper.closeAll(connected == null ? null : connected.wire, session, playback, fills);
    }

    private boolean serve() {
        final boolean read = readClient();
        final boolean accepted = acceptConnection();
        send();
        return read || accepted;
    }

    private boolean waitForClient() {
        if (!serve()) {
            endpoint.await();
        }
        return !stopping;
    }

    private boolean acceptConnection() {
        try {
            final ByteChannel channel = endpoint.next();
            if (channel != null) {
                unidentified.add(new FramedConnection(channel, ticks.nanoTime()));
            }
        } catch (IOException e) {
            settings.log().accept("a connection could not be accepted: " + e.getMessage());
        }
        if (unidentified.size() > MAX_UNIDENTIFIED) {
            unidentified.remove(0).close();
        }
        for (int i = 0; i < unidentified.size(); i++) {
            final FramedConnection wire = unidentified.get(i);
            try {
                final Event frame = wire.read(ticks.nanoTime());
                if (frame == null) {
                    continue;
                }
                onHello(wire, frame);
            } catch (IOException e) {
                settings.log().accept("closed a connection before its handshake: " + e.getMessage());
                wire.close();
            }
            unidentified.remove(i);
            return true;
        }
        return false;
    }

    private void onHello(FramedConnection wire, Event frame) throws IOException {
        if (frame.type() != HelloDecoder.TEMPLATE_ID) {
            throw new IOException("it did not begin with a hello");
        }
        final HelloDecoder hello = frame.as(new HelloDecoder());
        if (hello.protocol() != FramedConnection.PROTOCOL) {
            refuse(
                    wire,
                    false,
                    "it speaks protocol " + hello.protocol() + ", and the server " + FramedConnection.PROTOCOL
                            + "; use one release for both");
            return;
        }
        final ClientConnection candidate = new ClientConnection(wire, hello);
        if (candidate.position < 0
                || candidate.backfill < 0
                || !candidate.run.matches("\\w{1," + MAX_RUN_ID_LENGTH + "}")) {
            throw new IOException("its hello is not valid");
        }
        final String reason = reasonToRefuse(candidate, hello.venue(), hello.token());
        if (reason != null) {
            refuse(wire, false, reason);
        } else if (connected != null && !connected.run.equals(candidate.run)) {
            refuse(wire, true, "the server has another client");
        } else {
            admit(candidate);
        }
    }

    private @Nullable String reasonToRefuse(ClientConnection candidate, long venue, String token) {
        if (!settings.token().isEmpty()
                && !MessageDigest.isEqual(
                        token.getBytes(UTF_8), settings.token().getBytes(UTF_8))) {
            return "its token is wrong; set REPRISE_TOKEN as it is set for the server";
        }
        if (venue != 0 && venue != settings.id()) {
            return "it began with another server, or one that has since been restarted; begin a new run";
        }
        if (session != null && session.run.equals(candidate.run)) {
            return candidate.position > session.messages.count()
                    ? "it has messages that were never sent; begin a new run"
                    : null;
        }
        if (candidate.position > 0) {
            return "another run has since taken over the account; begin a new run";
        }
        return session != null && settings.lockstep()
                ? "in lockstep a server has only one run; start another server"
                : null;
    }

    /** An earlier connection of the same run is closed first, so nothing can still arrive by it. */
    private void admit(ClientConnection candidate) {
        disconnect("it has connected again");
        connected = candidate;
        final List<StreamInfo> streams = settings.data().streams();
        for (int stream = 0; stream < streams.size(); stream++) {
            candidate.wire.write(streams.get(stream).encode(stream, 0));
        }
        candidate.wire.send(LiveMessages.connected(
                FramedConnection.PROTOCOL,
                settings.id(),
                RunHeader.ALL_FEATURES | FramedConnection.TAKES_REDUCE_ONLY | FramedConnection.TAKES_SUCCESSORS,
                settings.lockstep(),
                playback.opening(candidate.backfill)));
        settings.log().accept("run " + candidate.run + " connected");
    }

    private void refuse(FramedConnection wire, boolean retry, String why) {
        if (!retry) {
            settings.log().accept("refused a client: " + why);
        }
        wire.send(LiveMessages.refused(retry, why));
        wire.close();
    }

    private boolean readClient() {
        int frames = 0;
        try {
            for (; connected != null && frames < FRAMES_PER_STEP; frames++) {
                final Event frame = connected.wire.read(ticks.nanoTime());
                if (frame == null) {
                    break;
                }
                onFrame(connected, frame);
            }
        } catch (IOException e) {
            disconnect(String.valueOf(e.getMessage()));
        }
        return frames > 0;
    }

    private void onFrame(ClientConnection client, Event frame) throws IOException {
        if (client.subscribed) {
            if (frame.isDecision() && frame.type() != ReduceOnlyDecoder.TEMPLATE_ID) {
                onRequest.run();
            }
            final boolean goodbye = frame.type() == GoodbyeDecoder.TEMPLATE_ID;
            requireNonNull(session).onFrame(frame);
            if (goodbye) {
                disconnect("it has finished");
            }
        } else if (frame.type() == AccountRequestDecoder.TEMPLATE_ID) {
            // This answer precedes the numbered messages, and its time of NEVER tells the client not to count it.
            client.wire.send(LiveMessages.account(holdings()).time(Times.NEVER));
        } else if (frame.type() == LastOrderRequestDecoder.TEMPLATE_ID) {
            client.takesSkipped = true;
            final long last = session != null && session.run.equals(client.run) ? session.broker.lastOrder() : 0;
            client.wire.send(LiveMessages.known(last, 0));
        } else if (frame.type() == SubscribeDecoder.TEMPLATE_ID) {
            subscribe(client, symbolsOf(frame));
        } else {
            throw new IOException("a frame of type " + frame.type() + " came before the subscription");
        }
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

    private void subscribe(ClientConnection client, List<String> symbols) throws IOException {
        if (session == null || !session.run.equals(client.run)) {
            final ClientSession next = new ClientSession(
                    client.run, symbols, settings, holdings(), playback.opening(0), fills, this::waitForClient);
            if (session != null) {
                settings.log()
                        .accept("run " + client.run + " takes over the account, which cancels the "
                                + session.broker.activeOrders() + " working orders of run " + session.run);
                session.close();
            }
            session = next;
            playback.history(client.backfill, next::onHistory);
        } else if (client.takesSkipped || session.isSubscribedTo(symbols)) {
            session.subscribe(symbols);
        } else {
            throw new IOException("its subscription has changed");
        }
        session.messages.resumeAfter(client.position);
        client.subscribed = true;
    }

    private void send() {
        final ClientConnection client = connected;
        if (client == null || client.wire.flush() >= MAX_UNSENT || !client.subscribed) {
            return;
        }
        final ClientSession current = requireNonNull(session);
        for (int bytes = 0; bytes < MAX_UNSENT; ) {
            final Event message = current.nextMessage();
            if (message == null) {
                if (!client.caughtUp) {
                    client.caughtUp = true;
                    client.wire.write(LiveMessages.withoutFields(new CaughtUpEncoder()));
                }
                break;
            }
            client.wire.write(message);
            bytes += message.length();
        }
        client.wire.flush();
    }

    private void disconnect(String why) {
        if (connected != null) {
            settings.log().accept("run " + connected.run + " left: " + why);
            connected.wire.close();
            connected = null;
        }
    }
}

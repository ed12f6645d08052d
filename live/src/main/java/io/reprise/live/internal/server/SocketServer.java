package io.reprise.live.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.codecs.AccountRequestDecoder;
import io.reprise.codecs.CaughtUpEncoder;
import io.reprise.codecs.GoodbyeDecoder;
import io.reprise.codecs.HelloDecoder;
import io.reprise.codecs.SubscribeDecoder;
import io.reprise.core.spi.engine.EngineClock;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.live.Holdings;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.internal.wire.Endpoint;
import io.reprise.live.internal.wire.FramedConnection;
import io.reprise.live.spi.ServerSettings;
import io.reprise.simulator.spi.CostModels;
import io.reprise.simulator.spi.SimulationLoop;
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
    private static final int MAX_STRANGERS = 8;
    private static final int MAX_RUN_ID_LENGTH = 64;
    private static final int FRAMES_PER_STEP = 256;
    private static final int MAX_UNSENT = 64 << 10;

    /** Connections that have yet to say hello, oldest first. */
    private final List<FramedConnection> strangers = new ArrayList<>();

    private final ServerSettings setup;
    private final Endpoint endpoint;
    private final NanoClock ticks;
    private final Playback playback;
    private final FillsFile fills;
    private @Nullable Guest guest;
    private @Nullable ClientSession session;
    private Runnable onRequest = () -> {};
    private volatile boolean stopping;

    /** The one client. */
    private static final class Guest {
        private final FramedConnection wire;
        private final String run;
        private final long position;
        private final long backfill;
        private boolean subscribed;
        private boolean caughtUp;

        Guest(FramedConnection wire, HelloDecoder hello) {
            this.wire = wire;
            position = hello.position();
            backfill = hello.backfill();
            run = hello.run();
        }
    }

    public SocketServer(ServerSettings setup, Endpoint endpoint, NanoClock ticks) {
        this.setup = setup;
        this.endpoint = endpoint;
        this.ticks = ticks;
        // Refuses a configuration that the venue cannot use, before any client comes.
        setup.data()
                .streams()
                .forEach(new SimulationLoop(
                        (event, time) -> {}, new EngineClock(), setup.config(), CostModels.CONFIGURED)::define);
        playback = new Playback(setup);
        fills = new FillsFile(setup.folder());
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
        final long before = current.backlog().count();
        final boolean played = current.isReady() && playback.play(current.loop(), ticks.nanoTime());
        if (played || (served && current.hasBegun()) || current.loop().outcome() != null) {
            current.loop().completeInstant();
        }
        send();
        return served || played || current.backlog().count() != before;
    }

    /** Whether the data has ended and the client has heard so. Nobody can follow a client in lockstep. */
    public boolean isOver() {
        return stopping || (session != null && session.isFinished() && (playback.hasEnded() || setup.lockstep()));
    }

    /** From any thread. */
    public void stop() {
        stopping = true;
    }

    public Holdings holdings() {
        return session == null ? setup.openingAccount() : session.broker().holdings();
    }

    @Override
    public void close() {
        strangers.forEach(FramedConnection::close);
        CloseHelper.closeAll(guest == null ? null : guest.wire, session, playback, fills);
    }

    private boolean serve() {
        final boolean heard = hear();
        final boolean greeted = admit();
        send();
        return heard || greeted;
    }

    private boolean waitForClient() {
        if (!serve()) {
            endpoint.await();
        }
        return !stopping;
    }

    private boolean admit() {
        try {
            final ByteChannel channel = endpoint.next();
            if (channel != null) {
                strangers.add(new FramedConnection(channel, ticks.nanoTime()));
            }
        } catch (IOException e) {
            setup.log().accept("a connection could not be accepted: " + e.getMessage());
        }
        if (strangers.size() > MAX_STRANGERS) {
            strangers.remove(0).close();
        }
        for (int i = 0; i < strangers.size(); i++) {
            final FramedConnection wire = strangers.get(i);
            try {
                final Event frame = wire.read(ticks.nanoTime());
                if (frame == null) {
                    continue;
                }
                greet(wire, frame);
            } catch (IOException e) {
                setup.log().accept("closed a connection before its handshake: " + e.getMessage());
                wire.close();
            }
            strangers.remove(i);
            return true;
        }
        return false;
    }

    private void greet(FramedConnection wire, Event frame) throws IOException {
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
        final Guest caller = new Guest(wire, hello);
        if (caller.position < 0 || caller.backfill < 0 || !caller.run.matches("\\w{1," + MAX_RUN_ID_LENGTH + "}")) {
            throw new IOException("its hello is not valid");
        }
        final String objection = objection(caller, hello.venue(), hello.token());
        if (objection != null) {
            refuse(wire, false, objection);
        } else if (guest != null && !guest.run.equals(caller.run)) {
            refuse(wire, true, "the server has another client");
        } else {
            welcome(caller);
        }
    }

    private @Nullable String objection(Guest caller, long venue, String token) {
        if (!setup.token().isEmpty()
                && !MessageDigest.isEqual(token.getBytes(UTF_8), setup.token().getBytes(UTF_8))) {
            return "its token is wrong; set REPRISE_TOKEN as it is set for the server";
        }
        if (venue != 0 && venue != setup.id()) {
            return "it began with another server, or one that has since been restarted; begin a new run";
        }
        if (session != null && session.run().equals(caller.run)) {
            return caller.position > session.backlog().count()
                    ? "it has messages that were never sent; begin a new run"
                    : null;
        }
        if (caller.position > 0) {
            return "another run has since taken over the account; begin a new run";
        }
        return session != null && setup.lockstep()
                ? "in lockstep a server has only one run; start another server"
                : null;
    }

    /** An earlier connection of the same run is closed first, so nothing can still arrive by it. */
    private void welcome(Guest caller) {
        dismiss("it has connected again");
        guest = caller;
        final List<StreamInfo> streams = setup.data().streams();
        for (int stream = 0; stream < streams.size(); stream++) {
            caller.wire.write(streams.get(stream).encode(stream, 0));
        }
        caller.wire.send(LiveMessages.connected(
                FramedConnection.PROTOCOL,
                setup.id(),
                RunHeader.ALL_FEATURES,
                setup.lockstep(),
                playback.opening(caller.backfill)));
        setup.log().accept("run " + caller.run + " connected");
    }

    private void refuse(FramedConnection wire, boolean retry, String why) {
        if (!retry) {
            setup.log().accept("refused a client: " + why);
        }
        wire.send(LiveMessages.refused(retry, why));
        wire.close();
    }

    private boolean hear() {
        int frames = 0;
        try {
            for (; guest != null && frames < FRAMES_PER_STEP; frames++) {
                final Event frame = guest.wire.read(ticks.nanoTime());
                if (frame == null) {
                    break;
                }
                onFrame(guest, frame);
            }
        } catch (IOException e) {
            dismiss(String.valueOf(e.getMessage()));
        }
        return frames > 0;
    }

    private void onFrame(Guest client, Event frame) throws IOException {
        if (client.subscribed) {
            if (frame.isDecision()) {
                onRequest.run();
            }
            final boolean goodbye = frame.type() == GoodbyeDecoder.TEMPLATE_ID;
            requireNonNull(session).onFrame(frame);
            if (goodbye) {
                dismiss("it has finished");
            }
        } else if (frame.type() == AccountRequestDecoder.TEMPLATE_ID) {
            // It has no number, since the run has none yet; its time says so.
            client.wire.send(LiveMessages.account(holdings()).time(Times.NEVER));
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
            final long offered = setup.data().streams().stream()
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

    private void subscribe(Guest client, List<String> symbols) throws IOException {
        if (session == null || !session.run().equals(client.run)) {
            final ClientSession next = new ClientSession(
                    client.run, symbols, setup, holdings(), playback.opening(0), fills, this::waitForClient);
            if (session != null) {
                setup.log()
                        .accept("run " + client.run + " takes over the account, which cancels the "
                                + session.broker().activeOrders() + " working orders of run " + session.run());
                session.close();
            }
            session = next;
            playback.history(client.backfill, next::onHistory);
        } else if (!session.symbols().equals(symbols)) {
            throw new IOException("its subscription has changed");
        }
        session.backlog().resumeAfter(client.position);
        client.subscribed = true;
    }

    private void send() {
        final Guest client = guest;
        if (client == null || client.wire.flush() >= MAX_UNSENT || !client.subscribed) {
            return;
        }
        final MessageStore backlog = requireNonNull(session).backlog();
        for (int bytes = 0; bytes < MAX_UNSENT; ) {
            final Event message = backlog.next();
            if (message == null) {
                if (!client.caughtUp) {
                    client.caughtUp = true;
                    client.wire.write(LiveMessages.bare(new CaughtUpEncoder()));
                }
                break;
            }
            client.wire.write(message);
            bytes += message.length();
        }
        client.wire.flush();
    }

    private void dismiss(String why) {
        if (guest != null) {
            setup.log().accept("run " + guest.run + " left: " + why);
            guest.wire.close();
            guest = null;
        }
    }
}

package io.reprise.live.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.codecs.GoodbyeDecoder;
import io.reprise.codecs.HelloDecoder;
import io.reprise.codecs.ReduceOnlyDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.live.Holdings;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.internal.server.ClientConnection.Hello;
import io.reprise.live.internal.wire.Endpoint;
import io.reprise.live.internal.wire.FramedConnection;
import io.reprise.live.spi.ServerSettings;
import java.io.IOException;
import java.nio.channels.ByteChannel;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/** The strategy server, driven a step at a time by one thread. It admits clients, and plays the data to all their runs. */
public final class SocketServer implements AutoCloseable {
    private static final int MAX_UNIDENTIFIED = 8;
    private static final int MAX_RUNS = 64;
    private static final int MAX_RUN_ID_LENGTH = 64;
    private static final int FRAMES_PER_STEP = 256;

    /** Connections that have yet to send their hello, oldest first. */
    private final List<FramedConnection> unidentified = new ArrayList<>();

    private final List<ClientConnection> clients = new ArrayList<>();
    private final Predicate<String> isConnected = this::isConnected;
    private final ObjLongConsumer<Event> onData;
    private final ServerSettings settings;
    private final Endpoint endpoint;
    private final NanoClock ticks;
    private final Playback playback;
    private final FillsFile fills;
    private final ServerAccount account;
    private final List<ClientSession> sessions;
    private Runnable onRequest = () -> {};
    private volatile boolean stopping;

    public SocketServer(ServerSettings settings, Endpoint endpoint, NanoClock ticks) {
        this.settings = settings;
        this.endpoint = endpoint;
        this.ticks = ticks;
        playback = new Playback(settings);
        fills = new FillsFile(settings.folder());
        account = new ServerAccount(settings, fills, this::waitForClient);
        sessions = account.sessions;
        onData = account::onData;
    }

    public void onRequest(Runnable listener) {
        onRequest = listener;
    }

    /** Says whether there was anything to do. In lockstep it waits, by way of its endpoint, for the client. */
    public boolean step() {
        final boolean served = serve();
        final boolean ready = isAnyRunReady();
        final boolean ended = ready && playback.hasEnded();
        final boolean played = ready && playback.play(onData, ticks.nanoTime());
        boolean worked = served || played;
        for (int i = 0; i < sessions.size(); i++) {
            worked |= sessions.get(i).step(served, played, ended);
        }
        send();
        account.forgetFinished(isConnected);
        return worked;
    }

    /** Whether every run has finished and either the data has ended or, as in lockstep, no other run may follow. */
    public boolean isOver() {
        return stopping
                || ((playback.hasEnded() || settings.lockstep())
                        && !sessions.isEmpty()
                        && sessions.stream().allMatch(ClientSession::isFinished));
    }

    /** From any thread. */
    public void stop() {
        stopping = true;
    }

    public Holdings holdings() {
        return account.holdings();
    }

    @Override
    public void close() {
        unidentified.forEach(FramedConnection::close);
        clients.forEach(client -> client.wire.close());
        CloseHelper.closeAll(account, playback, fills);
    }

    /** The fastest run sets the pace. What a slower one has yet to read waits in its store. */
    private boolean isAnyRunReady() {
        for (int i = 0; i < sessions.size(); i++) {
            if (sessions.get(i).isReady()) {
                return true;
            }
        }
        return false;
    }

    private boolean serve() {
        boolean read = false;
        for (int i = clients.size() - 1; i >= 0; i--) {
            read |= read(clients.get(i));
        }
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
        final HelloDecoder in = frame.as(new HelloDecoder());
        if (!FramedConnection.speaks(in.protocol())) {
            refuse(
                    wire,
                    false,
                    "it speaks protocol " + in.protocol() + ", and the server " + FramedConnection.PROTOCOL
                            + "; use one release for both");
            return;
        }
        final String run = in.run();
        if (in.position() < 0 || in.backfill() < 0 || !run.matches("\\w{1," + MAX_RUN_ID_LENGTH + "}")) {
            throw new IOException("its hello is not valid");
        }
        final boolean shares = (in.protocol() & FramedConnection.SHARES_ACCOUNT) != 0 || account.isSharedBy(run);
        final Hello hello = new Hello(run, shares && !settings.lockstep(), in.position(), in.backfill());
        final String reason = reasonToRefuse(hello, in.venue(), in.token());
        if (reason != null) {
            refuse(wire, false, reason);
        } else if (!hello.shares()
                && clients.stream()
                        .anyMatch(other ->
                                !other.hello.shares() && !other.hello.run().equals(run))) {
            refuse(wire, true, "the server has another client");
        } else {
            admit(new ClientConnection(wire, hello, settings, account, playback));
        }
    }

    private @Nullable String reasonToRefuse(Hello hello, long venue, String token) {
        if (!settings.token().isEmpty()
                && !MessageDigest.isEqual(
                        token.getBytes(UTF_8), settings.token().getBytes(UTF_8))) {
            return "its token is wrong; set REPRISE_TOKEN as it is set for the server";
        }
        if (venue != 0 && venue != settings.id()) {
            return "it began with another server, or one that has since been restarted; begin a new run";
        }
        final ClientSession session = account.find(hello.run());
        if (session != null) {
            return hello.position() > session.messages.count()
                    ? "it has messages that were never sent; begin a new run"
                    : null;
        }
        if (hello.position() > 0) {
            return hello.shares()
                    ? "it finished too long ago, or another run has taken its place; begin a new run"
                    : "another run has since taken over the account; begin a new run";
        }
        if (hello.shares() && countRunsBeside(hello.run()) >= MAX_RUNS) {
            return "the account has " + MAX_RUNS + " runs already; stop some, or start another server";
        }
        return !sessions.isEmpty() && settings.lockstep()
                ? "in lockstep a server has only one run; start another server"
                : null;
    }

    private long countRunsBeside(String run) {
        return Stream.concat(
                        sessions.stream().map(session -> session.run),
                        clients.stream().map(client -> client.hello.run()))
                .filter(other -> !other.equals(run))
                .distinct()
                .count();
    }

    /** An earlier connection of the same run is closed first, so nothing can still arrive by it. */
    private void admit(ClientConnection client) {
        final String run = client.hello.run();
        final ClientConnection earlier = connectionOf(run);
        if (earlier != null) {
            disconnect(earlier, "it has connected again");
        }
        if (client.hello.shares()) {
            account.share(run);
        }
        clients.add(client);
        client.sendOffer();
        settings.log().accept("run " + run + " connected" + (client.hello.shares() ? ", and shares the account" : ""));
    }

    private boolean isConnected(String run) {
        return connectionOf(run) != null;
    }

    private @Nullable ClientConnection connectionOf(String run) {
        return clients.stream()
                .filter(client -> client.hello.run().equals(run))
                .findFirst()
                .orElse(null);
    }

    private void refuse(FramedConnection wire, boolean retry, String why) {
        if (!retry) {
            settings.log().accept("refused a client: " + why);
        }
        wire.send(LiveMessages.refused(retry, why));
        wire.close();
    }

    private boolean read(ClientConnection client) {
        int frames = 0;
        try {
            for (; frames < FRAMES_PER_STEP; frames++) {
                final Event frame = client.wire.read(ticks.nanoTime());
                if (frame == null) {
                    break;
                }
                if (frame.isDecision() && frame.type() != ReduceOnlyDecoder.TEMPLATE_ID) {
                    onRequest.run();
                }
                client.onFrame(frame);
                if (frame.type() == GoodbyeDecoder.TEMPLATE_ID) {
                    disconnect(client, "it has finished");
                    return true;
                }
            }
        } catch (IOException e) {
            disconnect(client, String.valueOf(e.getMessage()));
        }
        return frames > 0;
    }

    private void send() {
        for (int i = 0; i < clients.size(); i++) {
            clients.get(i).send();
        }
    }

    private void disconnect(ClientConnection client, String why) {
        settings.log().accept("run " + client.hello.run() + " left: " + why);
        client.wire.close();
        clients.remove(client);
    }
}

package io.reprise.live.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.event.Notices;
import io.reprise.journal.spi.WriterLock;
import io.reprise.live.internal.engine.LiveEngine;
import io.reprise.live.internal.engine.LiveSession;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.agrona.CloseHelper;
import org.agrona.IoUtil;
import org.jspecify.annotations.Nullable;

/**
 * Takes an operator's commands on a Unix socket, in a folder of the run that only its owner can enter. A connection
 * carries one JSON text, and is answered once that is in the journal; or a request to suspend, which is not JSON, so
 * that no strategy's command is taken for it.
 */
public final class ControlSocket implements AutoCloseable {
    private static final String JOURNALED = "ok";
    private static final String SUSPEND = "suspend";
    private static final String SUSPEND_KEEPING_ORDERS = "suspend --keep-orders";
    private static final String SOCKET = "socket";
    private static final int MAX_SOCKET_PATH_BYTES = 100;

    /** A refusal is cut to this length, so that it fits in the socket's buffer and nobody waits for its reader. */
    private static final int MAX_REFUSAL_LENGTH = 2_000;

    private final Instructions instructions;
    private final Supplier<Path> run;
    private final ServerSocketChannel socket;
    private final ControlClients clients;
    private final Thread thread;

    private interface AddressAction {
        void on(UnixDomainSocketAddress address) throws IOException;
    }

    public ControlSocket(Supplier<Path> run, LiveEngine engine, SuspendReplies suspenders) {
        this.run = run;
        final Path folder = folderOf(run.get());
        try {
            Files.createDirectories(folder);
            Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
            Files.deleteIfExists(folder.resolve(SOCKET));
            socket = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
            withAddress(folder, socket::bind);
            clients = new ControlClients(socket);
        } catch (IOException e) {
            throw new BadInputException(
                    "cannot make a socket in " + folder + ": " + TextFiles.describe(e)
                            + "; use a folder on a local disk",
                    e);
        }
        instructions = new Instructions(engine);
        thread = new Thread(() -> listen(engine, suspenders), "reprise-control");
        thread.setDaemon(true);
        thread.start();
    }

    /** @throws BadInputException if the run is not there to take it, or refuses it */
    public static void send(Path run, String instruction) {
        final String reply = ask(run, instruction);
        if (!reply.equals(JOURNALED)) {
            throw new BadInputException(reply);
        }
    }

    /** Waits until the run has been let go of, and gives its warnings. It throws as {@link #send} does. */
    public static List<String> suspend(Path run, boolean keepOrders) {
        return SuspendReplies.read(ask(run, keepOrders ? SUSPEND_KEEPING_ORDERS : SUSPEND));
    }

    private static String ask(Path run, String request) {
        final String reply;
        try (SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX)) {
            try {
                withAddress(folderOf(run), channel::connect);
            } catch (IOException e) {
                throw new BadInputException(
                        WriterLock.isHeld(run)
                                ? "the run in " + run
                                        + " takes no commands: it is still starting, or it is not a live run of yours"
                                : "no live run is going on in " + run + "; start it with `live`",
                        e);
            }
            Channels.newOutputStream(channel).write(request.getBytes(UTF_8));
            channel.shutdownOutput();
            reply = new String(Channels.newInputStream(channel).readNBytes(ControlClients.MAX_BYTES), UTF_8);
        } catch (IOException e) {
            throw unanswered(run, e);
        }
        if (reply.isEmpty()) {
            throw unanswered(run, null);
        }
        return reply;
    }

    @Override
    public void close() {
        CloseHelper.quietClose(socket);
        clients.wakeUp();
        try {
            thread.join(200);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        instructions.close();
        IoUtil.delete(folderOf(run.get()).toFile(), true);
    }

    private void listen(LiveEngine engine, SuspendReplies suspenders) {
        try {
            while (socket.isOpen()) {
                try {
                    final ControlClients.Request request = clients.poll();
                    if (request != null) {
                        serve(request.channel(), request.text(), engine, suspenders);
                    }
                } catch (IOException | OutOfMemoryError lostRequest) {
                    LockSupport.parkNanos(1_000_000);
                }
            }
        } finally {
            clients.close();
        }
    }

    private void serve(SocketChannel channel, @Nullable String request, LiveEngine engine, SuspendReplies suspenders) {
        if (request == null) {
            answer(channel, "it is longer than the limit of " + Json.MAX_LENGTH + " characters");
        } else if (SUSPEND.equals(request) || SUSPEND_KEEPING_ORDERS.equals(request)) {
            suspenders.add(channel);
            engine.endRequest().suspend(SUSPEND_KEEPING_ORDERS.equals(request));
        } else if (request.equals(LiveSession.RECONCILE) || request.equals(LiveSession.RECONCILE_ACCEPTING)) {
            instructions.add(request, false, refusal -> answer(channel, refusal));
        } else {
            try {
                // Only whole JSON goes on, since other bytes could make a record that is too long for the ring.
                final boolean stops = Notices.verbOf(Json.parse(request)).equals("stop");
                instructions.add(request, stops, refusal -> answer(channel, refusal));
            } catch (JsonException e) {
                answer(channel, String.valueOf(e.getMessage()));
            }
        }
    }

    /** @param refusal empty if the request is in the journal, and null if that is not known */
    private static void answer(SocketChannel channel, @Nullable String refusal) {
        try (channel) {
            if (refusal != null) {
                channel.write(UTF_8.encode(
                        refusal.isEmpty()
                                ? JOURNALED
                                : "the run refuses it: "
                                        + refusal.substring(0, Math.min(refusal.length(), MAX_REFUSAL_LENGTH))));
            }
        } catch (IOException senderLeft) {
            // The request did not depend on them.
        }
    }

    private static BadInputException unanswered(Path run, @Nullable IOException cause) {
        return new BadInputException(
                "the run in " + run + " ended without answering; see in `journal` whether it took the command", cause);
    }

    private static Path folderOf(Path run) {
        return run.resolve("control");
    }

    /** A socket's path is limited to about 100 bytes, so a deep folder is reached through a temporary symbolic link. */
    private static void withAddress(Path folder, AddressAction action) throws IOException {
        final Path direct = folder.resolve(SOCKET);
        if (direct.toString().getBytes(UTF_8).length <= MAX_SOCKET_PATH_BYTES) {
            action.on(UnixDomainSocketAddress.of(direct));
            return;
        }
        final Path temporary = Files.createTempDirectory("reprise");
        final Path link = temporary.resolve("run");
        try {
            action.on(UnixDomainSocketAddress.of(
                    Files.createSymbolicLink(link, folder.toAbsolutePath()).resolve(SOCKET)));
        } finally {
            Files.deleteIfExists(link);
            Files.delete(temporary);
        }
    }
}

package io.reprise.contract;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.agrona.CloseHelper;

/** Passes TCP connections on to a port of this machine, so that a test can cut them. It listens on loopback only. */
public final class Relay implements AutoCloseable {
    private final Queue<Socket> sockets = new ConcurrentLinkedQueue<>();
    private final ServerSocket listener = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    private final int target;

    private Relay(int target) throws IOException {
        this.target = target;
    }

    public static Relay to(int port) throws IOException {
        final Relay relay = new Relay(port);
        background(relay::accept);
        return relay;
    }

    /** Where the platform is to connect. */
    public int port() {
        return listener.getLocalPort();
    }

    /** Closes the present connections, and goes on taking new ones. */
    public void cut() {
        for (Socket socket = sockets.poll(); socket != null; socket = sockets.poll()) {
            CloseHelper.quietClose(socket);
        }
    }

    @Override
    public void close() {
        CloseHelper.quietClose(listener);
        cut();
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                final Socket client = listener.accept();
                sockets.add(client);
                final Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
                sockets.add(server);
                background(() -> copy(client, server));
                background(() -> copy(server, client));
            } catch (IOException closedOrRefused) {
                cut();
            }
        }
    }

    private static void copy(Socket from, Socket to) {
        try {
            to.setTcpNoDelay(true);
            from.getInputStream().transferTo(to.getOutputStream());
            to.shutdownOutput();
        } catch (IOException broken) {
            CloseHelper.quietClose(to);
        }
    }

    private static void background(Runnable task) {
        final Thread thread = new Thread(task, "reprise-relay");
        thread.setDaemon(true);
        thread.start();
    }
}

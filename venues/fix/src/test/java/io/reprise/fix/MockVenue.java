package io.reprise.fix;

import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.fix.internal.FixFields;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.apache.mina.core.filterchain.IoFilterAdapter;
import org.apache.mina.core.session.IoSession;
import org.apache.mina.core.write.WriteRequest;
import quickfix.ApplicationAdapter;
import quickfix.DataDictionary;
import quickfix.DefaultMessageFactory;
import quickfix.MemoryStoreFactory;
import quickfix.Message;
import quickfix.RejectLogon;
import quickfix.SLF4JLogFactory;
import quickfix.Session;
import quickfix.SessionID;
import quickfix.SessionSettings;
import quickfix.SocketAcceptor;
import quickfix.UnsupportedMessageType;

/**
 * An acceptor on loopback that says what a test tells it to. It refuses the requests for positions, open orders and
 * halts. The dictionary validates all that it gets, and
 * closing it fails the test if anything was invalid.
 */
final class MockVenue extends ApplicationAdapter implements AutoCloseable {
    private static final AtomicInteger COUNT = new AtomicInteger();

    final List<Message> logons = new CopyOnWriteArrayList<>();
    final BlockingQueue<Message> inbox = new LinkedBlockingQueue<>();
    final BlockingQueue<Message> subscriptions = new LinkedBlockingQueue<>();

    /** Messages of this type are lost on their way here, and the link with them. */
    volatile String cutAt = "";

    /** The next message of this type is lost on its way here, and the link stays. */
    volatile String dropAt = "";

    volatile String unsupported = "";
    volatile boolean refusing;
    volatile boolean mute;

    private final List<String> rejects = new CopyOnWriteArrayList<>();
    private final SessionID id;
    private final SocketAcceptor acceptor;
    private final DataDictionary dictionary;

    MockVenue(String... more) throws Exception {
        this("FIX.4.4", List.of(more));
    }

    private MockVenue(String version, List<String> more) throws Exception {
        id = new SessionID(version, "VENUE" + COUNT.incrementAndGet(), "CLIENT");
        final String file = id.isFIXT() ? "/FIX50SP2.xml" : "/" + version.replace(".", "") + ".xml";
        final SessionSettings settings = new SessionSettings();
        final List<String> lines = new ArrayList<>(List.of(
                "ConnectionType=acceptor",
                "SocketAcceptAddress=127.0.0.1",
                "SocketAcceptPort=0",
                "NonStopSession=Y",
                "UseDataDictionary=Y",
                // A name of its own, or QuickFIX/J would share the client's lenient dictionary.
                "DataDictionary=" + Session.class.getResource(file) + "#mock",
                "AppDataDictionary=" + Session.class.getResource(file) + "#mock",
                "DefaultApplVerID=9",
                "ValidateUserDefinedFields=N"));
        lines.addAll(more);
        lines.forEach(line -> settings.setString(id, line.split("=", 2)[0], line.split("=", 2)[1]));
        acceptor = new SocketAcceptor(
                this, new MemoryStoreFactory(), settings, new SLF4JLogFactory(settings), new DefaultMessageFactory());
        acceptor.setIoFilterChainBuilder(chain -> chain.addLast("faults", new Faults()));
        acceptor.start();
        dictionary = id.isFIXT() ? new DataDictionary("FIX44.xml") : session().getDataDictionary();
    }

    static MockVenue speaking(String version, String... more) throws Exception {
        return new MockVenue(version, List.of(more));
    }

    /** The lines of a client's session with this venue. */
    String session(Path folder) {
        final int port =
                ((InetSocketAddress) acceptor.getEndpoints().iterator().next().getLocalAddress()).getPort();
        return """
                [SESSION]
                BeginString=%s
                SenderCompID=CLIENT
                TargetCompID=%s
                SocketConnectHost=127.0.0.1
                SocketConnectPort=%d
                ReconnectInterval=1
                FileStorePath=%s
                """.formatted(id.getBeginString(), id.getSenderCompID(), port, folder.resolve("store"));
    }

    Session session() {
        return Session.lookupSession(id);
    }

    /** Sends the type and the fields, which are separated by bars. While logged out, it is kept for a resend. */
    void send(String type, String fields) {
        try {
            final Message message = new Message();
            final String text = "8=FIX.4.4|9=0|35=" + type + "|" + fields + "|10=000|";
            message.fromString(text.replace('|', '\1'), dictionary, false);
            session().send(message);
        } catch (quickfix.InvalidMessage e) {
            throw new AssertionError(e);
        }
    }

    /** Sends the fields as they are written, whatever the dictionary says. */
    void sendRaw(String type, String fields) {
        final Message message = FixFields.message(type);
        final int equals = fields.indexOf('=');
        message.setString(
                Integer.parseInt(fields.substring(0, equals)),
                fields.substring(equals + 1).replace('|', '\1'));
        session().send(message);
    }

    /** An execution report for a buy of ABC, with these fields over those of a new order for 10. */
    void report(String clientId, String fields) {
        final Map<String, String> all = new LinkedHashMap<>();
        for (String field : ("37=V1|17=0|150=0|39=0|55=ABC|54=1|151=10|14=0|6=0|60=20240102-15:00:00.000|11=" + clientId
                        + "|" + fields)
                .split("\\|", -1)) {
            all.put(field.split("=", 2)[0], field);
        }
        send("8", String.join("|", all.values()));
    }

    /** Messages that {@code sending} sends are lost on the way, and kept for a resend. */
    void loseOutgoing(Runnable sending) {
        mute = true;
        sending.run();
        mute = false;
    }

    Message take() throws InterruptedException {
        return Objects.requireNonNull(inbox.poll(30, TimeUnit.SECONDS), "no request came");
    }

    Message takeSubscription() throws InterruptedException {
        return Objects.requireNonNull(subscriptions.poll(30, TimeUnit.SECONDS), "no subscription came");
    }

    /** The type and the body, without these tags. */
    static String body(Message message, int... without) {
        final Predicate<String> dropped = field -> field.matches("(8|9|10|34|49|52|56)=.*")
                || Arrays.stream(without).anyMatch(tag -> field.startsWith(tag + "="));
        return String.join(
                "|",
                Arrays.stream(message.toString().split("\1"))
                        .filter(dropped.negate())
                        .toList());
    }

    @Override
    public void fromAdmin(Message message, SessionID session) throws RejectLogon {
        if (FixFields.type(message).equals("A")) {
            logons.add(message);
            if (refusing) {
                throw new RejectLogon("wrong password " + FixFields.text(message, 554));
            }
        }
    }

    @Override
    public void toAdmin(Message message, SessionID session) {
        // FIX 4.4 wants an account in a request for positions, and most tests set none.
        final boolean noAccount = FixFields.text(message, 372).equals("AN")
                && FixFields.text(message, 371).equals("1");
        if (FixFields.type(message).equals("3")
                && !noAccount
                && !FixFields.text(message, 58).startsWith("scripted")) {
            rejects.add(message.toString());
        }
    }

    @Override
    public void fromApp(Message message, SessionID session) throws UnsupportedMessageType {
        if (FixFields.type(message).equals(unsupported)
                || FixFields.type(message).matches("AF|AN|e")) {
            throw new UnsupportedMessageType();
        }
        (FixFields.type(message).equals("V") ? subscriptions : inbox).add(message);
    }

    @Override
    public void close() {
        acceptor.stop(true);
        assertThat(rejects).isEmpty();
    }

    private final class Faults extends IoFilterAdapter {
        @Override
        public void messageReceived(NextFilter next, IoSession link, Object message) {
            if (!cutAt.isEmpty() && message.toString().contains("\u000135=" + cutAt + "\u0001")) {
                cutAt = "";
                link.setAttribute("cut");
                link.closeNow();
            } else if (!dropAt.isEmpty() && message.toString().contains("\u000135=" + dropAt + "\u0001")) {
                dropAt = "";
            } else if (!link.containsAttribute("cut")) {
                next.messageReceived(link, message);
            }
        }

        @Override
        public void filterWrite(NextFilter next, IoSession link, WriteRequest request) {
            if (!mute) {
                next.filterWrite(link, request);
            }
        }
    }
}

package io.reprise.fix.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reprise.fix.internal.FixFields;
import io.reprise.fix.internal.SessionConfig;
import io.reprise.fix.internal.SessionLog;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import quickfix.ApplicationAdapter;
import quickfix.ConfigError;
import quickfix.DefaultMessageFactory;
import quickfix.DoNotSend;
import quickfix.FieldNotFound;
import quickfix.FileStoreFactory;
import quickfix.IncorrectDataFormat;
import quickfix.IncorrectTagValue;
import quickfix.Message;
import quickfix.RejectLogon;
import quickfix.RuntimeError;
import quickfix.Session;
import quickfix.SessionID;
import quickfix.SessionSettings;
import quickfix.SocketAcceptor;
import quickfix.UnsupportedMessageType;
import quickfix.field.Account;
import quickfix.field.MsgType;
import quickfix.field.Password;
import quickfix.field.PossDupFlag;
import quickfix.field.Username;

/** The acceptor's sessions. It validates each message, and queues it for the exchange's thread. */
final class FixAcceptor extends ApplicationAdapter implements AutoCloseable {
    private static final int MAX_WAITING = 10_000;
    /** Named by URL, since QuickFIX/J shares dictionaries by name, and a client makes the plain "FIX44.xml" lenient. */
    private static final String DICTIONARY =
            Objects.requireNonNull(Session.class.getResource("/FIX44.xml")).toString();

    private static final Map<String, String> DEFAULTS = Map.of(
            "DataDictionary", DICTIONARY,
            "ConnectionType", "acceptor",
            "SocketAcceptAddress", "127.0.0.1",
            "SocketTcpNoDelay", "Y",
            "SocketReuseAddress", "Y");

    /** Messages are validated here instead, so that a request for positions need not name the server's only account. */
    private static final Map<String, String> FIXED = Map.of("ValidateIncomingMessage", "N");

    private final BlockingQueue<Arrival> arrivals = new LinkedBlockingQueue<>(MAX_WAITING);
    private final Map<SessionID, SessionConfig> sessions = new LinkedHashMap<>();
    private final Consumer<String> log;
    private @Nullable SocketAcceptor acceptor;
    private volatile boolean closed;

    /** @param message null if the session has ended */
    record Arrival(SessionID session, @Nullable Message message) {}

    FixAcceptor(List<SessionConfig> configs, Consumer<String> log) {
        this.log = log;
        for (SessionConfig config : configs) {
            config.expect("ConnectionType", "acceptor");
            config.expect("BeginString", "FIX.4.4");
            config.expect("SocketAcceptAddress", "127.0.0.1");
            config.expect("UseDataDictionary", "Y");
            config.require("FileStorePath");
            config.port("SocketAcceptPort", 0);
            sessions.put(config.id(), config);
        }
    }

    List<Integer> open() {
        final SessionConfig first = sessions.values().iterator().next();
        try {
            final SessionSettings all = new SessionSettings();
            for (SessionConfig config : sessions.values()) {
                all.set(config.id(), config.toQuickFix(DEFAULTS, FIXED).get(config.id()));
            }
            final SocketAcceptor opened = new SocketAcceptor(
                    this,
                    new FileStoreFactory(all),
                    all,
                    id -> SessionLog.open(Objects.requireNonNull(sessions.get(id)), all),
                    new DefaultMessageFactory());
            opened.start();
            acceptor = opened;
            return opened.getEndpoints().stream()
                    .map(end -> ((InetSocketAddress) end.getLocalAddress()).getPort())
                    .toList();
        } catch (ConfigError | RuntimeError e) {
            throw first.cannotStart(e);
        }
    }

    @Nullable
    Arrival poll(long nanos) throws InterruptedException {
        return arrivals.poll(nanos, TimeUnit.NANOSECONDS);
    }

    /** If the client is logged out, QuickFIX/J stores the message until the client asks for a resend. */
    static void send(SessionID session, Message message) {
        Session.lookupSession(session).send(message);
    }

    @Override
    public void onLogon(SessionID session) {
        log.accept(session.getTargetCompID() + " logged on");
    }

    @Override
    public void onLogout(SessionID session) {
        log.accept(session.getTargetCompID() + " left");
        queue(new Arrival(session, null));
    }

    @Override
    public void fromAdmin(Message message, SessionID session)
            throws RejectLogon, FieldNotFound, IncorrectDataFormat, IncorrectTagValue {
        validate(message, session);
        final SessionConfig config = Objects.requireNonNull(sessions.get(session));
        if (FixFields.type(message).equals(MsgType.LOGOUT)) {
            queue(new Arrival(session, message));
        } else if (FixFields.type(message).equals(MsgType.LOGON)
                && !(matches(config, "Username", message, Username.FIELD)
                        && matches(config, "Password", message, Password.FIELD))) {
            throw new RejectLogon("the user name or the password is wrong");
        }
    }

    @Override
    public void fromApp(Message message, SessionID session)
            throws UnsupportedMessageType, FieldNotFound, IncorrectDataFormat, IncorrectTagValue {
        if (FixFields.type(message).equals(MsgType.REQUEST_FOR_POSITIONS) && !message.isSetField(Account.FIELD)) {
            message.setString(Account.FIELD, session.getTargetCompID());
        }
        validate(message, session);
        if (!FixFields.type(message).matches("[DFGHVe]|AF|AN")) {
            throw new UnsupportedMessageType();
        }
        queue(new Arrival(session, message));
    }

    /** Old market data is of no use, so a resend replaces it with a gap fill. */
    @Override
    public void toApp(Message message, SessionID session) throws DoNotSend {
        if (message.getHeader().isSetField(PossDupFlag.FIELD)
                && FixFields.type(message).matches("[WXh]")) {
            throw new DoNotSend();
        }
    }

    @Override
    public void close() {
        closed = true;
        arrivals.clear();
        if (acceptor != null) {
            acceptor.stop();
        }
    }

    private void validate(Message message, SessionID session)
            throws FieldNotFound, IncorrectDataFormat, IncorrectTagValue {
        final SessionConfig config = Objects.requireNonNull(sessions.get(session));
        if (config.get("ValidateIncomingMessage", "Y").equals("Y")
                && config.get("RejectInvalidMessage", "Y").equals("Y")) {
            Session.lookupSession(session).getDataDictionary().validate(message);
        }
    }

    private void queue(Arrival arrival) {
        try {
            if (!closed) {
                arrivals.put(arrival);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static boolean matches(SessionConfig config, String key, Message logon, int tag) {
        return !config.has(key)
                || MessageDigest.isEqual(
                        config.require(key).getBytes(UTF_8),
                        FixFields.text(logon, tag).getBytes(UTF_8));
    }
}

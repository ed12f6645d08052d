package io.reprise.fix.internal.client;

import io.reprise.core.RepriseException;
import io.reprise.core.spi.FullDisk;
import io.reprise.fix.FixHook;
import io.reprise.fix.internal.FixFields;
import io.reprise.fix.internal.SessionConfig;
import io.reprise.fix.internal.SessionLog;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;
import quickfix.ApplicationAdapter;
import quickfix.ConfigError;
import quickfix.DefaultMessageFactory;
import quickfix.FileStoreFactory;
import quickfix.Message;
import quickfix.MessageStore;
import quickfix.RuntimeError;
import quickfix.Session;
import quickfix.SessionID;
import quickfix.SessionSettings;
import quickfix.SessionStateListener;
import quickfix.SocketInitiator;
import quickfix.field.MsgSeqNum;
import quickfix.field.MsgType;
import quickfix.field.Password;
import quickfix.field.Text;
import quickfix.field.Username;

/** One FIX session, on QuickFIX/J's threads. It keeps no trading state, and posts each event to the event loop. */
final class InitiatorSession extends ApplicationAdapter implements SessionStateListener {
    /**
     * A fill that breaks a rule of the dictionary is still a fill, and one that QuickFIX/J rejects is never sent again. So
     * the dictionary serves only to parse, and each field is checked as it is read.
     */
    private static final Map<String, String> DEFAULTS = Map.of(
            "ConnectionType", "initiator",
            "HeartBtInt", "30",
            "ReconnectInterval", "5",
            "SocketTcpNoDelay", "Y",
            "AllowUnknownMsgFields", "Y",
            "ValidateUserDefinedFields", "N",
            "ValidateIncomingMessage", "N",
            "ValidateFieldsOutOfOrder", "N",
            "ValidateUnorderedGroupFields", "N",
            "RequiresOrigSendingTime", "N");

    /** With no messages stored, a resend is a gap fill and no password is on disk. {@link Tls} replaces the SSL. */
    private static final Map<String, String> FIXED = Map.of("PersistMessages", "N", "SocketUseSSL", "N");

    /** More tries could lock the account. */
    private static final int MAX_FAILED_LOGONS = 3;

    private final AtomicInteger failedLogons = new AtomicInteger();
    private final SessionConfig config;
    private final FixHook hook;
    private final FixEventLoop eventLoop;
    private final Listener listener;
    private volatile @Nullable StoreLock lock;
    private volatile @Nullable SocketInitiator initiator;
    private volatile @Nullable Session session;
    private volatile boolean loggedOn;
    private volatile String logoutReason = "";

    /** Is called on the event loop, in the order of events. */
    interface Listener {
        void onLogon(InitiatorSession session);

        void onDisconnect(InitiatorSession session, String reason);

        /** @param position the message's position in the session, from which {@link #start} can resume */
        void onMessage(InitiatorSession session, Message message, long position);

        /** QuickFIX/J has rejected a message, which therefore is not passed on. */
        void onInvalidMessage(InitiatorSession session, String text);

        /** The session's sequence numbers cannot be kept, so it cannot go on. */
        void onStoreFailure(RepriseException fault);
    }

    InitiatorSession(SessionConfig config, FixHook hook, FixEventLoop eventLoop, Listener listener) {
        this.config = config;
        this.hook = hook;
        this.eventLoop = eventLoop;
        this.listener = listener;
    }

    /** Comes before {@link #start}. */
    void lockStore() {
        lock = StoreLock.acquire(config);
    }

    /** @param position that of the last message that is known to be in the journal, or null */
    void start(@Nullable Long position) {
        final SessionSettings settings = config.toQuickFix(DEFAULTS, FIXED);
        try {
            final SocketInitiator connector = new SocketInitiator(
                    this,
                    id -> WatchedStore.of(
                            rewind(new FileStoreFactory(settings).create(id), position), this::onStoreFailure),
                    settings,
                    id -> SessionLog.open(config, settings),
                    new DefaultMessageFactory());
            final Tls tls = Tls.of(config);
            if (tls != null) {
                connector.setIoFilterChainBuilder(tls.filters(why -> eventLoop.fail(
                        "the certificate of " + config.require("SocketConnectHost") + " is not trusted: " + why)));
            }
            initiator = connector;
            connector.start();
        } catch (ConfigError | RuntimeError | UncheckedIOException e) {
            throw FullDisk.isCauseOf(e, config.store())
                    ? FullDisk.error(config.store(), FullDisk.GO_ON, null)
                    : config.cannotStart(e);
        }
    }

    /** Applies the hook, and checks its result. This is not done in {@code toApp}, where an exception stops nothing. */
    Message prepare(Message message) {
        hook.outgoing(message);
        FixFields.requireEncodable(message.getHeader(), message, message.getTrailer());
        return message;
    }

    /** Returns the message's sequence number, or 0 if it was not sent. It is never sent later. */
    int send(Message message) {
        final Session current = session;
        return current != null && current.isLoggedOn() && current.send(message) ? sequence(message) : 0;
    }

    /** When the sequence numbers were last reset. No earlier message can be asked for again. */
    long resetAt() {
        try {
            return Objects.requireNonNull(session).getStartTime().toInstant().toEpochMilli() * 1_000_000;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** QuickFIX/J then reconnects by itself. */
    void disconnect(String reason) {
        final Session current = session;
        try {
            if (current != null) {
                logoutReason = reason;
                current.disconnect(reason, false);
            }
        } catch (IOException e) {
            eventLoop.fail(FixFields.rootCause(e));
        }
    }

    void close() {
        final SocketInitiator connector = initiator;
        if (connector != null) {
            connector.stop();
        }
        CloseHelper.close(lock);
    }

    @Override
    public void onCreate(SessionID id) {
        final Session created = Session.lookupSession(id);
        created.addStateListener(this);
        session = created;
    }

    @Override
    public void onConnectException(Exception cause) {
        if (!loggedOn) {
            final String address = config.require("SocketConnectHost") + ":" + config.require("SocketConnectPort");
            eventLoop.post(() -> listener.onDisconnect(this, "cannot connect to " + address));
        }
    }

    @Override
    public void onLogon(SessionID id) {
        loggedOn = true;
        logoutReason = "";
        failedLogons.set(0);
        eventLoop.post(() -> listener.onLogon(this));
    }

    @Override
    public void onLogout(SessionID id) {
        loggedOn = false;
        final String reason = logoutReason.isEmpty() ? "" : ": " + logoutReason;
        eventLoop.post(() -> listener.onDisconnect(this, "the FIX session " + id + " is down" + reason));
    }

    @Override
    public void toAdmin(Message message, SessionID id) {
        switch (FixFields.type(message)) {
            case MsgType.LOGON -> prepareLogon(message);
            case MsgType.LOGOUT -> {
                if (message.isSetField(Text.FIELD)) {
                    onLogoutMessage(message);
                }
            }
            case MsgType.REJECT -> {
                final String text = "a message from the venue was invalid, and is not read: " + message;
                eventLoop.post(() -> listener.onInvalidMessage(this, text));
            }
            default -> {}
        }
    }

    @Override
    public void fromAdmin(Message message, SessionID id) {
        switch (FixFields.type(message)) {
            case MsgType.LOGOUT -> onLogoutMessage(message);
            case MsgType.HEARTBEAT, MsgType.REJECT, MsgType.SEQUENCE_RESET, MsgType.RESEND_REQUEST ->
                fromApp(message, id);
            default -> {}
        }
    }

    @Override
    public void fromApp(Message message, SessionID id) {
        try {
            final MessageStore messageStore = Objects.requireNonNull(session).getStore();
            // A reject or a resend request may be passed on ahead of a gap, so its own number proves nothing.
            final int reached =
                    Math.min(sequence(message), messageStore.getNextTargetMsgSeqNum() - (message.isAdmin() ? 1 : 0));
            final long position = resetEpoch(messageStore) | reached;
            eventLoop.postWithBackPressure(() -> listener.onMessage(this, message, position));
        } catch (IOException e) {
            eventLoop.fail(FixFields.rootCause(e));
        }
    }

    private void onStoreFailure(IOException failure) {
        final RepriseException fault = config.cannotWriteStore(failure);
        eventLoop.post(() -> listener.onStoreFailure(fault));
    }

    /** QuickFIX/J would log an exception from here and send the message all the same. */
    private void prepareLogon(Message logon) {
        try {
            if (config.has("Username")) {
                logon.setString(Username.FIELD, config.require("Username"));
            }
            if (config.has("Password")) {
                logon.setString(Password.FIELD, config.require("Password"));
            }
            prepare(logon);
        } catch (RuntimeException e) {
            eventLoop.fail("the hook failed on the logon: " + FixFields.rootCause(e));
            disconnect("the hook failed");
        }
    }

    private void onLogoutMessage(Message logout) {
        logoutReason = logout.getOptionalString(Text.FIELD).orElse("the venue logged out");
        if (!loggedOn && failedLogons.incrementAndGet() == MAX_FAILED_LOGONS) {
            eventLoop.fail("the logon failed " + MAX_FAILED_LOGONS + " times: " + logoutReason);
        }
    }

    /** QuickFIX/J counts a message as received before it is journaled, so this rewinds to the journal's position. */
    private static MessageStore rewind(MessageStore messageStore, @Nullable Long position) {
        try {
            if (position != null) {
                final boolean sameEpoch = (position & ~0xFFFF_FFFFL) == resetEpoch(messageStore);
                messageStore.setNextTargetMsgSeqNum(sameEpoch ? position.intValue() + 1 : 1);
            }
            return messageStore;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The high half of a position, which tells sequence numbers from before a reset from those after it. */
    private static long resetEpoch(MessageStore messageStore) throws IOException {
        return messageStore.getCreationTime().toInstant().toEpochMilli() << Integer.SIZE;
    }

    private static int sequence(Message message) {
        return Integer.parseInt(FixFields.text(message.getHeader(), MsgSeqNum.FIELD));
    }
}

package io.reprise.fix.internal.client;

import io.reprise.core.RepriseException;
import io.reprise.core.spi.FullDisk;
import io.reprise.fix.FixHook;
import io.reprise.fix.internal.FixFields;
import io.reprise.fix.internal.SessionConfig;
import io.reprise.fix.internal.SessionLog;
import io.reprise.fix.internal.settings.Credentials;
import io.reprise.fix.internal.settings.Dialect;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.GeneralSecurityException;
import java.util.HashMap;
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
import quickfix.field.ResetSeqNumFlag;
import quickfix.field.Text;

/** One FIX session, on QuickFIX/J's threads. It keeps no trading state, and posts each event to the event loop. */
final class InitiatorSession extends ApplicationAdapter implements SessionStateListener {
    private static final String DEFAULT_RECONNECT_INTERVAL = "5";

    /**
     * A fill that breaks a rule of the dictionary is still a fill, and one that QuickFIX/J rejects is never sent again. So
     * the dictionary serves only to parse, and each field is checked as it is read.
     */
    private static final Map<String, String> DEFAULTS = Map.of(
            "ConnectionType", "initiator",
            "HeartBtInt", "30",
            "ReconnectInterval", DEFAULT_RECONNECT_INTERVAL,
            "SocketTcpNoDelay", "Y",
            "AllowUnknownMsgFields", "Y",
            "ValidateUserDefinedFields", "N",
            "ValidateIncomingMessage", "N",
            "ValidateFieldsOutOfOrder", "N",
            "ValidateUnorderedGroupFields", "N",
            "RequiresOrigSendingTime", "N");

    /** With no messages stored, a resend is a gap fill and no password is on disk. {@link Tls} replaces the SSL. */
    private static final Map<String, String> FIXED = Map.of("PersistMessages", "N", "SocketUseSSL", "N");

    /** How QuickFIX/J begins the Logout with which it refuses a message that is numbered below the one it expects. */
    private static final String NUMBER_TOO_LOW = "MsgSeqNum too low";

    /** The seconds for which the session stays disabled. */
    private final AtomicInteger backOff = new AtomicInteger();

    private final LogonAttempts attempts;
    private final Credentials credentials;
    private final SessionConfig config;
    private final FixHook hook;
    private final FixEventLoop eventLoop;
    private final Listener listener;
    private volatile @Nullable StoreLock lock;
    private volatile @Nullable SocketInitiator initiator;
    private volatile @Nullable Session session;
    private volatile boolean venueHasReset;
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
        credentials = Credentials.of(config);
        attempts = new LogonAttempts(reconnectInterval(config));
    }

    /** Comes before {@link #start}. */
    void lockStore() {
        lock = StoreLock.acquire(config);
    }

    /** @param position that of the last message that is known to be in the journal, or null */
    void start(@Nullable Long position) {
        final SessionSettings settings = config.toQuickFix(defaults(), FIXED);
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

    /**
     * Applies the hook, and checks its result. This is not done in {@code toApp}, where an exception stops nothing.
     *
     * @throws IllegalArgumentException if the hook fails, or the message cannot be sent as it leaves it
     */
    Message prepare(Message message) {
        try {
            hook.outgoing(message);
        } catch (RuntimeException e) {
            throw new IllegalArgumentException(e);
        }
        FixFields.requireEncodable(message.getHeader(), message, message.getTrailer());
        return message;
    }

    /** Ends a back-off when its time has come. */
    void onSecond() {
        attempts.onSecond();
        if (backOff.getAndUpdate(seconds -> Math.max(0, seconds - 1)) == 1) {
            Objects.requireNonNull(session).logon();
        }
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
        if (!attempts.isLoggedOn()) {
            final String address = config.require("SocketConnectHost") + ":" + config.require("SocketConnectPort");
            eventLoop.post(() -> listener.onDisconnect(this, "cannot connect to " + address));
        }
    }

    @Override
    public void onLogon(SessionID id) {
        attempts.onLogon();
        logoutReason = "";
        eventLoop.post(() -> listener.onLogon(this));
    }

    @Override
    public void onDisconnect() {
        final Session current = Objects.requireNonNull(session);
        final String reason = logoutReason.isEmpty() ? "the connection was closed" : logoutReason;
        logoutReason = "";
        eventLoop.post(() -> listener.onDisconnect(this, "the FIX session " + config.id() + " is down: " + reason));
        // A session that is logged out by hand makes no attempt until it is logged on again.
        if (!attempts.onDisconnect()) {
            current.logout();
            eventLoop.fail("the logon failed " + LogonAttempts.MAX_REFUSALS + " times: " + reason);
        } else if (attempts.backOffSeconds() > 0) {
            current.logout();
            backOff.set(attempts.backOffSeconds());
        }
    }

    /**
     * A venue that begins its numbers again without saying so, as many do each week, would be refused for ever. So the next
     * logon expects its first message, and asks for all that it has sent since.
     */
    @Override
    public void onLogout(SessionID id) {
        if (venueHasReset) {
            venueHasReset = false;
            try {
                final MessageStore store = Objects.requireNonNull(session).getStore();
                final int next = store.getNextSenderMsgSeqNum();
                store.reset();
                store.setNextSenderMsgSeqNum(next);
            } catch (IOException e) {
                onStoreFailure(e);
            }
        }
    }

    @Override
    public void toAdmin(Message message, SessionID id) {
        switch (FixFields.type(message)) {
            case MsgType.LOGON -> prepareLogon(message);
            case MsgType.LOGOUT -> {
                if (message.isSetField(Text.FIELD)) {
                    logoutReason = FixFields.text(message, Text.FIELD);
                    venueHasReset = logoutReason.startsWith(NUMBER_TOO_LOW)
                            && attempts.hasEverLoggedOn()
                            && !attempts.isLoggedOn();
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
        final String type = FixFields.type(message);
        final boolean answersLogon =
                !attempts.isLoggedOn() && (type.equals(MsgType.LOGOUT) || type.equals(MsgType.REJECT));
        if (answersLogon) {
            attempts.onRefusal(new QuickFixFields(message));
        }
        if (type.equals(MsgType.LOGOUT)) {
            logoutReason = message.getOptionalString(Text.FIELD).orElse("the venue logged out");
        } else if (answersLogon) {
            disconnect(message.getOptionalString(Text.FIELD).orElse("the venue rejected the logon"));
        } else if (!type.equals(MsgType.LOGON) && !type.equals(MsgType.TEST_REQUEST)) {
            fromApp(message, id);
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
            if (FixFields.code(logon, ResetSeqNumFlag.FIELD) == 'Y') {
                // QuickFIX/J would renumber it only after it has been signed.
                logon.getHeader().setInt(MsgSeqNum.FIELD, 1);
            }
            credentials.forLogon(new QuickFixFields(logon)).fields().forEach(logon::setString);
            prepare(logon);
        } catch (GeneralSecurityException e) {
            eventLoop.fail("the logon could not be signed: " + FixFields.rootCause(e));
            disconnect("the logon could not be signed");
        } catch (RuntimeException e) {
            eventLoop.fail("the hook failed on the logon: " + FixFields.rootCause(e));
            disconnect("the hook failed");
        }
    }

    private Map<String, String> defaults() {
        final Map<String, String> defaults = new HashMap<>(DEFAULTS);
        defaults.put("ResetOnLogon", Dialect.of(config).resetsOnLogon() ? "Y" : "N");
        if (config.id().isFIXT()) {
            defaults.put("DefaultApplVerID", "FIX.5.0SP2");
            defaults.put("AppDataDictionary", config.get("DataDictionary", "FIX50SP2.xml"));
        }
        return defaults;
    }

    /** The setting may be a series, such as {@code 2x5;30}, of which this is the first. */
    private static int reconnectInterval(SessionConfig config) {
        try {
            final int[] series = SessionSettings.parseSettingReconnectInterval(
                    config.get("ReconnectInterval", DEFAULT_RECONNECT_INTERVAL));
            return series == null || series.length == 0 ? 0 : series[0];
        } catch (RuntimeException e) {
            throw config.invalid("ReconnectInterval", "must be a number of seconds");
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

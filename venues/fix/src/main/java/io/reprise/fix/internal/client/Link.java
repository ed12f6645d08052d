package io.reprise.fix.internal.client;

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
import quickfix.SocketInitiator;
import quickfix.field.MsgSeqNum;
import quickfix.field.MsgType;
import quickfix.field.Password;
import quickfix.field.Text;
import quickfix.field.Username;

/** One FIX session, on QuickFIX/J's threads. It passes on all that happens, in order, and keeps no state of trading. */
final class Link extends ApplicationAdapter {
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

    /** With no message stored, a resend request gets a gap fill, and no password is on the disk. TLS is our own. */
    private static final Map<String, String> FIXED = Map.of("PersistMessages", "N", "SocketUseSSL", "N");

    /** More tries could lock the account. */
    private static final int MAX_REFUSALS = 3;

    private final AtomicInteger refusals = new AtomicInteger();
    private final SessionConfig config;
    private final FixHook hook;
    private final Listener listener;
    private volatile @Nullable StoreLock lock;
    private volatile @Nullable SocketInitiator initiator;
    private volatile @Nullable Session session;
    private volatile @Nullable MessageStore store;
    private volatile boolean loggedOn;
    private volatile String farewell = "";

    interface Listener {
        void onUp(Link link);

        void onDown(Link link, String reason);

        /** @param mark the message's place in the session, from which {@link #start} can resume */
        void onMessage(Link link, Message message, long mark);

        /** QuickFIX/J has rejected a message, which therefore is not passed on. */
        void onLost(Link link, String text);

        void onFailure(String reason);
    }

    Link(SessionConfig config, FixHook hook, Listener listener) {
        this.config = config;
        this.hook = hook;
        this.listener = listener;
    }

    /** @param mark that of the last message that is known to be in the journal, or null */
    void start(@Nullable Long mark) {
        final SessionSettings settings = config.toQuickFix(DEFAULTS, FIXED);
        lock = StoreLock.take(config);
        try {
            final SocketInitiator connector = new SocketInitiator(
                    this,
                    id -> open(new FileStoreFactory(settings).create(id), mark),
                    settings,
                    SessionLog.factory(config, settings, this::onLogged),
                    new DefaultMessageFactory());
            final Tls tls = Tls.of(config);
            if (tls != null) {
                connector.setIoFilterChainBuilder(tls.filters(why -> listener.onFailure(
                        "the certificate of " + config.require("SocketConnectHost") + " is not trusted: " + why)));
            }
            initiator = connector;
            connector.start();
        } catch (ConfigError | RuntimeError | UncheckedIOException e) {
            throw config.unusable(e);
        }
    }

    /** The message's sequence number, or 0 if it did not leave. It never will then. */
    int send(Message message) {
        final Session open = session;
        return open != null && open.isLoggedOn() && open.send(message) ? sequence(message) : 0;
    }

    /** When the sequence numbers were last reset. No earlier message can be asked for again. */
    long resetAt() {
        try {
            return Objects.requireNonNull(store).getCreationTime().toInstant().toEpochMilli() * 1_000_000;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Drops the connection. QuickFIX/J makes another. */
    void drop(String reason) {
        final Session open = session;
        try {
            if (open != null) {
                farewell = reason;
                open.disconnect(reason, false);
            }
        } catch (IOException e) {
            listener.onFailure(FixFields.cause(e));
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
    public void onLogon(SessionID id) {
        session = Session.lookupSession(id);
        loggedOn = true;
        farewell = "";
        refusals.set(0);
        listener.onUp(this);
    }

    @Override
    public void onLogout(SessionID id) {
        loggedOn = false;
        listener.onDown(this, "the FIX session " + id + " is down" + (farewell.isEmpty() ? "" : ": " + farewell));
    }

    @Override
    public void toAdmin(Message message, SessionID id) {
        switch (FixFields.type(message)) {
            case MsgType.LOGON -> sign(message, id);
            case MsgType.LOGOUT -> {
                if (message.isSetField(Text.FIELD)) {
                    onFarewell(message);
                }
            }
            case MsgType.REJECT ->
                listener.onLost(this, "a message from the venue was invalid, and is not read: " + message);
            default -> {}
        }
    }

    @Override
    public void fromAdmin(Message message, SessionID id) {
        switch (FixFields.type(message)) {
            case MsgType.LOGOUT -> onFarewell(message);
            case MsgType.HEARTBEAT, MsgType.REJECT, MsgType.SEQUENCE_RESET, MsgType.RESEND_REQUEST ->
                fromApp(message, id);
            default -> {}
        }
    }

    @Override
    public void fromApp(Message message, SessionID id) {
        try {
            final MessageStore numbers = Objects.requireNonNull(store);
            // A reject or a resend request may be passed on ahead of a gap, so its own number proves nothing.
            final int reached =
                    Math.min(sequence(message), numbers.getNextTargetMsgSeqNum() - (message.isAdmin() ? 1 : 0));
            listener.onMessage(this, message, era(numbers) | reached);
        } catch (IOException e) {
            listener.onFailure(FixFields.cause(e));
        }
    }

    /** QuickFIX/J would log an exception from here and send the message all the same. */
    private void sign(Message logon, SessionID id) {
        try {
            if (config.has("Username")) {
                logon.setString(Username.FIELD, config.require("Username"));
            }
            if (config.has("Password")) {
                logon.setString(Password.FIELD, config.require("Password"));
            }
            hook.outgoing(logon);
            FixFields.requireWhole(logon);
        } catch (RuntimeException e) {
            listener.onFailure("the hook failed on the logon: " + FixFields.cause(e));
            session = Session.lookupSession(id);
            drop("the hook failed");
        }
    }

    private void onFarewell(Message logout) {
        farewell = logout.getOptionalString(Text.FIELD).orElse("the venue logged out");
        if (!loggedOn && refusals.incrementAndGet() == MAX_REFUSALS) {
            listener.onFailure("the logon failed " + MAX_REFUSALS + " times: " + farewell);
        }
    }

    private void onLogged(String error) {
        if (!loggedOn && error.contains("during connection to")) {
            listener.onDown(
                    this,
                    "cannot connect to " + config.require("SocketConnectHost") + ":"
                            + config.require("SocketConnectPort"));
        }
    }

    /** QuickFIX/J counts a message as received before it is in the journal, so the count is set back to the journal's. */
    private MessageStore open(MessageStore numbers, @Nullable Long mark) {
        try {
            if (mark != null) {
                final boolean sameEra = (mark & ~0xFFFF_FFFFL) == era(numbers);
                numbers.setNextTargetMsgSeqNum(sameEra ? mark.intValue() + 1 : 1);
            }
            store = numbers;
            return numbers;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Tells the numbers before a reset from those after it, in the high half of a mark. */
    private static long era(MessageStore numbers) throws IOException {
        return numbers.getCreationTime().toInstant().toEpochMilli() << Integer.SIZE;
    }

    private static int sequence(Message message) {
        return Integer.parseInt(FixFields.text(message.getHeader(), MsgSeqNum.FIELD));
    }
}

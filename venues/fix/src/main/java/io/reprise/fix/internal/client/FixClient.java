package io.reprise.fix.internal.client;

import static java.util.Objects.requireNonNull;

import io.reprise.core.RepriseException;
import io.reprise.fix.FixHook;
import io.reprise.fix.internal.FixFields;
import io.reprise.fix.internal.marketdata.Halts;
import io.reprise.fix.internal.marketdata.MarketDataSubscriber;
import io.reprise.fix.internal.message.Fields;
import io.reprise.fix.internal.message.MessageType;
import io.reprise.fix.internal.message.Outgoing;
import io.reprise.fix.internal.message.Rejection;
import io.reprise.fix.internal.message.Requests;
import io.reprise.fix.internal.message.Tag;
import io.reprise.fix.internal.orders.ClientOrderId;
import io.reprise.fix.internal.orders.OrderEntry;
import io.reprise.fix.internal.orders.OrderRequestCopy;
import io.reprise.fix.internal.settings.ClientSettings;
import io.reprise.live.Feed;
import io.reprise.live.OrderRequest;
import io.reprise.live.RunDetails;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;
import quickfix.Message;

/**
 * Connects a run to its FIX sessions. The run's calls only post work to the {@link FixEventLoop}, whose thread owns
 * all the state.
 *
 * <p>A session counts as connected once the venue has answered a test request. That answer comes in sequence, so every
 * message that was missed has been delivered by then.
 */
public final class FixClient implements InitiatorSession.Listener {
    /** The key of the checkpoint that holds the order session's position. */
    private static final int SESSION_POSITION = 0;

    private static final int TIMEOUT_SECONDS = 30;

    /** For each session that is logged on, the {@code TestReqID} that awaits an answer, or an empty string. */
    private final Map<InitiatorSession, String> testRequestIds = new LinkedHashMap<>();

    private final ClientSettings settings;
    private final FixHook hook;
    private final RunInfo run;
    private final Feed feed;
    private final FixEventLoop eventLoop;
    private final InitiatorSession data;
    private final InitiatorSession orders;
    private final List<InitiatorSession> sessions;
    private final Requests dataRequests;
    private final Requests orderRequests;
    private final OrderEntry orderEntry;
    private final Halts halts;
    private final MarketDataSubscriber marketData;
    private volatile @Nullable LastOrderFile lastOrder;
    private volatile @Nullable AliasFile aliases;
    private volatile @Nullable SentOrderIds orderIds;
    private boolean connected;
    private boolean subscribed;
    private String lastReason = "";
    private int secondsWaited;

    /** The position of the latest message on the order session that has been handled. */
    private long handledPosition;

    private long checkpointedPosition;

    /** @param details null if the run gave none */
    @SuppressWarnings("ReferenceEquality")
    public FixClient(ClientSettings settings, FixHook hook, RunInfo run, @Nullable RunDetails details, Feed feed) {
        this.settings = settings;
        this.hook = hook;
        this.run = run;
        this.feed = feed;
        eventLoop = new FixEventLoop(reason -> feed.failed(settings.safe(reason)), feed::failedWith);
        final boolean oneSession = settings.orders() == settings.data();
        data = new InitiatorSession(settings.data(), hook, eventLoop, this);
        orders = oneSession ? data : new InitiatorSession(settings.orders(), hook, eventLoop, this);
        sessions = run.dataOnly() || oneSession ? List.of(data) : List.of(orders, data);
        dataRequests = new Requests(message -> send(data, message));
        orderRequests = oneSession ? dataRequests : new Requests(message -> send(orders, message));
        orderEntry = new OrderEntry(settings, run, details, feed, orderRequests, orders::resetAt);
        halts = new Halts(settings, feed, dataRequests);
        marketData = new MarketDataSubscriber(settings, feed, dataRequests, halts);
    }

    /** Refuses settings for the connections that cannot work, without making one. */
    public static void check(ClientSettings settings) {
        Tls.of(settings.orders());
        Tls.of(settings.data());
    }

    public void start() {
        sessions.forEach(InitiatorSession::lockStore);
        if (!run.dataOnly()) {
            final LastOrderFile file = new LastOrderFile(settings.orders(), run.id());
            final AliasFile opened = new AliasFile(settings.orders(), orderEntry::isWorking);
            lastOrder = file;
            aliases = opened;
            orderIds = new SentOrderIds(run.id(), settings.orderDialect(), opened);
            feed.permitSharedAccount();
            if (file.order() > 0) {
                feed.known(file.order(), 0);
            }
        }
        for (InitiatorSession session : sessions) {
            session.start(session.equals(orders) ? run.checkpoints().get(SESSION_POSITION) : null);
        }
        eventLoop.everySecond(this::onSecond);
    }

    public void subscribe(List<Subscription> subscriptions) {
        whileConnected(() -> {
            subscribed = true;
            // The first report may be a fill, and a recovery needs a position from before it.
            checkpoint();
            halts.subscribe(subscriptions);
            marketData.subscribe(subscriptions);
            feed.caughtUp();
        });
    }

    /** @param type the {@code MsgType} of a new order, a cancel or a replace */
    public void request(String type, OrderRequest order) {
        final OrderRequestCopy request = OrderRequestCopy.of(order, settings.tagField() != 0);
        eventLoop.post(() -> {
            if (connected) {
                requireNonNull(lastOrder).onSending(request.order());
                orderEntry.request(type, request);
            } else if (type.equals(MessageType.NEW_ORDER)) {
                orderEntry.onDropped(request.order());
            }
        });
    }

    public void inquire(OrderRequest order) {
        final OrderRequestCopy request = OrderRequestCopy.of(order, false);
        whileConnected(() -> orderEntry.inquire(request));
    }

    public void requestAccount() {
        whileConnected(orderEntry::requestAccount);
    }

    public void requestOpenOrders() {
        whileConnected(orderEntry::requestOpenOrders);
    }

    public void adopt(long order, ClientOrderId earlier) {
        eventLoop.post(() -> orderEntry.adopt(order, earlier));
    }

    public void close() {
        eventLoop.close();
        CloseHelper.closeAll(lastOrder, aliases);
        sessions.forEach(InitiatorSession::close);
    }

    @Override
    public void onLogon(InitiatorSession session) {
        requestsOf(session).onLogon();
        newTestRequest(session);
        sendTestRequest(session);
    }

    @Override
    public void onDisconnect(InitiatorSession session, String reason) {
        testRequestIds.remove(session);
        if (session.equals(data)) {
            marketData.clear();
            halts.onSessionEnded();
        }
        disconnect(reason);
    }

    @Override
    public void onMessage(InitiatorSession session, Message message, long position) {
        if (!connected) {
            secondsWaited = 0;
        }
        if (!message.isAdmin()) {
            hook.incoming(message);
        }
        final SentOrderIds ids = orderIds;
        final Fields fields = ids == null ? new QuickFixFields(message) : new QuickFixFields(message, ids::toOwn);
        // Market data advances the position too, or a recovery would ask for all the data since the last report.
        if (session.equals(orders)) {
            handledPosition = position;
        }
        switch (fields.type()) {
            case MessageType.MARKET_DATA_SNAPSHOT, MessageType.MARKET_DATA_INCREMENT -> onData(message, fields);
            case MessageType.MARKET_DATA_REJECT -> marketData.onRequestRejected(fields);
            case MessageType.SECURITY_STATUS -> halts.onSecurityStatus(fields.text(Tag.SYMBOL), fields);
            case MessageType.TRADING_SESSION_STATUS -> onTradingSessionStatus(fields);
            case MessageType.SEQUENCE_RESET -> resync(session, "the venue skipped messages");
            case MessageType.RESEND_REQUEST -> resync(session, "the venue missed messages, which are never resent");
            case MessageType.HEARTBEAT -> onHeartbeat(session, fields);
            default -> onReport(session, message, fields);
        }
    }

    @Override
    public void onInvalidMessage(InitiatorSession session, String text) {
        feed.error(settings.safe(text));
        resync(session, "a message was invalid");
    }

    @Override
    public void onStoreFailure(RepriseException fault) {
        feed.failedWith(fault);
    }

    /** Drops the task while disconnected. The run knows of the disconnection, and will ask again. */
    private void whileConnected(Runnable task) {
        eventLoop.post(() -> {
            if (connected) {
                task.run();
            }
        });
    }

    private Requests requestsOf(InitiatorSession session) {
        return session.equals(orders) ? orderRequests : dataRequests;
    }

    private int send(InitiatorSession session, Outgoing written) {
        final Message message = session.prepare(QuickFixFields.toMessage(written));
        if (!written.text(Tag.CL_ORD_ID).isEmpty()) {
            requireNonNull(orderIds).apply(written, message);
        }
        final int sequence = session.send(message);
        if (sequence == 0) {
            session.disconnect("a request could not be sent");
        }
        return sequence;
    }

    private void newTestRequest(InitiatorSession session) {
        testRequestIds.put(session, "reprise-" + requestsOf(session).newId());
    }

    private void sendTestRequest(InitiatorSession session) {
        final Message request = FixFields.message(MessageType.TEST_REQUEST);
        request.setString(Tag.TEST_REQ_ID, testRequestIds.get(session));
        session.send(request);
    }

    /** Repeats unanswered test requests, which a gap fill may have swallowed; checkpoints; and applies the timeouts. */
    private void onSecond() {
        sessions.forEach(InitiatorSession::onSecond);
        orderEntry.onSecond();
        final List<InitiatorSession> silent = sessions.stream()
                .filter(session -> !testRequestIds.getOrDefault(session, "").isEmpty())
                .toList();
        silent.forEach(this::sendTestRequest);
        if (handledPosition != checkpointedPosition) {
            checkpoint();
        }
        secondsWaited = silent.isEmpty() ? 0 : secondsWaited + 1;
        if (secondsWaited >= TIMEOUT_SECONDS) {
            secondsWaited = 0;
            silent.forEach(session -> session.disconnect("a request had no answer in " + TIMEOUT_SECONDS + " s"));
        }
    }

    private void checkpoint() {
        if (!run.dataOnly()) {
            checkpointedPosition = handledPosition;
            feed.checkpoint(SESSION_POSITION, handledPosition);
        }
    }

    private void disconnect(String reason) {
        orderEntry.onDisconnected();
        halts.onRunDisconnected();
        if (connected || !reason.equals(lastReason)) {
            feed.disconnected(settings.safe(reason));
        }
        connected = false;
        lastReason = reason;
    }

    /** Makes the run subscribe and reconcile again on this connection, at the next timer, since the fault may recur. */
    private void resync(InitiatorSession session, String reason) {
        if (connected) {
            disconnect(reason);
            newTestRequest(session);
        }
    }

    private void onHeartbeat(InitiatorSession session, Fields heartbeat) {
        if (testRequestIds.replace(session, heartbeat.text(Tag.TEST_REQ_ID), "")
                && !connected
                && sessions.stream().allMatch(each -> "".equals(testRequestIds.get(each)))) {
            connected = true;
            subscribed = false;
            feed.connected(settings.listings(), settings.features());
        }
    }

    private void onTradingSessionStatus(Fields status) {
        if (!status.text(Tag.TRADING_SESSION_ID).equals(FixFields.END_OF_DATA)) {
            halts.onTradingSessionStatus(status);
        } else if (connected && subscribed) {
            feed.ended();
        }
    }

    private void onData(Message message, Fields fields) {
        try {
            if (!connected || !subscribed) {
                return;
            }
            if (message.getException() != null) {
                // QuickFIX/J stops parsing at a field that it cannot place, and passes on the part that it has read.
                throw new IllegalArgumentException(message.getException());
            }
            if (fields.type().equals(MessageType.MARKET_DATA_SNAPSHOT)) {
                marketData.onSnapshot(fields);
            } else {
                marketData.onIncrementalRefresh(fields);
            }
        } catch (IllegalArgumentException | ArithmeticException e) {
            final String reason = "market data could not be read: " + FixFields.rootCause(e);
            disconnect(reason);
            data.disconnect(reason);
        }
    }

    private void onReport(InitiatorSession session, Message message, Fields fields) {
        final boolean trading = session.equals(orders) && !run.dataOnly();
        try {
            if (fields.type().equals(MessageType.REJECT) || fields.type().equals(MessageType.BUSINESS_REJECT)) {
                onRejected(requestsOf(session).trace(fields), trading);
            } else if (trading) {
                orderEntry.onMessage(fields);
            }
        } catch (IllegalArgumentException | ArithmeticException e) {
            feed.error(settings.safe("a report could not be read (" + FixFields.rootCause(e) + "): " + fields));
            orderEntry.onUnreadable(fields);
        }
        if (trading) {
            if (message.getException() != null && fields.type().equals(MessageType.EXECUTION_REPORT)) {
                feed.error(
                        settings.safe("a report was read only in part (" + FixFields.rootCause(message.getException())
                                + "); set DataDictionary to the venue's own: " + fields));
            }
            checkpoint();
        }
    }

    private void onRejected(Rejection rejection, boolean trading) {
        if (rejection.type().equals(MessageType.SECURITY_STATUS_REQUEST)) {
            halts.onRequestRefused(rejection.isPermanent());
        } else if (!trading || !orderEntry.onRejected(rejection)) {
            feed.error(settings.safe(
                    "the venue rejected message " + rejection.reject().text(Tag.REF_SEQ_NUM) + " of type "
                            + rejection.type() + ": " + rejection.text()));
        }
    }
}

package io.reprise.fix.internal.client;

import static java.util.Objects.requireNonNull;

import io.reprise.core.RepriseException;
import io.reprise.fix.FixHook;
import io.reprise.fix.internal.FixFields;
import io.reprise.live.Feed;
import io.reprise.live.OrderRequest;
import io.reprise.live.RunInfo;
import io.reprise.live.Subscription;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;
import quickfix.FieldException;
import quickfix.FieldNotFound;
import quickfix.Message;
import quickfix.field.MsgType;
import quickfix.field.RefMsgType;
import quickfix.field.TestReqID;
import quickfix.field.Text;
import quickfix.field.TradingSessionID;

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

    /** Reports wait here while the run makes its inquiries, so that the filled quantities in those stay current. */
    private final ArrayDeque<Runnable> heldReports = new ArrayDeque<>();

    private final ClientSettings settings;
    private final FixHook hook;
    private final RunInfo run;
    private final Feed feed;
    private final FixEventLoop eventLoop;
    private final InitiatorSession data;
    private final InitiatorSession orders;
    private final List<InitiatorSession> sessions;
    private final OrderEntry orderEntry;
    private final MarketDataSubscriber marketData;
    private volatile @Nullable LastOrderFile lastOrder;
    private boolean connected;
    private boolean subscribed;
    private boolean holdingReports;
    private String lastReason = "";
    private long lastTestRequestId = System.currentTimeMillis();
    private int secondsWaited;

    /** The position of the latest message on the order session that has been handled. */
    private long handledPosition;

    private long checkpointedPosition;

    @SuppressWarnings("ReferenceEquality")
    public FixClient(ClientSettings settings, FixHook hook, RunInfo run, Feed feed) {
        this.settings = settings;
        this.hook = hook;
        this.run = run;
        this.feed = feed;
        eventLoop = new FixEventLoop(reason -> feed.failed(safe(reason)));
        data = new InitiatorSession(settings.data(), hook, eventLoop, this);
        orders = settings.orders() == settings.data()
                ? data
                : new InitiatorSession(settings.orders(), hook, eventLoop, this);
        sessions = run.dataOnly() || orders == data ? List.of(data) : List.of(orders, data);
        orderEntry =
                new OrderEntry(settings, run, feed, orders, reason -> eventLoop.post(() -> resync(orders, reason)));
        marketData = new MarketDataSubscriber(settings, feed);
    }

    public void start() {
        sessions.forEach(InitiatorSession::lockStore);
        if (!run.dataOnly()) {
            final LastOrderFile file = new LastOrderFile(settings.orders(), run.id());
            lastOrder = file;
            if (file.order() > 0) {
                feed.known(file.order(), 0);
            }
        }
        for (InitiatorSession session : sessions) {
            session.start(session.equals(orders) ? run.checkpoints().get(SESSION_POSITION) : null);
        }
        eventLoop.everySecond(this::onTimer);
    }

    public void subscribe(List<Subscription> subscriptions) {
        whileConnected(() -> {
            subscribed = true;
            // The first report may be a fill, and a recovery needs a position from before it.
            checkpoint();
            for (Message request : marketData.subscribe(subscriptions)) {
                data.send(data.prepare(request));
            }
            feed.caughtUp();
        });
    }

    /** @param type the {@code MsgType} of a new order, a cancel or a replace */
    public void request(String type, OrderRequest order) {
        final OrderRequestCopy request = OrderRequestCopy.of(order, settings.tagField() != 0);
        whileConnected(() -> {
            requireNonNull(lastOrder).onSending(request.order());
            orderEntry.request(type, request);
            releaseReports();
        });
    }

    public void inquire(OrderRequest order) {
        final OrderRequestCopy request = OrderRequestCopy.of(order, false);
        whileConnected(() -> {
            releaseReports();
            orderEntry.statusRequests.request(request);
        });
    }

    public void requestAccount() {
        whileConnected(() -> {
            if (subscribed) {
                releaseReports();
            }
            orderEntry.statusRequests.requestAccount();
        });
    }

    public void close() {
        eventLoop.close();
        CloseHelper.close(lastOrder);
        sessions.forEach(InitiatorSession::close);
    }

    @Override
    public void onLogon(InitiatorSession session) {
        if (session.equals(orders)) {
            orderEntry.onLogon();
        }
        newTestRequest(session);
        sendTestRequest(session);
    }

    @Override
    public void onDisconnect(InitiatorSession session, String reason) {
        testRequestIds.remove(session);
        if (session.equals(data)) {
            marketData.clear();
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
        switch (FixFields.type(message)) {
            case MsgType.MARKET_DATA_SNAPSHOT_FULL_REFRESH, MsgType.MARKET_DATA_INCREMENTAL_REFRESH -> onData(message);
            case MsgType.MARKET_DATA_REQUEST_REJECT -> {
                if (marketData.requestedSymbol(message) != null) {
                    feed.error(safe("the venue refused the market data of " + marketData.requestedSymbol(message) + ": "
                            + FixFields.text(message, Text.FIELD)));
                }
            }
            case MsgType.TRADING_SESSION_STATUS -> {
                if (connected
                        && subscribed
                        && FixFields.text(message, TradingSessionID.FIELD).equals(FixFields.END_OF_DATA)) {
                    feed.ended();
                }
            }
            case MsgType.SEQUENCE_RESET -> resync(session, "the venue skipped messages");
            case MsgType.RESEND_REQUEST -> resync(session, "the venue missed messages, which are never resent");
            case MsgType.HEARTBEAT -> onHeartbeat(session, message);
            default -> onReport(session, message, position);
        }
        // Market data advances the position too, or a recovery would ask for all the data since the last report.
        if (session.equals(orders) && heldReports.isEmpty()) {
            handledPosition = position;
        }
    }

    @Override
    public void onInvalidMessage(InitiatorSession session, String text) {
        feed.error(safe(text));
        resync(session, "a message was invalid");
    }

    @Override
    public void onStoreFailure(RepriseException fault) {
        feed.failedWith(fault);
    }

    /** Drops the task while disconnected. The run knows of the disconnection, and will inquire about its orders. */
    private void whileConnected(Runnable task) {
        eventLoop.post(() -> {
            if (connected) {
                task.run();
            }
        });
    }

    private void newTestRequest(InitiatorSession session) {
        testRequestIds.put(session, "reprise-" + ++lastTestRequestId);
    }

    private void sendTestRequest(InitiatorSession session) {
        final Message request = FixFields.message(MsgType.TEST_REQUEST);
        request.setString(TestReqID.FIELD, testRequestIds.get(session));
        session.send(request);
    }

    /** Repeats unanswered test requests, which a gap fill may have swallowed; checkpoints; and applies the timeout. */
    private void onTimer() {
        final List<InitiatorSession> silent = sessions.stream()
                .filter(session -> !testRequestIds.getOrDefault(session, "").isEmpty())
                .toList();
        silent.forEach(this::sendTestRequest);
        if (handledPosition != checkpointedPosition) {
            checkpoint();
        }
        secondsWaited =
                silent.isEmpty() && !(connected && orderEntry.statusRequests.isWaiting()) ? 0 : secondsWaited + 1;
        if (secondsWaited >= TIMEOUT_SECONDS) {
            secondsWaited = 0;
            (silent.isEmpty() ? List.of(orders) : silent)
                    .forEach(session -> session.disconnect("a request had no answer in " + TIMEOUT_SECONDS + " s"));
        }
    }

    private void checkpoint() {
        if (!run.dataOnly()) {
            checkpointedPosition = handledPosition;
            feed.checkpoint(SESSION_POSITION, handledPosition);
        }
    }

    private void disconnect(String reason) {
        releaseReports();
        orderEntry.statusRequests.clear();
        if (connected || !reason.equals(lastReason)) {
            feed.disconnected(safe(reason));
        }
        connected = false;
        lastReason = reason;
    }

    private void releaseReports() {
        holdingReports = false;
        while (!heldReports.isEmpty()) {
            heldReports.remove().run();
        }
    }

    /** Makes the run subscribe and reconcile again on this connection, at the next timer, since the fault may recur. */
    private void resync(InitiatorSession session, String reason) {
        if (connected) {
            disconnect(reason);
            newTestRequest(session);
        }
    }

    private void onHeartbeat(InitiatorSession session, Message heartbeat) {
        if (testRequestIds.replace(session, FixFields.text(heartbeat, TestReqID.FIELD), "")
                && !connected
                && sessions.stream().allMatch(each -> "".equals(testRequestIds.get(each)))) {
            connected = true;
            subscribed = false;
            holdingReports = !run.dataOnly();
            orderEntry.onConnected();
            feed.connected(settings.listings(), settings.features());
        }
    }

    private void onData(Message message) {
        try {
            if (!connected || !subscribed) {
                return;
            }
            if (message.getException() != null) {
                // QuickFIX/J stops parsing at a field that it cannot place, and passes on the part that it has read.
                throw message.getException();
            }
            if (FixFields.type(message).equals(MsgType.MARKET_DATA_SNAPSHOT_FULL_REFRESH)) {
                marketData.onSnapshot(message);
            } else {
                marketData.onIncrementalRefresh(message);
            }
        } catch (FieldNotFound | FieldException | IllegalArgumentException | ArithmeticException e) {
            final String reason = "market data could not be read: " + FixFields.rootCause(e);
            disconnect(reason);
            data.disconnect(reason);
        }
    }

    private void onReport(InitiatorSession session, Message message, long position) {
        if (!session.equals(orders) || run.dataOnly()) {
            if (message.isSetField(RefMsgType.FIELD)) {
                feed.error(safe("the venue rejected a message: " + message));
            }
        } else if (holdingReports) {
            heldReports.add(() -> onReport(session, message, position));
        } else {
            try {
                orderEntry.onMessage(message);
            } catch (FieldNotFound | FieldException | IllegalArgumentException | ArithmeticException e) {
                feed.error(
                        safe("a report could not be read (" + FixFields.rootCause(e) + "): " + message.toRawString()));
                eventLoop.post(() -> resync(session, "a report could not be read"));
            }
            if (message.getException() != null) {
                feed.error(safe("a report was read only in part (" + FixFields.rootCause(message.getException())
                        + "); set DataDictionary to the venue's own: " + message.toRawString()));
            }
            handledPosition = position;
            checkpoint();
        }
    }

    private String safe(String text) {
        return FixFields.printable(settings.data().secrets().redact(text));
    }
}

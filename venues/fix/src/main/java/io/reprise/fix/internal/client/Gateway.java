package io.reprise.fix.internal.client;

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
import quickfix.FieldException;
import quickfix.FieldNotFound;
import quickfix.Message;
import quickfix.field.MsgType;
import quickfix.field.RefMsgType;
import quickfix.field.TestReqID;
import quickfix.field.Text;
import quickfix.field.TradingSessionID;

/**
 * Joins a run to its FIX sessions. The public methods only hand work to the {@link Worker}, which owns all else.
 *
 * <p>A session counts as up once the venue has answered a test request: that answer comes in sequence, so all that was
 * missed has then been delivered.
 */
public final class Gateway {
    /** The checkpoint for the order session's place. */
    private static final int MARK = 0;

    private static final int PATIENCE_SECONDS = 30;

    /** The sessions that are logged on, each with the test request that it has yet to answer, or an empty one. */
    private final Map<Link, String> probes = new LinkedHashMap<>();

    /** Reports wait here while the run reads what it has booked for its inquiries, so that the sums can be compared. */
    private final ArrayDeque<Runnable> held = new ArrayDeque<>();

    private final ClientSettings settings;
    private final FixHook hook;
    private final RunInfo run;
    private final Feed feed;
    private final Worker worker;
    private final Link data;
    private final Link orders;
    private final List<Link> links;
    private final Desk desk;
    private final Prices prices;
    private boolean connected;
    private boolean subscribed;
    private boolean holding;
    private String lastReason = "";
    private long probeCount = System.currentTimeMillis();
    private int secondsWaited;

    /** The mark of the latest message on the order session that has been dealt with, and the latest checkpoint. */
    private long reached;

    private long checkpointed;

    @SuppressWarnings("ReferenceEquality")
    public Gateway(ClientSettings settings, FixHook hook, RunInfo run, Feed feed) {
        this.settings = settings;
        this.hook = hook;
        this.run = run;
        this.feed = feed;
        worker = new Worker(reason -> feed.failed(safe(reason)));
        data = new Link(settings.data(), hook, new Events());
        orders = settings.orders() == settings.data() ? data : new Link(settings.orders(), hook, new Events());
        links = run.dataOnly() || orders == data ? List.of(data) : List.of(orders, data);
        desk = new Desk(settings, hook, run, feed, orders, reason -> worker.post(() -> startOver(orders, reason)));
        prices = new Prices(settings, feed);
    }

    public void start() {
        for (Link link : links) {
            link.start(link.equals(orders) ? run.checkpoints().get(MARK) : null);
        }
        worker.everySecond(this::tick);
    }

    public void subscribe(List<Subscription> subscriptions) {
        whileConnected(() -> {
            subscribed = true;
            // The first report may be a fill, and a recovery needs a mark from before it.
            checkpoint();
            for (Message request : prices.subscribe(subscriptions)) {
                hook.outgoing(request);
                FixFields.requireWhole(request);
                data.send(request);
            }
            feed.caughtUp();
        });
    }

    public void send(OrderRequest order) {
        request(MsgType.ORDER_SINGLE, order);
    }

    public void cancel(OrderRequest order) {
        request(MsgType.ORDER_CANCEL_REQUEST, order);
    }

    public void replace(OrderRequest order) {
        request(MsgType.ORDER_CANCEL_REPLACE_REQUEST, order);
    }

    public void inquire(OrderRequest order) {
        final Request request = Request.of(order, false);
        whileConnected(() -> {
            release();
            desk.inquiries().ask(request);
        });
    }

    public void requestAccount() {
        whileConnected(() -> {
            if (subscribed) {
                release();
            }
            desk.inquiries().requestAccount();
        });
    }

    public void close() {
        worker.close();
        links.forEach(Link::close);
    }

    private void request(String type, OrderRequest order) {
        final Request request = Request.of(order, settings.tagField() != 0);
        whileConnected(() -> {
            desk.request(type, request);
            release();
        });
    }

    /** A request that finds no connection is dropped. The run has been told, and will ask what became of it. */
    private void whileConnected(Runnable task) {
        worker.post(() -> {
            if (connected) {
                task.run();
            }
        });
    }

    private void newProbe(Link link) {
        probes.put(link, "reprise-" + ++probeCount);
    }

    private void sendProbe(Link link) {
        final Message request = FixFields.message(MsgType.TEST_REQUEST);
        request.setString(TestReqID.FIELD, probes.get(link));
        link.send(request);
    }

    /** A gap fill may swallow a test request or its answer, so it is repeated. */
    private void tick() {
        final List<Link> silent = links.stream()
                .filter(link -> !probes.getOrDefault(link, "").isEmpty())
                .toList();
        silent.forEach(this::sendProbe);
        if (reached != checkpointed) {
            checkpoint();
        }
        secondsWaited = silent.isEmpty() && !(connected && desk.inquiries().isWaiting()) ? 0 : secondsWaited + 1;
        if (secondsWaited >= PATIENCE_SECONDS) {
            secondsWaited = 0;
            (silent.isEmpty() ? List.of(orders) : silent)
                    .forEach(link -> link.drop("a request had no answer in " + PATIENCE_SECONDS + " s"));
        }
    }

    private void checkpoint() {
        if (!run.dataOnly()) {
            checkpointed = reached;
            feed.checkpoint(MARK, reached);
        }
    }

    private void disconnect(String reason) {
        release();
        desk.inquiries().clear();
        if (connected || !reason.equals(lastReason)) {
            feed.disconnected(safe(reason));
        }
        connected = false;
        lastReason = reason;
    }

    private void release() {
        holding = false;
        while (!held.isEmpty()) {
            held.remove().run();
        }
    }

    private void receive(Link link, Message message, long mark) {
        if (!message.isAdmin()) {
            hook.incoming(message);
        }
        switch (FixFields.type(message)) {
            case MsgType.MARKET_DATA_SNAPSHOT_FULL_REFRESH, MsgType.MARKET_DATA_INCREMENTAL_REFRESH -> onData(message);
            case MsgType.MARKET_DATA_REQUEST_REJECT -> {
                if (prices.requested(message) != null) {
                    feed.error(safe("the venue refused the market data of " + prices.requested(message) + ": "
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
            case MsgType.SEQUENCE_RESET -> startOver(link, "the venue skipped messages");
            case MsgType.RESEND_REQUEST -> startOver(link, "the venue missed messages, which are never resent");
            case MsgType.HEARTBEAT -> onHeartbeat(link, message);
            default -> onReport(link, message, mark);
        }
        // Data moves the mark too, or a recovery would ask for all of it since the last report.
        if (link.equals(orders) && held.isEmpty()) {
            reached = mark;
        }
    }

    /** Subscribes and settles afresh, on the same connection. It waits for the tick, since the fault may recur. */
    private void startOver(Link link, String reason) {
        if (connected) {
            disconnect(reason);
            newProbe(link);
        }
    }

    private void onHeartbeat(Link link, Message heartbeat) {
        if (probes.replace(link, FixFields.text(heartbeat, TestReqID.FIELD), "")
                && !connected
                && links.stream().allMatch(each -> "".equals(probes.get(each)))) {
            connected = true;
            subscribed = false;
            holding = !run.dataOnly();
            desk.onConnected();
            feed.connected(settings.listings(), settings.features());
        }
    }

    private void onData(Message message) {
        try {
            if (!connected || !subscribed) {
                return;
            }
            FixFields.requireParsed(message);
            if (FixFields.type(message).equals(MsgType.MARKET_DATA_SNAPSHOT_FULL_REFRESH)) {
                prices.onSnapshot(message);
            } else {
                prices.onIncrement(message);
            }
        } catch (FieldNotFound | FieldException | IllegalArgumentException | ArithmeticException e) {
            final String reason = "market data could not be read: " + FixFields.cause(e);
            disconnect(reason);
            data.drop(reason);
        }
    }

    private void onReport(Link link, Message message, long mark) {
        if (!link.equals(orders) || run.dataOnly()) {
            if (message.isSetField(RefMsgType.FIELD)) {
                feed.error(safe("the venue rejected a message: " + message));
            }
        } else if (holding) {
            held.add(() -> onReport(link, message, mark));
        } else {
            try {
                desk.onMessage(message);
            } catch (FieldNotFound | FieldException | IllegalArgumentException | ArithmeticException e) {
                feed.error(safe("a report could not be read (" + FixFields.cause(e) + "): " + message.toRawString()));
                worker.post(() -> startOver(link, "a report could not be read"));
            }
            if (message.getException() != null) {
                feed.error(safe("a report was read only in part (" + FixFields.cause(message.getException())
                        + "); set DataDictionary to the venue's own: " + message.toRawString()));
            }
            reached = mark;
            checkpoint();
        }
    }

    private String safe(String text) {
        return FixFields.plain(settings.data().secrets().hide(text));
    }

    private final class Events implements Link.Listener {
        @Override
        public void onUp(Link link) {
            worker.post(() -> {
                if (link.equals(orders)) {
                    desk.onLogon();
                }
                newProbe(link);
                sendProbe(link);
            });
        }

        @Override
        public void onDown(Link link, String reason) {
            worker.post(() -> {
                probes.remove(link);
                if (link.equals(data)) {
                    prices.forget();
                }
                disconnect(reason);
            });
        }

        @Override
        public void onMessage(Link link, Message message, long mark) {
            worker.postWhenThereIsRoom(() -> {
                if (!connected) {
                    secondsWaited = 0;
                }
                receive(link, message, mark);
            });
        }

        @Override
        public void onLost(Link link, String text) {
            worker.post(() -> {
                feed.error(safe(text));
                startOver(link, "a message was invalid");
            });
        }

        @Override
        public void onFailure(String reason) {
            worker.post(() -> worker.fail(reason));
        }
    }
}

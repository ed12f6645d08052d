package io.reprise.fix.internal.orders;

import io.reprise.api.RejectReason;
import io.reprise.fix.internal.FixFields;
import io.reprise.fix.internal.message.Fields;
import io.reprise.fix.internal.message.MessageType;
import io.reprise.fix.internal.message.Rejection;
import io.reprise.fix.internal.message.Requests;
import io.reprise.fix.internal.message.Tag;
import io.reprise.fix.internal.orders.ExecutionReport.Kind;
import io.reprise.fix.internal.settings.ClientSettings;
import io.reprise.fix.internal.settings.Dialect;
import io.reprise.live.Feed;
import io.reprise.live.RunDetails;
import io.reprise.live.RunInfo;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Sends the run's requests on the order session, and routes each of the venue's answers. One thread calls it. */
public final class OrderEntry {
    /** The instruments in which the run has been told of a trade that is not its own. */
    private final Set<String> tradedByOthers = new HashSet<>();

    private final String run;
    private final boolean sharesAccount;
    private final ClientSettings settings;
    private final Feed feed;
    private final Requests requests;
    private final OrderChains chains;
    private final ShortSales shortSales;
    private final FillReader fills;
    private final OrderMessageWriter messages;
    private final ExecutionReportReader reports;
    private final OpenOrderRequests openOrders;
    private final PositionRequests positions;
    private final InquiryAnswers answers;
    private final OrderStatusRequests statusRequests;

    /** @param resetAt gives the time at which the session's sequence numbers were last reset */
    public OrderEntry(
            ClientSettings settings,
            RunInfo run,
            @Nullable RunDetails details,
            Feed feed,
            Requests requests,
            LongSupplier resetAt) {
        this.run = run.id();
        this.settings = settings;
        this.feed = feed;
        this.requests = requests;
        sharesAccount = details != null && details.sharesAccount();
        chains = new OrderChains(run.id());
        shortSales = new ShortSales(settings, feed, chains, details == null ? Map.of() : details.checkpoints());
        fills = new FillReader(settings, feed, shortSales);
        messages = new OrderMessageWriter(settings, chains, shortSales);
        reports = new ExecutionReportReader(settings, run, feed, chains, fills);
        openOrders = new OpenOrderRequests(settings, requests, reports);
        positions = new PositionRequests(settings, feed, requests, shortSales);
        answers = new InquiryAnswers(run.id(), feed, chains, reports, openOrders.lists, resetAt);
        statusRequests = new OrderStatusRequests(requests, messages, reports, answers);
    }

    /** @param type the {@code MsgType} of a new order, a cancel or a replace */
    public void request(String type, OrderRequestCopy request) {
        final ClientOrderId id = new ClientOrderId(run, request.order(), request.number());
        try {
            final OrderChain chain = chainOf(request);
            if (type.equals(MessageType.NEW_ORDER)) {
                chains.reopen(chain);
                chain.dropped = false;
                chain.calledUnknown = false;
                chain.filledKnown = true;
                shortSales.onNewOrder(chain, request.side());
            } else if (type.equals(MessageType.CANCEL)) {
                chain.lastCancel = request.number();
            } else if (request.quantity().compareTo(chain.quantity) > 0
                    && shortSales.isUncovered(chain, request.quantity())) {
                reports.reject(type, id, RejectReason.SHORT_SALE, "it would become a short sale; send a new order");
                return;
            }
            requests.send(messages.request(type, request));
        } catch (UnsupportedOperationException e) {
            reports.reject(type, id, RejectReason.UNSUPPORTED, "it was not sent: " + e.getMessage());
        } catch (IllegalArgumentException e) {
            reports.reject(type, id, RejectReason.BAD_ORDER, "it was not sent: " + FixFields.rootCause(e));
        }
    }

    /** A new order came while there was no connection. */
    public void onDropped(long order) {
        chains.of(order).dropped = true;
    }

    public void inquire(OrderRequestCopy order) {
        final OrderChain chain = chainOf(order);
        if (chain.dropped) {
            answers.unknown(chain);
        } else {
            fills.onBooked(chain, order.filled());
            statusRequests.inquire(order);
        }
    }

    public void requestOpenOrders() {
        openOrders.lists.request(feed::openOrders);
    }

    public void requestAccount() {
        positions.request();
    }

    public void adopt(long order, ClientOrderId earlier) {
        chains.adopt(order, earlier);
    }

    /** Whether a {@code ClOrdID} is of an order of this run that has not finished. */
    public boolean isWorking(String clientOrderId) {
        final ClientOrderId id = chains.find(clientOrderId);
        return id != null && chains.isWorking(id.order());
    }

    public void onSecond() {
        openOrders.lists.onSecond();
        positions.lists.onSecond();
    }

    /** Forgets the requests that await answers. The run makes them again on the next connection. */
    public void onDisconnected() {
        statusRequests.clear();
        answers.clear();
        openOrders.lists.clear();
        positions.lists.clear();
    }

    /** @throws IllegalArgumentException if the message cannot be read */
    public void onMessage(Fields message) {
        switch (message.type()) {
            case MessageType.EXECUTION_REPORT -> onExecutionReport(new ExecutionReport(message));
            case MessageType.CANCEL_REJECT -> reports.onCancelReject(message);
            case MessageType.POSITIONS_ACK, MessageType.POSITION_REPORT -> positions.onMessage(message);
            default -> {}
        }
    }

    /** Has the run inquire about the order of a message that could not be read, unless it is doing so already. */
    public void onUnreadable(Fields message) {
        final ClientOrderId id = chains.find(message);
        if (id != null && !statusRequests.isPending(id.order())) {
            feed.uncertain(id.order());
        }
    }

    /** Returns whether the rejection was of a request that is made here. */
    public boolean onRejected(Rejection rejection) {
        final ClientOrderId id = chains.find(rejection.id());
        final String type = rejection.type();
        if (type.equals(MessageType.MASS_STATUS_REQUEST)) {
            openOrders.lists.onRejected(rejection);
        } else if (type.equals(MessageType.POSITIONS_REQUEST)) {
            positions.lists.onRejected(rejection);
        } else if (id == null || !type.matches("[DFGH]")) {
            return false;
        } else if (type.equals(MessageType.ORDER_STATUS_REQUEST)) {
            statusRequests.onRejected(id, rejection);
        } else if (Dialect.leavesOutcomeOpen(rejection.reject())) {
            feed.uncertain(id.order());
        } else {
            final RejectReason reason = rejection.isUnsupported() ? RejectReason.UNSUPPORTED : RejectReason.VENUE;
            reports.reject(type, id, reason, rejection.text());
        }
        return true;
    }

    private void onExecutionReport(ExecutionReport report) {
        final ClientOrderId id = chains.find(report.fields());
        if (report.fields().has(Tag.MASS_STATUS_REQ_ID)) {
            openOrders.onReport(id, report);
        } else if (!report.isLeg() && !statusRequests.tryHandle(id, report)) {
            if (id != null) {
                reports.onEvent(id, report);
            } else {
                onOthersReport(report);
            }
        }
    }

    private void onOthersReport(ExecutionReport report) {
        final Kind kind = report.kind();
        final String symbol = report.fields().text(Tag.SYMBOL);
        if (!sharesAccount
                && (kind == Kind.TRADE || kind == Kind.CORRECTION || kind == Kind.BUST)
                && tradedByOthers.add(settings.symbols().containsValue(symbol) ? symbol : "")) {
            reports.error("a trade on an order that is not this run's was not booked, and later ones in the instrument"
                    + " will not be named: " + report.fields());
        }
    }

    private OrderChain chainOf(OrderRequestCopy request) {
        final OrderChain chain = chains.of(request.order());
        chain.venueSymbol = settings.venueSymbol(request.symbol());
        if (chain.quantity.signum() == 0) {
            chain.quantity = request.quantity();
        }
        return chain;
    }
}

package io.reprise.fix.internal.orders;

import io.reprise.api.RejectReason;
import io.reprise.fix.internal.message.Fields;
import io.reprise.fix.internal.message.MessageType;
import io.reprise.fix.internal.message.Rejection;
import io.reprise.fix.internal.message.Requests;
import io.reprise.fix.internal.message.Tag;
import io.reprise.fix.internal.orders.ExecutionReport.Kind;
import io.reprise.fix.internal.settings.Dialect;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Answers the run's inquiries by status requests. It asks under an order's latest {@code ClOrdID} and then under the earlier
 * ones, and takes the order to be missing only if the venue knows none of them.
 */
final class OrderStatusRequests {
    /** The most inquiries about one order that are kept open, at a venue that answers none. */
    private static final int MAX_OPEN = 100;

    /** For each order, a query for each inquiry that has had no answer, oldest first. */
    private final Map<Long, List<Query>> pending = new HashMap<>();

    private final Dialect dialect;
    private final Requests requests;
    private final OrderMessageWriter messages;
    private final ExecutionReportReader reports;
    private final OrderChains chains;
    private final InquiryAnswers answers;
    private boolean refused;

    /** @param number the request whose {@code ClOrdID} is asked about */
    private record Query(OrderRequestCopy order, int number, String id) {}

    OrderStatusRequests(
            Requests requests, OrderMessageWriter messages, ExecutionReportReader reports, InquiryAnswers answers) {
        this.requests = requests;
        this.messages = messages;
        this.reports = reports;
        this.answers = answers;
        chains = messages.chains();
        dialect = messages.settings().orderDialect();
        refused = !dialect.takes(MessageType.ORDER_STATUS_REQUEST);
    }

    boolean isPending(long order) {
        return pending.containsKey(order);
    }

    void clear() {
        pending.clear();
    }

    void inquire(OrderRequestCopy order) {
        if (refused) {
            answers.withoutStatus(order);
        } else {
            final List<Query> open = pending.computeIfAbsent(order.order(), id -> new ArrayList<>());
            if (open.size() == MAX_OPEN) {
                open.remove(0);
            }
            open.add(ask(order, order.number()));
        }
    }

    /**
     * Handles a report if it says how an order stands, and not what has just happened to it.
     *
     * @param id the request of this run that the report names, or null
     * @return whether it did
     */
    boolean tryHandle(@Nullable ClientOrderId id, ExecutionReport report) {
        final Fields fields = report.fields();
        final String queryId = fields.text(Tag.ORD_STATUS_REQ_ID);
        final boolean rejected = report.status() == OrdStatus.REJECTED || report.saysUnknownOrder();
        final Query query = queryId.isEmpty()
                ? id == null ? null : oldest(id, each -> !rejected || each.number() == id.request())
                : oldest(id, each -> each.id().equals(queryId));
        if (queryId.isEmpty() && report.kind() != Kind.STATUS && !isPlainAnswer(id, query, report)) {
            return false;
        }
        if (query != null) {
            final OrderRequestCopy order = query.order();
            final ClientOrderId named =
                    id != null ? id : chains.find(chains.clientOrderId(order.order(), query.number()));
            onAnswer(query, Objects.requireNonNull(named), report, rejected);
        } else if (id != null && !rejected) {
            reports.onStatus(id, report, null);
        }
        return true;
    }

    void onRejected(ClientOrderId id, Rejection rejection) {
        refused |= rejection.isUnsupported();
        final Query query = oldest(id, each -> each.number() == id.request());
        if (query == null) {
            return;
        }
        // The venue may want the OrderID, which goes only with an earlier ClOrdID.
        if (dialect.saysUnknownId(rejection) || (!refused && query.number() > chains.of(id.order()).lastReplace)) {
            onNotFound(query);
        } else {
            complete(query).forEach(answers::withoutStatus);
        }
    }

    /** Some venues answer with a report that has no mark of a status, and whose {@code ExecType} repeats the order's state. */
    private boolean isPlainAnswer(@Nullable ClientOrderId id, @Nullable Query query, ExecutionReport report) {
        final Fields fields = report.fields();
        if (id == null || query == null) {
            return false;
        }
        return switch (report.kind()) {
            case REJECTED ->
                id.request() == query.number()
                        && (report.saysUnknownOrder()
                                || fields.text(Tag.EXEC_ID).equals("0"));
            case TRADE -> {
                final BigDecimal total = report.total();
                final boolean nothingNew =
                        total != null && total.signum() > 0 && total.compareTo(chains.of(id.order()).filled) == 0;
                yield !fields.flag(Tag.POSS_RESEND) && (nothingNew || !(fields.number(Tag.LAST_QTY) > 0));
            }
            case NEW, CANCELED, EXPIRED, SUSPENDED, OTHER -> fields.code(Tag.EXEC_TYPE) == report.status();
            case REPLACED -> fields.text(Tag.EXEC_ID).equals("0");
            default -> false;
        };
    }

    private void onAnswer(Query query, ClientOrderId id, ExecutionReport report, boolean rejected) {
        // A rejected status for the ClOrdID of a cancel or a replace says nothing about the order itself.
        if (rejected && (report.saysUnknownOrder() || query.number() > 0 || chains.of(id.order()).acknowledged)) {
            onNotFound(query);
            return;
        }
        if (rejected) {
            reports.reject(MessageType.NEW_ORDER, id, RejectReason.VENUE, report.text());
        } else {
            reports.onStatus(id, report, query.order());
        }
        complete(query).forEach(order -> answers.known(id.order(), id.request()));
    }

    /** The requests between the latest and the one before it that was not refused are passed over. */
    private void onNotFound(Query query) {
        final OrderRequestCopy order = query.order();
        if (query.number() > 0) {
            final List<Query> open = Objects.requireNonNull(pending.get(order.order()));
            open.set(open.indexOf(query), ask(order, Math.min(query.number() - 1, order.previous())));
        } else {
            complete(query).forEach(answers::notFound);
        }
    }

    /** @param id null to look among the queries of every order */
    private @Nullable Query oldest(@Nullable ClientOrderId id, Predicate<Query> matches) {
        final Stream<Query> open = id == null
                ? pending.values().stream().flatMap(List::stream)
                : pending.getOrDefault(id.order(), List.of()).stream();
        return open.filter(matches).findFirst().orElse(null);
    }

    /**
     * Ends a query, and gives the inquiries that its answer is for: its own, and any earlier ones whose answers were lost. The
     * run takes each answer for that of its oldest inquiry, so each needs one.
     */
    private List<OrderRequestCopy> complete(Query query) {
        final long order = query.order().order();
        final List<Query> open = Objects.requireNonNull(pending.get(order));
        final List<Query> ended = open.subList(0, open.indexOf(query) + 1);
        final List<OrderRequestCopy> inquiries =
                ended.stream().map(Query::order).toList();
        ended.clear();
        if (open.isEmpty()) {
            pending.remove(order);
        }
        return inquiries;
    }

    private Query ask(OrderRequestCopy order, int number) {
        final Query query = new Query(order, number, requests.newId());
        requests.send(messages.status(order, number, query.id()));
        return query;
    }
}

package io.reprise.fix.internal.orders;

import io.reprise.api.RejectReason;
import io.reprise.fix.internal.message.Fields;
import io.reprise.fix.internal.message.MessageType;
import io.reprise.fix.internal.message.Tag;
import io.reprise.fix.internal.orders.ExecutionReport.Kind;
import io.reprise.fix.internal.settings.ClientSettings;
import io.reprise.fix.internal.settings.Dialect;
import io.reprise.live.Feed;
import io.reprise.live.RunInfo;
import java.math.BigDecimal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Turns the execution reports and cancel rejects of the run's own orders into the run's reports. */
final class ExecutionReportReader {
    /** The key of the checkpoint that keeps revision numbers rising across a recovery. */
    private static final int REVISION = 1;

    private static final char CORPORATE_ACTION = '0';

    private final ClientSettings settings;
    private final Feed feed;
    private final OrderChains chains;
    private final FillReader fills;
    private int revision;

    ExecutionReportReader(ClientSettings settings, RunInfo run, Feed feed, OrderChains chains, FillReader fills) {
        this.settings = settings;
        this.feed = feed;
        this.chains = chains;
        this.fills = fills;
        revision = run.checkpoints().getOrDefault(REVISION, 0L).intValue();
    }

    /** Takes a report that the venue sent because something happened to the order. */
    void onEvent(ClientOrderId id, ExecutionReport report) {
        final OrderChain chain = chains.of(id.order());
        final Kind kind = report.kind();
        if (kind == Kind.REJECTED) {
            onRejected(id, report);
            return;
        }
        final boolean acknowledged = chain.acknowledged;
        learn(chain, report);
        if (!acknowledged && chain.acknowledged && (kind == Kind.OTHER || kind == Kind.SUSPENDED)) {
            // The run would otherwise send the order again if the venue came to forget it.
            feed.accepted(chain.order);
        }
        switch (kind) {
            case NEW -> feed.accepted(chain.order);
            case TRADE -> {
                if (!fills.onTrade(chain, report)) {
                    closeIfEnded(chain, report);
                    return;
                }
            }
            case CORRECTION, BUST -> {
                onCorrection(chain, report, kind == Kind.BUST);
                return;
            }
            case REPLACED -> restate(chain, id.request(), report, null);
            case RESTATED -> {
                restate(chain, 0, report, null);
                if (report.fields().code(Tag.EXEC_RESTATEMENT_REASON) == CORPORATE_ACTION) {
                    error("a corporate action changed order " + chain.order
                            + "; the run's position is not adjusted for it");
                }
            }
            case SUSPENDED -> error("the venue has suspended order " + chain.order + ": " + report.text());
            case UNKNOWN -> error("a report of an unknown ExecType was not read: " + report.fields());
            default -> {}
        }
        fills.onTotal(chain, report);
        if (kind == Kind.CANCELED || kind == Kind.EXPIRED) {
            close(chain, kind == Kind.EXPIRED);
        } else {
            closeIfEnded(chain, report);
        }
    }

    /**
     * Takes a report that says how an order stands, which is not one of rejection.
     *
     * @param asked the order as the run had it when it asked, or null
     */
    void onStatus(ClientOrderId id, ExecutionReport report, @Nullable OrderRequestCopy asked) {
        final OrderChain chain = chains.of(id.order());
        final char status = report.status();
        if (status != OrdStatus.PENDING_NEW && (asked != null || !chain.acknowledged)) {
            feed.accepted(chain.order);
        }
        learn(chain, report);
        // While a request is pending, the report has its ClOrdID but the terms from before it.
        final boolean settled = status != OrdStatus.PENDING_CANCEL
                && status != OrdStatus.PENDING_REPLACE
                && status != OrdStatus.CANCELED;
        if (settled && report.fields().number(Tag.ORDER_QTY) > 0) {
            if (id.request() > chain.lastReplace && id.request() != chain.lastCancel) {
                restate(chain, id.request(), report, asked);
            } else if (asked != null && report.isWorking() && hasOtherTerms(report, asked)) {
                restate(chain, 0, report, asked);
            }
        }
        fills.onTotal(chain, report);
        closeIfEnded(chain, report);
    }

    /** The run inquires after a refused cancel, so the order's end is left to the answer, which has its total too. */
    void onCancelReject(Fields reject) {
        final ClientOrderId id = chains.find(reject.require(Tag.CL_ORD_ID));
        if (id == null || id.request() == 0) {
            return;
        }
        final OrderChain chain = chains.of(id.order());
        final String text = reject.text(Tag.TEXT);
        final CancelRejectReason reason = CancelRejectReason.of(reject.text(Tag.CXL_REJ_REASON));
        final char status = reject.code(Tag.ORD_STATUS);
        final boolean replace = reject.has(Tag.CXL_REJ_RESPONSE_TO)
                ? reject.code(Tag.CXL_REJ_RESPONSE_TO) == '2'
                : id.request() != chain.lastCancel;
        if (status == OrdStatus.FILLED || status == OrdStatus.CANCELED || status == OrdStatus.EXPIRED) {
            chain.endedAs = status;
        } else if (reason == CancelRejectReason.UNKNOWN_ORDER
                || (!reject.has(Tag.CXL_REJ_REASON)
                        && text.toLowerCase(Locale.ROOT).contains("unknown order"))) {
            chain.endedAs = OrdStatus.REJECTED;
        }
        final boolean duplicate = reason == CancelRejectReason.DUPLICATE;
        if (duplicate && id.request() <= chain.lastReplace) {
            // The replace was sent twice, and the first has taken effect.
            return;
        }
        reject(
                replace ? MessageType.REPLACE : MessageType.CANCEL,
                id,
                reason.forRun,
                text.isEmpty() ? reason.text : text);
        if (replace && chains.isWorking(chain.order) && (duplicate || chain.endedAs != ' ')) {
            feed.uncertain(chain.order);
        }
    }

    /** @param type the {@code MsgType} of the new order, cancel or replace that was refused */
    void reject(String type, ClientOrderId id, RejectReason reason, String text) {
        switch (type) {
            case MessageType.NEW_ORDER -> {
                feed.rejected(id.order(), reason, settings.safe(text));
                finish(chains.of(id.order()));
            }
            case MessageType.CANCEL -> feed.cancelRejected(id.order(), id.request(), reason, settings.safe(text));
            default -> feed.replaceRejected(id.order(), id.request(), reason, settings.safe(text));
        }
    }

    void close(OrderChain chain, boolean expired) {
        if (expired) {
            feed.expired(chain.order);
        } else {
            feed.cancelled(chain.order);
        }
        finish(chain);
    }

    void finish(OrderChain chain) {
        chains.finish(chain);
        fills.shortSales().onFinished(chain);
    }

    void error(String text) {
        feed.error(settings.safe(text));
    }

    private void learn(OrderChain chain, ExecutionReport report) {
        final Fields fields = report.fields();
        chains.setVenueOrderId(chain, fields.text(Tag.ORDER_ID));
        chain.acknowledged |= report.status() != OrdStatus.PENDING_NEW;
        chain.endedAs = ' ';
        if (chain.calledUnknown) {
            chain.calledUnknown = false;
            chains.reopen(chain);
        }
        if (chain.side.isEmpty()) {
            chain.side = fields.text(Tag.SIDE);
        }
        if (chain.venueSymbol.isEmpty()) {
            chain.venueSymbol = fields.text(Tag.SYMBOL);
        }
        if (chain.quantity.signum() == 0 && fields.has(Tag.ORDER_QTY)) {
            chain.quantity = report.quantity();
        }
    }

    /** The run would treat a busted quantity as working again, so if the venue will not work it, the order's end comes first. */
    private void onCorrection(OrderChain chain, ExecutionReport report, boolean bust) {
        final boolean filled = chain.isFilledBy(report.total());
        final boolean ended = report.status() == OrdStatus.CANCELED
                || report.hasExpired()
                || (report.fields().number(Tag.LEAVES_QTY) == 0 && !filled);
        if (ended) {
            close(chain, report.hasExpired());
        }
        if (fills.onCorrection(chain, report, bust)) {
            fills.onTotal(chain, report);
            if (filled) {
                finish(chain);
            } else if (!ended) {
                chains.reopen(chain);
            }
        }
    }

    private void onRejected(ClientOrderId id, ExecutionReport report) {
        final OrderChain chain = chains.of(id.order());
        if (Dialect.leavesOutcomeOpen(report.fields())) {
            feed.uncertain(chain.order);
            return;
        }
        final boolean duplicate = report.saysDuplicate() || report.showsStandingOrder();
        if (duplicate && id.request() == 0) {
            error("the venue took order " + id.order() + " for a duplicate: " + report.text());
            feed.uncertain(chain.order);
            if (report.showsStandingOrder()) {
                onStatus(id, report, null);
            }
            return;
        }
        if (duplicate && id.request() == chain.lastReplace) {
            // The replace was sent twice, and the first has taken effect.
            return;
        }
        final RejectReason reason = switch (report.fields().text(Tag.ORD_REJ_REASON)) {
            case "11" -> RejectReason.UNSUPPORTED;
            case "13" -> RejectReason.BAD_QUANTITY;
            case "18" -> RejectReason.BAD_PRICE;
            default -> RejectReason.VENUE;
        };
        // A venue may refuse a cancel or a replace this way, and the order then works on.
        if (id.request() != 0 && id.request() != chain.lastReplace) {
            reject(
                    id.request() == chain.lastCancel ? MessageType.CANCEL : MessageType.REPLACE,
                    id,
                    reason,
                    report.text());
        } else if (!report.saysUnknownOrder()) {
            if (report.fields().number(Tag.CUM_QTY) > 0) {
                fills.onTotal(chain, report);
            }
            reject(MessageType.NEW_ORDER, id, reason, report.text());
        }
    }

    /** Reports an order's current terms, unless the venue has already accepted a later replace. */
    private void restate(OrderChain chain, int request, ExecutionReport report, @Nullable OrderRequestCopy asked) {
        if (request != 0 && request < chain.lastReplace) {
            return;
        }
        final BigDecimal quantity = report.quantity();
        final double limit = orElse(report.limit(), asked == null ? Double.NaN : asked.limit());
        final double stop = orElse(report.stop(), asked == null ? Double.NaN : asked.stop());
        chain.lastReplace = Math.max(chain.lastReplace, request);
        final boolean wasFilled = chain.isFilledBy(chain.filled);
        chain.quantity = quantity;
        if (wasFilled && !chain.isFilledBy(chain.filled)) {
            chains.reopen(chain);
        }
        if (quantity.signum() == 0) {
            close(chain, false);
        } else {
            feed.checkpoint(REVISION, ++revision);
            feed.replaced(chain.order, request, revision, quantity.doubleValue(), limit, stop);
        }
    }

    private void closeIfEnded(OrderChain chain, ExecutionReport report) {
        if (report.status() == OrdStatus.CANCELED || report.hasExpired()) {
            close(chain, report.hasExpired());
        } else if (report.status() == OrdStatus.FILLED
                || (report.status() == OrdStatus.PENDING_CANCEL && chain.isFilledBy(report.total()))) {
            finish(chain);
        }
    }

    private static boolean hasOtherTerms(ExecutionReport report, OrderRequestCopy asked) {
        return report.quantity().compareTo(asked.quantity()) != 0
                || Math.abs(orElse(report.limit(), asked.limit()) - asked.limit()) > 0
                || Math.abs(orElse(report.stop(), asked.stop()) - asked.stop()) > 0;
    }

    private static double orElse(@Nullable BigDecimal price, double otherwise) {
        return price == null ? otherwise : price.doubleValue();
    }
}

package io.reprise.fix.internal.orders;

import io.reprise.live.Feed;
import io.reprise.live.OpenOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Decides what the run is told of an order when the venue does not know it, or gives no status. An order may be sent again
 * once it is called unknown, so that is said only if the venue has acknowledged it, or can never have had it.
 */
final class InquiryAnswers {
    /** The inquiries that wait for the next list of open orders. */
    private final List<OrderRequestCopy> waiting = new ArrayList<>();

    private final String run;
    private final Feed feed;
    private final OrderChains chains;
    private final ExecutionReportReader reports;
    private final ListRequests<OpenOrder> openOrders;
    private final LongSupplier resetAt;
    private boolean listing;

    /** @param resetAt gives the time of the session's latest reset, from before which no report can be sent again */
    InquiryAnswers(
            String run,
            Feed feed,
            OrderChains chains,
            ExecutionReportReader reports,
            ListRequests<OpenOrder> openOrders,
            LongSupplier resetAt) {
        this.run = run;
        this.feed = feed;
        this.chains = chains;
        this.reports = reports;
        this.openOrders = openOrders;
        this.resetAt = resetAt;
    }

    void clear() {
        waiting.clear();
        listing = false;
        chains.working().forEach(chain -> chain.warned = false);
    }

    void known(long order, int request) {
        feed.known(order, request);
    }

    void unknown(OrderChain chain) {
        chain.calledUnknown = true;
        feed.unknown(chain.order);
        reports.finish(chain);
    }

    /** The venue has denied each of the order's ids. Venues forget finished orders, so after a reset that proves little. */
    void notFound(OrderRequestCopy order) {
        missing(order, order.time() >= resetAt.getAsLong());
    }

    /** Answers from the list of open orders if the venue gives one, and otherwise from what it has said before. */
    void withoutStatus(OrderRequestCopy order) {
        waiting.add(order);
        listForWaiting();
    }

    private void listForWaiting() {
        if (listing || waiting.isEmpty()) {
            return;
        }
        final List<OrderRequestCopy> asked = List.copyOf(waiting);
        waiting.clear();
        listing = true;
        openOrders.request(list -> {
            listing = false;
            final Set<Long> open = list == null
                    ? null
                    : list.stream()
                            .filter(order -> order.run().equals(run))
                            .map(OpenOrder::order)
                            .collect(Collectors.toSet());
            asked.forEach(order -> answer(order, open));
            listForWaiting();
        });
    }

    private void answer(OrderRequestCopy order, @Nullable Set<Long> open) {
        final OrderChain chain = chains.of(order.order());
        if (chain.calledUnknown) {
            unknown(chain);
        } else if (!chains.isWorking(chain.order) || (open != null && open.contains(chain.order))) {
            known(chain.order, chain.lastReplace);
        } else if (chain.endedAs == OrdStatus.CANCELED || chain.endedAs == OrdStatus.EXPIRED) {
            reports.close(chain, chain.endedAs == OrdStatus.EXPIRED);
            known(chain.order, order.number());
        } else if (chain.endedAs == OrdStatus.FILLED) {
            feed.filledTotal(chain.order, order.quantity(), null);
            known(chain.order, order.number());
        } else if (open != null || chain.endedAs == OrdStatus.REJECTED) {
            missing(order, false);
        } else {
            if (!chain.warned) {
                chain.warned = true;
                reports.error("the venue will not give the status of order " + chain.order
                        + ", which is taken to be working; check it there");
            }
            known(chain.order, chain.lastReplace);
        }
    }

    private void missing(OrderRequestCopy order, boolean wouldHaveBeenReported) {
        final OrderChain chain = chains.of(order.order());
        if (wouldHaveBeenReported || chain.acknowledged || order.filled().signum() > 0) {
            unknown(chain);
        } else if (!chains.isWorking(chain.order)) {
            known(chain.order, order.number());
        } else {
            reports.error("the venue does not know order " + chain.order + ", which may have filled without a report;"
                    + " it counts as cancelled, so check the account");
            reports.close(chain, false);
            known(chain.order, order.number());
        }
    }
}

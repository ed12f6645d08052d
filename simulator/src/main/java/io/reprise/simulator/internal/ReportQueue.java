package io.reprise.simulator.internal;

import io.reprise.codecs.AmbiguousBarEncoder;
import io.reprise.codecs.ExecutionEncoder;
import io.reprise.codecs.OrderAcceptedEncoder;
import io.reprise.codecs.OrderClosedEncoder;
import io.reprise.codecs.OrderReplacedEncoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.RequestCode;
import io.reprise.codecs.RequestRejectedEncoder;
import io.reprise.codecs.SideCode;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventQueue;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.time.Times;
import org.agrona.sbe.MessageEncoderFlyweight;

/** The venue's reports on their way back, each stamped with the time at which it is due. */
final class ReportQueue {
    private static final int TEXT_ROOM = 128;
    private static final int INITIAL_BYTES = 4096;

    /** Bars have no latency and ticks may, so it takes two queues to keep each in time order. */
    private final EventQueue immediate = new EventQueue(INITIAL_BYTES);

    private final EventQueue delayed = new EventQueue(INITIAL_BYTES);

    private final EventWriter writer = new EventWriter();
    private final OrderAcceptedEncoder accepted = new OrderAcceptedEncoder();
    private final ExecutionEncoder execution = new ExecutionEncoder();
    private final OrderClosedEncoder closed = new OrderClosedEncoder();
    private final OrderReplacedEncoder replaced = new OrderReplacedEncoder();
    private final RequestRejectedEncoder rejected = new RequestRejectedEncoder();
    private final AmbiguousBarEncoder ambiguous = new AmbiguousBarEncoder();
    private final Precision precision;
    private long executions;

    /** The venue's clock: the time of the data, request or deadline that is being handled. */
    long now;

    ReportQueue(Precision precision) {
        this.precision = precision;
    }

    long nextDue() {
        return Math.min(immediate.firstTime(), delayed.firstTime());
    }

    boolean isEmpty() {
        return immediate.isEmpty() && delayed.isEmpty();
    }

    /** The report that is due first, of which there must be one. */
    Event remove() {
        return (delayed.firstTime() <= immediate.firstTime() && !delayed.isEmpty() ? delayed : immediate).remove();
    }

    /** Makes every report due now, whatever its latency. */
    void makeAllDue() {
        while (!delayed.isEmpty()) {
            final Event report = delayed.remove();
            immediate.add(report.time(Math.min(report.time(), now)));
        }
    }

    /** Keeps later executions from having this id, which an inherited order has had. */
    void countExecutionsFrom(long id) {
        executions = Math.max(executions, id);
    }

    void accepted(VenueOrder order) {
        send(writer.begin(accepted).order(order.id), order.market.latency);
    }

    void executed(VenueOrder order, long quantity, long price, long fee) {
        writer.begin(execution).order(order.id).execution(++executions).stream(order.market.stream);
        execution.sourceTime(now).side(order.sign > 0 ? SideCode.BUY : SideCode.SELL);
        precision.quantity().put(execution.quantity(), quantity);
        precision.price().put(execution.price(), price);
        precision.money().put(execution.fee(), fee);
        send(execution, order.market.latency);
    }

    void closed(VenueOrder order, OutcomeCode outcome, VenueReason reason) {
        writer.begin(closed, TEXT_ROOM).order(order.id).outcome(outcome);
        closed.reason(reason.code).putText(reason.text, 0, reason.text.length);
        send(closed, order.market.latency);
    }

    /** @param request the replace that this answers, or 0 */
    void replaced(VenueOrder order, int request) {
        writer.begin(replaced).order(order.id).request(request).revision(++order.revision);
        precision.quantity().put(replaced.quantity(), order.quantity);
        precision.price().put(replaced.limitPrice(), order.limit);
        precision.price().put(replaced.stopPrice(), order.stop);
        send(replaced, order.market.latency);
    }

    void refused(VenueRequest request, VenueReason reason) {
        writer.begin(rejected, TEXT_ROOM).order(request.order).request(request.number);
        rejected.kind(request.kind == VenueRequest.Kind.CANCEL ? RequestCode.CANCEL : RequestCode.REPLACE);
        rejected.reason(reason.code).putText(reason.text, 0, reason.text.length);
        send(rejected, request.latency);
    }

    void ambiguousBar(int stream) {
        send(writer.begin(ambiguous).stream(stream), 0);
    }

    private void send(MessageEncoderFlyweight report, long latency) {
        (latency == 0 ? immediate : delayed).add(writer.finish(report, Times.plus(now, latency)));
    }
}

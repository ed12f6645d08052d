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

    /** Two lanes, each in order of time, because instruments on bars have no latency and those on ticks may. */
    private final EventQueue prompt = new EventQueue(INITIAL_BYTES);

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
    private long now;

    ReportQueue(Precision precision) {
        this.precision = precision;
    }

    /** The venue's time: that of the data, arrival or alarm in hand. */
    long now() {
        return now;
    }

    void now(long time) {
        now = time;
    }

    long nextDue() {
        return Math.min(prompt.firstTime(), delayed.firstTime());
    }

    boolean isEmpty() {
        return prompt.isEmpty() && delayed.isEmpty();
    }

    /** The report that is due first, of which there must be one. */
    Event remove() {
        return (delayed.firstTime() <= prompt.firstTime() && !delayed.isEmpty() ? delayed : prompt).remove();
    }

    /** Makes every report due now. */
    void hurry() {
        while (!delayed.isEmpty()) {
            final Event report = delayed.remove();
            prompt.add(report.time(Math.min(report.time(), now)));
        }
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

    void closed(VenueOrder order, OutcomeCode outcome, Cause cause) {
        cause.put(writer.begin(closed, TEXT_ROOM).order(order.id).outcome(outcome));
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

    void refused(VenueRequest request, Cause cause) {
        writer.begin(rejected, TEXT_ROOM).order(request.order).request(request.number);
        cause.put(rejected.kind(request.kind == VenueRequest.Kind.CANCEL ? RequestCode.CANCEL : RequestCode.REPLACE));
        send(rejected, request.latency);
    }

    void ambiguousBar(int stream) {
        send(writer.begin(ambiguous).stream(stream), 0);
    }

    private void send(MessageEncoderFlyweight report, long latency) {
        (latency == 0 ? prompt : delayed).add(writer.finish(report, Times.plus(now, latency)));
    }
}

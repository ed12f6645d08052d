package io.reprise.simulator.internal;

import static io.reprise.simulator.internal.VenueDriver.NONE;
import static io.reprise.simulator.internal.VenueDriver.UNITS;
import static org.assertj.core.api.Assertions.assertThat;

import io.reprise.codecs.CancelOrderDecoder;
import io.reprise.codecs.ExecutionDecoder;
import io.reprise.codecs.NewOrderDecoder;
import io.reprise.codecs.OrderAcceptedDecoder;
import io.reprise.codecs.OrderClosedDecoder;
import io.reprise.codecs.OrderReplacedDecoder;
import io.reprise.codecs.OutcomeCode;
import io.reprise.codecs.RequestCode;
import io.reprise.codecs.RequestRejectedDecoder;
import io.reprise.codecs.SideCode;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.time.Times;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Keeps a client's view of its orders through a {@link RandomOrderFlow}, and checks each report against it. */
class InvariantTest {
    private static final class Ticket {
        int sign;
        long quantity;
        long limit;
        long entry;
        long filled;
        long exited;
        int revision;
        boolean answered;
        boolean closed;
    }

    private final Map<Long, Ticket> tickets = new HashMap<>();
    private final Set<Integer> answered = new HashSet<>();
    private final Set<Long> executions = new HashSet<>();
    private final Map<Long, Integer> firstCancels = new HashMap<>();
    private RandomOrderFlow flow;
    private RandomOrderFlow.Data data;
    private int cancelled;

    @ParameterizedTest
    @EnumSource
    void shouldFillWithinBoundsAndAnswerEveryRequestOnce(RandomOrderFlow.Data kind) {
        data = kind;
        flow = new RandomOrderFlow(kind, 7, this::onDecision, this::onReport);

        flow.run(20_000);
        flow.finish();

        assertThat(flow.driver.venue.isIdle()).isTrue();
        assertThat(flow.driver.venue.nextDue()).isEqualTo(Times.NEVER);
        assertThat(tickets.values())
                .allMatch(ticket -> ticket.answered && (ticket.closed || ticket.filled == ticket.quantity));
        assertThat(answered.size() + cancelled).isEqualTo(flow.requests);
        assertThat(executions).hasSizeGreaterThan(5_000);
    }

    private void onDecision(Event decision) {
        if (decision.type() == NewOrderDecoder.TEMPLATE_ID) {
            final NewOrderDecoder in = decision.as(new NewOrderDecoder());
            final Ticket ticket = new Ticket();
            ticket.sign = in.side() == SideCode.BUY ? 1 : -1;
            ticket.quantity = UNITS.of(in.quantity());
            ticket.limit = UNITS.of(in.limitPrice());
            ticket.entry = in.parent();
            tickets.put(in.order(), ticket);
        } else if (decision.type() == CancelOrderDecoder.TEMPLATE_ID) {
            final CancelOrderDecoder in = decision.as(new CancelOrderDecoder());
            firstCancels.putIfAbsent(in.order(), in.request());
        }
    }

    private void onReport(Event report) {
        switch (report.type()) {
            case OrderAcceptedDecoder.TEMPLATE_ID -> {
                final Ticket ticket =
                        tickets.get(report.as(new OrderAcceptedDecoder()).order());
                assertThat(ticket.answered).isFalse();
                ticket.answered = true;
            }
            case ExecutionDecoder.TEMPLATE_ID -> onExecution(report.as(new ExecutionDecoder()));
            case OrderClosedDecoder.TEMPLATE_ID -> onClosed(report.as(new OrderClosedDecoder()));
            case OrderReplacedDecoder.TEMPLATE_ID -> onReplaced(report.as(new OrderReplacedDecoder()));
            case RequestRejectedDecoder.TEMPLATE_ID -> {
                final RequestRejectedDecoder in = report.as(new RequestRejectedDecoder());
                final Ticket ticket = tickets.get(in.order());
                assertThat(answered.add(in.request())).isTrue();
                assertThat(in.kind() == RequestCode.REPLACE || ticket.closed || ticket.filled == ticket.quantity)
                        .isTrue();
            }
            default -> assertThat(data).isEqualTo(RandomOrderFlow.Data.BARS);
        }
    }

    private void onExecution(ExecutionDecoder in) {
        final Ticket ticket = working(in.order());
        final long quantity = UNITS.of(in.quantity());
        final long price = UNITS.of(in.price());
        ticket.filled += quantity;
        assertThat(executions.add(in.execution())).isTrue();
        assertThat(quantity).isPositive();
        assertThat(quantity % RandomOrderFlow.LOT).isZero();
        assertThat(ticket.filled).isLessThanOrEqualTo(ticket.quantity);
        if (ticket.limit != NONE) {
            assertThat(ticket.sign * price).isLessThanOrEqualTo(ticket.sign * ticket.limit);
        }
        if (data == RandomOrderFlow.Data.BARS) {
            assertThat(price).isBetween(flow.low, flow.high);
        }
        if (ticket.entry != 0) {
            final Ticket entry = tickets.get(ticket.entry);
            entry.exited += quantity;
            assertThat(entry.exited).isLessThanOrEqualTo(entry.filled);
        }
    }

    private void onClosed(OrderClosedDecoder in) {
        final Ticket ticket = tickets.get(in.order());
        ticket.answered |= in.outcome() == OutcomeCode.REJECTED;
        working(in.order()).closed = true;
        // Only an order that was cancelled on request closes with no text.
        if (in.textLength() == 0) {
            assertThat(firstCancels).containsKey(in.order());
            cancelled++;
        }
    }

    private void onReplaced(OrderReplacedDecoder in) {
        final Ticket ticket = working(in.order());
        ticket.quantity = UNITS.of(in.quantity());
        ticket.limit = UNITS.of(in.limitPrice());
        assertThat(ticket.quantity).isGreaterThan(ticket.filled);
        assertThat(in.revision()).isEqualTo(++ticket.revision);
        assertThat(in.request() == 0 || answered.add(in.request())).isTrue();
    }

    private Ticket working(long id) {
        final Ticket ticket = tickets.get(id);
        assertThat(ticket.answered && !ticket.closed && ticket.filled < ticket.quantity)
                .as("order %d is working", id)
                .isTrue();
        return ticket;
    }
}

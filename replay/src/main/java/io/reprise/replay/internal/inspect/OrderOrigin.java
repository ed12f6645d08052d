package io.reprise.replay.internal.inspect;

import io.reprise.api.Json;
import io.reprise.codecs.LogDecoder;
import io.reprise.codecs.ReduceOnlyDecoder;
import io.reprise.codecs.WarningDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.journal.spi.RecordSchema;
import io.reprise.replay.internal.JournalSearch;
import io.reprise.replay.internal.JsonBuilder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;

/** What a replay shows of an order as it is sent again: the code that sent it, and the state and log lines of that instant. */
public final class OrderOrigin {
    private static final int MAX_LOG_LINES = 100;

    private final JsonBuilder facts = new JsonBuilder();
    private final Deque<String> log = new ArrayDeque<>();

    /** Of each of the order's cancels and replaces. */
    private final List<Json> authors = new ArrayList<>();

    private final OrderHistory order;

    public OrderOrigin(OrderHistory order) {
        this.order = order;
    }

    /**
     * Receives an output of the replay, from within the handler that makes it.
     *
     * @param replayed the record before the input that is being handled
     * @param states gives the run's state, with the series and plots of one stream
     */
    public void onReplayed(Event output, long replayed, IntFunction<Json> states) {
        final boolean isOwn = output.isDecision() && RecordSchema.orderOf(output) == order.id();
        if (output.time() == order.sentAt() && replayed < order.cause()) {
            if (output.type() == LogDecoder.TEMPLATE_ID) {
                addLog(output.as(new LogDecoder()).text());
            } else if (output.type() == WarningDecoder.TEMPLATE_ID) {
                addLog(output.as(new WarningDecoder()).text());
            } else if (isOwn && replayed + 1 == order.cause() && JournalSearch.isOrder(output)) {
                final StrategyStack caller = StrategyStack.here();
                final Json state = JsonBuilder.of(states.apply(order.stream()))
                        .put("seq", order.cause())
                        .toJson();
                facts.putAll(caller.toJson()).put("stack", caller.stack()).put("state", state);
            }
        }
        if (isOwn && !JournalSearch.isOrder(output) && output.type() != ReduceOnlyDecoder.TEMPLATE_ID) {
            authors.add(StrategyStack.here().authorOf(output));
        }
    }

    /** With all that the journal holds of the order. */
    public Json toJson() {
        return order.toJson(JsonBuilder.of(facts.toJson()).put("log", log).toJson(), authors.iterator());
    }

    private void addLog(String line) {
        if (log.size() == MAX_LOG_LINES) {
            log.remove();
        }
        log.add(line);
    }
}

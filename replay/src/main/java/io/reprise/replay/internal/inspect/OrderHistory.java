package io.reprise.replay.internal.inspect;

import io.reprise.api.Json;
import io.reprise.codecs.DenialTextDecoder;
import io.reprise.codecs.LogDecoder;
import io.reprise.codecs.OrderInheritedDecoder;
import io.reprise.codecs.ReduceOnlyDecoder;
import io.reprise.codecs.RequestDeniedDecoder;
import io.reprise.codecs.WarningDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.core.spi.ledger.Ledger;
import io.reprise.core.spi.ledger.LedgerListener;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.journal.spi.EventJson;
import io.reprise.journal.spi.JournalReader;
import io.reprise.journal.spi.KnownInputs;
import io.reprise.journal.spi.RecordSchema;
import io.reprise.replay.internal.JournalSearch;
import io.reprise.replay.internal.JsonBuilder;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** All that is known of one order: first what its journal holds, and then what a replay shows as it is sent again. */
public final class OrderHistory {
    private static final int MAX_LOG_LINES = 100;

    private final List<JsonBuilder> reports = new ArrayList<>();

    /** The cancels and replaces among the reports, until the replay has made them. */
    private final Deque<JsonBuilder> requests = new ArrayDeque<>();

    private final Deque<String> log = new ArrayDeque<>();
    private final JsonBuilder facts = new JsonBuilder();
    private final long id;
    private long cause;
    private long sentAt;
    private int stream;
    private long lastDecision;
    private boolean reduceOnly;

    private OrderHistory(long id) {
        this.id = id;
    }

    /** @throws BadInputException if the run has no such order */
    public static OrderHistory read(Path run, long id) {
        final OrderHistory order = new OrderHistory(id);
        try (JournalReader journal = JournalReader.open(run)) {
            final Ledger ledger = new Ledger(RunHeader.decode(journal.first()).config(), new LedgerListener() {});
            order.read(journal, ledger);
            if (order.lastDecision == 0) {
                final long last = ledger.orders().lastId();
                throw new BadInputException("the run has no order " + id
                        + (last == 0 ? ", nor any other" : "; give an id from 1 to " + last + ", as in orders.csv"));
            }
        }
        order.facts
                .put("cause", latest(run, order.cause, Event::isInput))
                .put("data", latest(run, order.cause, event -> event.isMarketData() && event.stream() == order.stream));
        return order;
    }

    /** The sequence number of the order's last decision, which is as far as the replay must go. */
    public long lastDecision() {
        return lastDecision;
    }

    /**
     * Receives an output of the replay, from within the handler that makes it.
     *
     * @param replayed the record before the input that is being handled
     * @param states gives the run's state, with the series and plots of one stream
     */
    public void onReplayed(Event output, long replayed, IntFunction<Json> states) {
        if (output.time() == sentAt && replayed < cause) {
            if (output.type() == LogDecoder.TEMPLATE_ID) {
                addLog(output.as(new LogDecoder()).text());
            } else if (output.type() == WarningDecoder.TEMPLATE_ID) {
                addLog(output.as(new WarningDecoder()).text());
            } else if (replayed + 1 == cause && JournalSearch.isOrder(output) && RecordSchema.orderOf(output) == id) {
                final StrategyStack caller = StrategyStack.here();
                final Json state =
                        JsonBuilder.of(states.apply(stream)).put("seq", cause).toJson();
                facts.putAll(caller.toJson()).put("stack", caller.stack()).put("state", state);
            }
        }
        if (!requests.isEmpty()
                && output.isDecision()
                && !JournalSearch.isOrder(output)
                && output.type() != ReduceOnlyDecoder.TEMPLATE_ID
                && RecordSchema.orderOf(output) == id) {
            requests.remove().putAll(StrategyStack.here().authorOf(output));
        }
    }

    public Json toJson() {
        return facts.put("log", log)
                .put("reports", reports.stream().map(JsonBuilder::toJson).toList())
                .toJson();
    }

    private void read(JournalReader journal, Ledger ledger) {
        final EventJson json = new EventJson();
        long input = 0;
        String denial = "";
        for (Event event = journal.next(); event != null; event = journal.next()) {
            json.observe(KnownInputs.require(event));
            input = event.isInput() ? event.sequence() : input;
            if (event.isMarketData()) {
                continue;
            }
            ledger.apply(event);
            if (event.type() == DenialTextDecoder.TEMPLATE_ID) {
                denial = event.as(new DenialTextDecoder()).text();
            } else if (id > 0 && RecordSchema.orderOf(event) == id) {
                add(event, json.toJson(event), input, denial);
                final OrderState order = ledger.orders().find(id);
                if (order != null) {
                    facts.put("status", order.status());
                }
            }
        }
    }

    private void add(Event event, Json record, long input, String denial) {
        if (event.type() == OrderInheritedDecoder.TEMPLATE_ID) {
            throw new BadInputException("order " + id + " was made by a run that this one took over; explain it there");
        } else if (event.type() == ReduceOnlyDecoder.TEMPLATE_ID) {
            reduceOnly = true;
        } else if (JournalSearch.isOrder(event)) {
            cause = input;
            sentAt = event.time();
            stream = RecordSchema.streamOf(event);
            final JsonBuilder risk = new JsonBuilder().put("passed", !record.has("reason"));
            if (record.has("reason")) {
                risk.put("reason", record.get("reason")).put("text", denial);
            }
            facts.put("order", record).put("reduceOnly", reduceOnly).put("risk", risk.toJson());
        } else if (lastDecision != 0) {
            final JsonBuilder report = JsonBuilder.of(record).put("delayNanos", event.time() - sentAt);
            reports.add(event.type() == RequestDeniedDecoder.TEMPLATE_ID ? report.put("text", denial) : report);
            if (event.isDecision()) {
                requests.add(report);
            }
        }
        lastDecision = event.isDecision() ? event.sequence() : lastDecision;
    }

    private void addLog(String line) {
        if (log.size() == MAX_LOG_LINES) {
            log.remove();
        }
        log.add(line);
    }

    private static @Nullable Json latest(Path run, long upTo, Predicate<Event> wanted) {
        return JournalSearch.before(run, upTo + 1, 1, wanted).stream().findAny().orElse(null);
    }
}

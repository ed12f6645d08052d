package io.reprise.replay.internal.inspect;

import io.reprise.api.Json;
import io.reprise.codecs.DenialTextDecoder;
import io.reprise.codecs.OrderInheritedDecoder;
import io.reprise.codecs.PrepareDecoder;
import io.reprise.codecs.ReduceOnlyDecoder;
import io.reprise.codecs.RequestDeniedDecoder;
import io.reprise.codecs.SplitDecoder;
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
import io.reprise.journal.spi.Snapshot;
import io.reprise.replay.internal.JournalSearch;
import io.reprise.replay.internal.JsonBuilder;
import io.reprise.replay.internal.RunSnapshots;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a journal holds of one order. It is read from the last snapshot before the order, if there is one. */
public final class OrderHistory {
    /** In a run that has snapshots, how many records after a finished order's last are searched for a late report. */
    public static final long LATE_RECORDS = 2_000_000;

    private final List<Report> reports = new ArrayList<>();
    private final JsonBuilder facts = new JsonBuilder();
    private final EventJson json = new EventJson();
    private final long id;
    private final RunSnapshots snapshots;
    private final Ledger ledger;

    /** The orders up to this one were made before the place where reading began, so the ledger does not have them. */
    private long lastUnread;

    private long searchThrough = Long.MAX_VALUE;
    private long input;
    private String denial = "";
    private long cause;
    private long sentAt;
    private int stream;
    private long lastDecision;
    private boolean reduceOnly;
    private boolean hasData;
    private boolean readToEnd;

    private record Report(Json record, boolean isRequest) {}

    private OrderHistory(long id, RunSnapshots snapshots, RunHeader header) {
        this.id = id;
        this.snapshots = snapshots;
        ledger = new Ledger(header.config(), new LedgerListener() {});
    }

    /** @throws BadInputException if the run has no such order, or it has been pruned */
    public static OrderHistory read(Path run, long id, RunSnapshots snapshots) {
        try (JournalReader journal = JournalReader.open(run)) {
            final OrderHistory order = new OrderHistory(id, snapshots, RunHeader.decode(journal.first()));
            order.read(journal);
            order.findCause(run);
            return order;
        }
    }

    /** The sequence number of the input on which it was made. */
    public long cause() {
        return cause;
    }

    public long sentAt() {
        return sentAt;
    }

    /** The sequence number of the order's last decision, which is as far as the replay must go. */
    public long lastDecision() {
        return lastDecision;
    }

    /** Whether the journal has data of the order's instrument from before the order. */
    public boolean hasData() {
        return hasData;
    }

    long id() {
        return id;
    }

    int stream() {
        return stream;
    }

    /** @param authors of the cancels and replaces in order, as far as a replay has made them */
    Json toJson(Json replayed, Iterator<Json> authors) {
        final List<Json> later = new ArrayList<>();
        for (Report report : reports) {
            later.add(
                    report.isRequest && authors.hasNext()
                            ? JsonBuilder.of(report.record)
                                    .putAll(authors.next())
                                    .toJson()
                            : report.record);
        }
        final JsonBuilder all = JsonBuilder.of(facts.toJson()).putAll(replayed).put("reports", later);
        return (readToEnd ? all : all.put("searchedThrough", searchThrough)).toJson();
    }

    private void read(JournalReader journal) {
        Event event = journal.next();
        for (; event != null && event.sequence() <= searchThrough; event = journal.next()) {
            json.observe(KnownInputs.require(event));
            input = event.isInput() ? event.sequence() : input;
            if (event.type() == PrepareDecoder.TEMPLATE_ID) {
                skipTowardsOrder(journal);
            } else if (!event.isMarketData() || event.type() == SplitDecoder.TEMPLATE_ID) {
                book(event);
            }
        }
        readToEnd = event == null;
        if (lastDecision == 0) {
            final long last = Math.max(lastUnread, ledger.orders().lastId());
            throw new BadInputException("the run has no order " + id
                    + (last == 0 ? ", nor any other" : "; give an id from 1 to " + last + ", as in orders.csv"));
        }
    }

    /** For an id that no order has, only the run's last id is wanted. */
    private void skipTowardsOrder(JournalReader journal) {
        final Snapshot snapshot = snapshots.skipToLastBeforeOrder(id > 0 ? id : Long.MAX_VALUE, journal);
        if (snapshot != null) {
            lastUnread = snapshot.lastOrder();
        } else if (snapshots.isPruned()) {
            throw new BadInputException("order " + id + " cannot be explained, as the journal has been pruned through"
                    + " record " + snapshots.prunedThrough() + " and no usable snapshot is older than the order;"
                    + " see orders.csv and fills.csv");
        }
    }

    private void book(Event event) {
        final long orderId = RecordSchema.orderOf(event);
        if (orderId > 0 && orderId <= lastUnread) {
            return;
        }
        ledger.apply(event);
        if (event.type() == DenialTextDecoder.TEMPLATE_ID) {
            denial = event.as(new DenialTextDecoder()).text();
        } else if (id > 0 && orderId == id) {
            add(event, json.toJson(event));
            final OrderState order = ledger.orders().find(id);
            if (order != null) {
                facts.put("status", order.status());
            }
            final boolean isOver = lastDecision != 0 && (order == null || !order.isActive());
            searchThrough = isOver && !snapshots.isEmpty() ? event.sequence() + LATE_RECORDS : Long.MAX_VALUE;
        }
    }

    private void add(Event event, Json record) {
        if (event.type() == OrderInheritedDecoder.TEMPLATE_ID) {
            throw new BadInputException("order " + id
                    + " was made by an earlier run, from which this one took it over or adopted it; explain it there");
        } else if (event.type() == ReduceOnlyDecoder.TEMPLATE_ID) {
            reduceOnly = true;
            return;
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
            if (event.type() == RequestDeniedDecoder.TEMPLATE_ID) {
                report.put("text", denial);
            }
            reports.add(new Report(report.toJson(), event.isDecision()));
        }
        lastDecision = event.isDecision() ? event.sequence() : lastDecision;
    }

    private void findCause(Path run) {
        final Json data = latest(run, event -> event.isMarketData() && event.stream() == stream);
        hasData = data != null;
        facts.put("cause", latest(run, Event::isInput)).put("data", data);
    }

    private @Nullable Json latest(Path run, Predicate<Event> wanted) {
        return JournalSearch.before(run, cause + 1, 1, wanted).stream()
                .findAny()
                .map(json::toJson)
                .orElse(null);
    }
}

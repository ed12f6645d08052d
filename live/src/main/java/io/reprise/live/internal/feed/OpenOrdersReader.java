package io.reprise.live.internal.feed;

import io.reprise.api.Json;
import io.reprise.codecs.Bool;
import io.reprise.codecs.OpenOrdersDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.live.OpenOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts the {@code OpenOrders} records of one answer together. */
public final class OpenOrdersReader {
    private List<OpenOrder> gathered = new ArrayList<>();
    private @Nullable List<OpenOrder> whole;

    /** Says whether this record completes an answer. */
    public boolean add(Event record) {
        final OpenOrdersDecoder in = record.as(new OpenOrdersDecoder());
        final Json part = Json.parse(in.ordersJson());
        if (!part.isNull()) {
            part.elements().forEach(order -> gathered.add(OpenOrdersJson.read(order)));
        }
        if (in.last() != Bool.TRUE) {
            return false;
        }
        whole = part.isNull() ? null : gathered;
        clear();
        return true;
    }

    /** The latest whole answer; null if the venue could not say. */
    public @Nullable List<OpenOrder> orders() {
        return whole;
    }

    /** Forgets an answer that a lost connection cut short. */
    public void clear() {
        gathered = new ArrayList<>();
    }
}

package io.reprise.replay.internal.compare;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.replay.internal.JsonBuilder;
import org.jspecify.annotations.Nullable;

/** One decision as each run made it. At most one side is missing. */
public record OrderPair(@Nullable ComparedOrder a, @Nullable ComparedOrder b) {
    public boolean differs() {
        return a == null
                || b == null
                || a.quantity.compareTo(b.quantity) != 0
                || a.filled.compareTo(b.filled) != 0
                || a.filledValue.compareTo(b.filledValue) != 0
                || a.fees.compareTo(b.fees) != 0;
    }

    public Json toJson() {
        return new JsonBuilder()
                .put("symbol", either().instrument.symbol())
                .put("side", either().side)
                .put("orderType", either().type)
                .put("a", a == null ? null : a.toJson())
                .put("b", b == null ? null : b.toJson())
                .toJson();
    }

    ComparedOrder either() {
        return a != null ? a : requireNonNull(b);
    }
}

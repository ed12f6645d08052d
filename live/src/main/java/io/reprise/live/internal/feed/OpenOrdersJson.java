package io.reprise.live.internal.feed;

import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.api.OrderType;
import io.reprise.api.Side;
import io.reprise.api.TimeInForce;
import io.reprise.codecs.OpenOrdersEncoder;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.live.OpenOrder;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Open orders as they cross the ring or a socket, and as a run's journal keeps an adopted one. */
public final class OpenOrdersJson {
    /** Keeps a record well under the longest JSON text and the longest frame. */
    private static final int ORDERS_IN_A_RECORD = 100;

    private OpenOrdersJson() {}

    /** The {@code OpenOrders} records of one answer. */
    public static List<Event> records(@Nullable List<OpenOrder> orders) {
        if (orders == null) {
            return List.of(record(Json.of(null), true));
        }
        final List<Event> records = new ArrayList<>();
        int from = 0;
        do {
            final int to = Math.min(from + ORDERS_IN_A_RECORD, orders.size());
            records.add(record(
                    Json.of(orders.subList(from, to).stream()
                            .map(OpenOrdersJson::of)
                            .toList()),
                    to == orders.size()));
            from = to;
        } while (from < orders.size());
        return records;
    }

    public static Json of(OpenOrder order) {
        final Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("id", order.id());
        fields.put("run", order.run());
        fields.put("order", order.order());
        fields.put("symbol", order.symbol());
        fields.put("side", nameOf(order.side()));
        fields.put("type", nameOf(order.type()));
        fields.put("timeInForce", nameOf(order.timeInForce()));
        fields.put("quantity", order.quantity());
        fields.put("filled", order.filled());
        fields.put("averagePrice", order.averagePrice());
        fields.put("limit", order.limitPrice());
        fields.put("stop", order.stopPrice());
        return Json.of(fields);
    }

    /** @throws JsonException or {@link IllegalArgumentException} if it is not what {@link #of} writes */
    public static OpenOrder read(Json json) {
        return new OpenOrder(
                json.get("id").asText(),
                json.get("run").asText(),
                json.get("order").asLong(),
                json.get("symbol").asText(),
                constant(Side.class, json.get("side")),
                constant(OrderType.class, json.get("type")),
                constant(TimeInForce.class, json.get("timeInForce")),
                decimal(json.get("quantity")),
                decimal(json.get("filled")),
                decimalOrNull(json.get("averagePrice")),
                decimalOrNull(json.get("limit")),
                decimalOrNull(json.get("stop")));
    }

    private static Event record(Json orders, boolean last) {
        final String text = orders.toString();
        return EventWriter.encode(
                new OpenOrdersEncoder(), out -> out.last(EnumCodes.of(last)).ordersJson(text), text);
    }

    private static String nameOf(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    private static <E extends Enum<E>> E constant(Class<E> type, Json name) {
        return Enum.valueOf(type, name.asText().toUpperCase(Locale.ROOT));
    }

    private static @Nullable BigDecimal decimalOrNull(Json number) {
        return number.isNull() ? null : decimal(number);
    }

    /** Ten is 10, and not 1E+1. */
    private static BigDecimal decimal(Json number) {
        return new BigDecimal(number.asDecimal().toPlainString());
    }
}

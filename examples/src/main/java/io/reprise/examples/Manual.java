package io.reprise.examples;

import io.reprise.api.Instrument;
import io.reprise.api.Json;
import io.reprise.api.JsonException;
import io.reprise.api.Order;
import io.reprise.api.OrderStatus;
import io.reprise.api.RejectReason;
import io.reprise.api.Strategy;
import io.reprise.api.Ticket;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Does what its commands say, which makes it an order ticket for live runs, and a way to script a backtest. */
public final class Manual extends Strategy {
    private record TaggedOrder(long id, Instrument instrument) {}

    private final Map<String, List<TaggedOrder>> byTag = new HashMap<>();

    @Override
    protected void validateCommand(Json command) {
        ManualCommand.check(command, instruments());
    }

    @Override
    protected void onCommand(Json command) {
        try {
            validateCommand(command);
        } catch (JsonException wrong) {
            logWarning("a command was ignored: " + wrong.getMessage());
            return;
        }
        final String tag = command.has("tag") ? command.get("tag").asText() : "";
        switch (command.get("do").asText()) {
            case "buy" ->
                send(instrumentOf(command).toBuy(command.get("quantity").asDouble()), command, tag);
            case "sell" ->
                send(instrumentOf(command).toSell(command.get("quantity").asDouble()), command, tag);
            case "replace" ->
                find(command)
                        .forEach(id ->
                                replace(id, term(command, "quantity"), term(command, "limit"), term(command, "stop")));
            case "cancel" -> cancel(command);
            case "flatten" -> instrumentOf(command).flatten(tag);
            default -> {}
        }
    }

    @Override
    protected void onOrderCancelRejected(long orderId, RejectReason reason, String text) {
        log("the cancel of order " + orderId + " was refused: " + text);
    }

    @Override
    protected void onOrderReplaceRejected(long orderId, RejectReason reason, String text) {
        logWarning("the replace of order " + orderId + " was refused: " + text);
    }

    private void send(Ticket ticket, Json command, String tag) {
        for (String key : command.keys()) {
            final Json value = command.get(key);
            switch (key) {
                case "limit" -> ticket.limit(value.asDouble());
                case "stop" -> ticket.stop(value.asDouble());
                case "trail" -> ticket.trail(value.asDouble());
                case "stopLoss" -> ticket.stopLoss(value.asDouble());
                case "takeProfit" -> ticket.takeProfit(value.asDouble());
                case "tif" -> ticket.timeInForce(ManualCommand.timeInForce(value));
                case "until" ->
                    ticket.until(ManualCommand.time(
                            value, rulesVersion() >= 2 ? instrumentOf(command).zone() : ZoneOffset.UTC));
                case "oco" ->
                    ticket.oco(active(value.asText(), instrumentOf(command)).stream()
                            .reduce((older, newer) -> newer)
                            .orElse(-1L));
                default -> {}
            }
        }
        if (ManualCommand.flag(command, "onClose")) {
            ticket.onClose();
        }
        if (ManualCommand.flag(command, "postOnly")) {
            ticket.postOnly();
        }
        if (ManualCommand.flag(command, "reduceOnly")) {
            ticket.reduceOnly();
        }
        final Order order = order(ticket.tag(tag).send());
        for (long id : new long[] {order.id(), order.stopLossId(), order.takeProfitId()}) {
            if (isActive(id)) {
                remember(order(id));
            }
        }
    }

    @Override
    protected void onTakeOver(Json state, List<Order> orders) {
        orders.forEach(this::remember);
    }

    private void remember(Order order) {
        byTag.computeIfAbsent(order.tag(), unused -> new ArrayList<>())
                .add(new TaggedOrder(order.id(), order.instrument()));
    }

    @Override
    protected void onOrderStatusChanged(long orderId, OrderStatus status) {
        if (!status.isActive()) {
            byTag.computeIfPresent(order(orderId).tag(), (tag, sent) -> {
                sent.removeIf(order -> order.id == orderId);
                return sent.isEmpty() ? null : sent;
            });
        }
    }

    private void cancel(Json command) {
        if (command.has("tag")) {
            find(command).forEach(this::cancel);
        } else if (command.has("symbol")) {
            instrumentOf(command).cancelAll();
        } else {
            cancelAll();
        }
    }

    /** Tags need not be unique, so a command applies to every active order that has its tag. */
    private List<Long> find(Json command) {
        final String tag = command.get("tag").asText();
        final List<Long> ids = active(tag, command.has("symbol") ? instrumentOf(command) : null);
        if (ids.isEmpty()) {
            log("no active order is tagged " + tag);
        }
        return ids;
    }

    private List<Long> active(String tag, @Nullable Instrument only) {
        return byTag.getOrDefault(tag, List.of()).stream()
                .filter(sent -> only == null || sent.instrument.equals(only))
                .map(TaggedOrder::id)
                .toList();
    }

    private Instrument instrumentOf(Json command) {
        return command.has("symbol") ? instrument(command.get("symbol").asText()) : instrument(0);
    }

    private static double term(Json command, String key) {
        return command.has(key) ? command.get(key).asDouble() : Order.KEEP;
    }
}

package io.reprise.live.simulation;

import io.reprise.api.Fill;
import io.reprise.api.Instrument;
import io.reprise.api.Json;
import io.reprise.api.Order;
import io.reprise.api.RejectReason;
import io.reprise.api.Strategy;
import io.reprise.api.Ticket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Sends, replaces and cancels every kind of order at random, from bars, a timer and its orders' own reports. */
public final class RandomOrderStrategy extends Strategy {
    private final List<Long> sent = new ArrayList<>();
    private boolean quiet;

    static String fill(long order, double signedQuantity, double price) {
        return order + ": " + signedQuantity + " at " + price;
    }

    @Override
    protected void onStart() {
        every("pulse", Duration.ofMillis(arg("pulse", 0L)));
    }

    @Override
    protected void onNext() {
        act();
        act();
        if (count() == arg("exitAt", 0L) || (isLive() && count() >= arg("exitFrom", Long.MAX_VALUE))) {
            exit();
        } else if (count() == arg("failAt", 0L)) {
            throw new IllegalStateException("as planned");
        }
    }

    @Override
    protected void onTakeOver(Json state, List<Order> orders) {
        orders.stream().filter(order -> !order.tag().matches("stop|target")).forEach(order -> sent.add(order.id()));
    }

    @Override
    protected void onMessage(Json message) {
        quiet = true;
    }

    @Override
    protected void onTimer(String name) {
        act();
    }

    @Override
    protected void onTransaction(Fill fill) {
        if (random().nextInt(4) == 0) {
            act();
        }
    }

    @Override
    protected void onOrderRejected(long orderId, RejectReason reason, String text) {
        if (random().nextInt(4) == 0) {
            act();
        }
    }

    private void act() {
        if (quiet) {
            return;
        }
        sent.removeIf(id -> !isActive(id));
        if (sent.isEmpty() || random().nextInt(9) < 5) {
            send(instrument(random().nextInt(instruments().size())));
            return;
        }
        long earlier = sent.get(random().nextInt(sent.size()));
        if (random().nextBoolean()) {
            cancel(earlier);
        } else {
            replace(earlier, order(earlier).quantity() + 1, Order.KEEP, Order.KEEP);
        }
    }

    private void send(Instrument instrument) {
        double price = Math.rint(instrument.lastPrice());
        if (Double.isNaN(price)) {
            return;
        }
        int sign = random().nextBoolean() ? 1 : -1;
        int quantity = 1 + random().nextInt(5);
        double away = sign * (1 + random().nextInt(3));
        Ticket ticket = sign > 0 ? instrument.toBuy(quantity) : instrument.toSell(quantity);
        Ticket priced = switch (random().nextInt(5)) {
            case 0, 1 -> ticket.limit(price - away);
            case 2 -> ticket.stop(price + away);
            case 3 -> ticket.stopLoss(price - away).takeProfit(price + away);
            default -> ticket;
        };
        sent.add(priced.send());
    }
}

package io.reprise.live.internal.venue;

import io.reprise.codecs.BalancesStateDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.live.Holdings;
import io.reprise.live.OpenOrder;
import io.reprise.live.internal.feed.LiveMessages;
import io.reprise.live.internal.feed.OpenOrdersReader;
import io.reprise.live.internal.money.Balances;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Asks a platform for the open orders and the account that a new run opens with. */
public final class OpeningAccount {
    private final PlatformLink link;
    private final long answerWithin;
    private final boolean adopts;
    private final Consumer<String> warnings;
    private final OpenOrdersReader reader = new OpenOrdersReader();

    private Step step = Step.CONNECTING;
    private long askedAt;
    private long patience;
    private List<OpenOrder> orders = List.of();
    private @Nullable Holdings holdings;
    private @Nullable Balances balances;

    private enum Step {
        CONNECTING,
        ORDERS,
        ACCOUNT,
        /** A fill between the two answers would be adopted twice, so the orders must be the same on both sides of the account. */
        ORDERS_AGAIN,
        READY
    }

    public OpeningAccount(PlatformLink link, long answerWithin, boolean adopts, Consumer<String> warnings) {
        this.link = link;
        this.answerWithin = answerWithin;
        this.adopts = adopts;
        this.warnings = warnings;
    }

    public boolean isReady() {
        return step == Step.READY;
    }

    public List<OpenOrder> orders() {
        return orders;
    }

    /** Null if the venue cannot say, or was not asked. */
    public @Nullable Holdings holdings() {
        return holdings;
    }

    /** Null unless the venue gave these in place of its holdings. */
    public @Nullable Balances balances() {
        return balances;
    }

    /** Null if the venue does not say. */
    public @Nullable BigDecimal cash(String currency) {
        return balances != null ? balances.of(currency) : holdings != null ? holdings.cash() : null;
    }

    /** @param asks false if the run opens without the venue's account */
    public void onConnected(boolean asks, long ticks) {
        reader.clear();
        orders = List.of();
        patience = answerWithin;
        ask(asks ? Step.ORDERS : Step.READY, ticks);
    }

    public void onDisconnected() {
        step = Step.CONNECTING;
    }

    public void onOpenOrders(Event part, long ticks) {
        if (!reader.add(part) || (step != Step.ORDERS && step != Step.ORDERS_AGAIN)) {
            return;
        }
        final List<OpenOrder> listed = Objects.requireNonNullElse(reader.orders(), List.of());
        final boolean settled = step == Step.ORDERS_AGAIN && ofRuns(listed).equals(ofRuns(orders));
        orders = listed;
        ask(settled ? Step.READY : Step.ACCOUNT, ticks);
    }

    public void onAccount(Event account, long ticks) {
        if (step == Step.ACCOUNT) {
            balances = account.type() == BalancesStateDecoder.TEMPLATE_ID ? new Balances(account) : null;
            holdings = balances == null ? LiveMessages.holdingsOf(account) : null;
            ask(adopts && !ofRuns(orders).isEmpty() ? Step.ORDERS_AGAIN : Step.READY, ticks);
        }
    }

    public void poll(long ticks) {
        if (step != Step.CONNECTING && step != Step.READY && ticks - askedAt >= patience) {
            warnings.accept(
                    link.label("the venue has not given its " + (step == Step.ACCOUNT ? "account" : "open orders")
                            + ", which a new run opens with; asking again"));
            patience = BackOff.doubled(patience);
            ask(step, ticks);
        }
    }

    private void ask(Step next, long ticks) {
        step = next;
        askedAt = ticks;
        if (next == Step.READY || !link.isCurrent()) {
            return;
        }
        if (next == Step.ACCOUNT) {
            link.platform().requestAccount();
        } else if (!link.platform().requestOpenOrders()) {
            ask(next == Step.ORDERS ? Step.ACCOUNT : Step.READY, ticks);
        }
    }

    private static Set<OpenOrder> ofRuns(List<OpenOrder> listed) {
        return listed.stream().filter(order -> !order.run().isEmpty()).collect(Collectors.toSet());
    }
}

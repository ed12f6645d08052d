package io.reprise.fix.internal.orders;

import io.reprise.api.Side;
import io.reprise.fix.internal.settings.ClientSettings;
import io.reprise.live.Feed;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Chooses each order's {@code Side}. With {@code MarkShortSales}, a sale is short unless the position covers all of it, after
 * the other sales that are working. The position is the venue's latest report and the fills since, or the run's own fills if
 * the venue reports none. It is kept in the run's checkpoints, as is which orders were marked.
 */
final class ShortSales {
    private static final String BUY = "1";
    private static final String SELL = "2";
    private static final String SELL_SHORT = "5";
    private static final String POSITION_KEY = "position ";
    private static final String MARKED_KEY = "short sale ";

    private final Map<String, Position> positions = new HashMap<>();
    private final Set<Long> marked = new HashSet<>();
    private final ClientSettings settings;
    private final Feed feed;
    private final OrderChains chains;

    /** @param cause the order and the fill that made it, which the venue may send again after a crash */
    private record Position(BigDecimal quantity, String cause) {}

    ShortSales(ClientSettings settings, Feed feed, OrderChains chains, Map<String, String> checkpoints) {
        this.settings = settings;
        this.feed = feed;
        this.chains = chains;
        checkpoints.forEach((key, value) -> {
            if (key.startsWith(POSITION_KEY)) {
                final String[] parts = value.split(" ", 2);
                positions.put(key.substring(POSITION_KEY.length()), new Position(new BigDecimal(parts[0]), parts[1]));
            } else if (key.startsWith(MARKED_KEY)) {
                marked.add(Long.valueOf(key.substring(MARKED_KEY.length())));
            }
        });
    }

    /** Decides the side of a new order, whose chain has its symbol and quantity. */
    void onNewOrder(OrderChain chain, Side side) {
        chain.side = side == Side.BUY ? BUY : SELL;
        if (isUncovered(chain, chain.quantity)) {
            chain.side = SELL_SHORT;
            marked.add(chain.order);
            feed.checkpoint(MARKED_KEY + chain.order, SELL_SHORT);
        }
    }

    /** The side that an order was sent with, which each later request must repeat. */
    String sideOf(OrderChain chain, Side side) {
        if (!chain.side.isEmpty()) {
            return chain.side;
        }
        return side == Side.BUY ? BUY : marked.contains(chain.order) ? SELL_SHORT : SELL;
    }

    /** Whether an order that is not marked short would need the mark if it had this quantity. */
    boolean isUncovered(OrderChain sale, BigDecimal quantity) {
        if (!settings.marksShortSales() || !sale.side.equals(SELL)) {
            return false;
        }
        BigDecimal selling = quantity.subtract(sale.filled);
        for (OrderChain other : chains.working()) {
            if (other.order != sale.order && other.side.equals(SELL) && other.venueSymbol.equals(sale.venueSymbol)) {
                selling = selling.add(other.quantity.subtract(other.filled).max(BigDecimal.ZERO));
            }
        }
        return selling.compareTo(position(sale.venueSymbol).quantity()) > 0;
    }

    /** @param quantity negative if a fill was taken back */
    void onFilled(OrderChain chain, BigDecimal quantity, String execution) {
        if (settings.marksShortSales()) {
            final Position before = position(chain.venueSymbol);
            final String cause = chain.order + " " + Integer.toHexString(execution.hashCode());
            if (!cause.equals(before.cause())) {
                final BigDecimal change = chain.side.equals(BUY) ? quantity : quantity.negate();
                set(chain.venueSymbol, new Position(before.quantity().add(change), cause));
            }
        }
    }

    void onFinished(OrderChain chain) {
        if (marked.remove(chain.order)) {
            feed.checkpoint(MARKED_KEY + chain.order, "");
        }
    }

    /** @param reported the account's positions, by the venue's symbol */
    void onPositions(Map<String, BigDecimal> reported) {
        if (settings.marksShortSales()) {
            for (String symbol : settings.symbols().values()) {
                final BigDecimal quantity = reported.getOrDefault(symbol, BigDecimal.ZERO);
                if (quantity.compareTo(position(symbol).quantity()) != 0) {
                    set(symbol, new Position(quantity, ""));
                }
            }
        }
    }

    private Position position(String venueSymbol) {
        return positions.getOrDefault(venueSymbol, new Position(BigDecimal.ZERO, ""));
    }

    private void set(String venueSymbol, Position position) {
        positions.put(venueSymbol, position);
        feed.checkpoint(POSITION_KEY + venueSymbol, position.quantity().toPlainString() + " " + position.cause());
    }
}

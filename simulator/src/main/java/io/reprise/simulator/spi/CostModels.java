package io.reprise.simulator.spi;

import io.reprise.api.Side;
import org.jspecify.annotations.Nullable;

/** A user's own models of costs. One that is null is taken from the configuration. */
public record CostModels(@Nullable Fees fees, @Nullable Slippage slippage) {
    public static final CostModels CONFIGURED = new CostModels(null, null);

    public interface Fees {
        double fee(String symbol, Side side, double quantity, double price, boolean maker);
    }

    public interface Slippage {
        double slippage(String symbol, Side side, double quantity, double price);
    }
}

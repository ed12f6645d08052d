package io.reprise.simulator.internal;

import io.reprise.api.Side;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import io.reprise.simulator.spi.CostModels;
import org.jspecify.annotations.Nullable;

/** The fees and slippage of one instrument. */
final class TradingCosts {
    private final Terms terms;
    private final Scale prices;
    private final Scale quantities;
    private final CostModels.@Nullable Fees fees;
    private final CostModels.@Nullable Slippage slippage;
    private final long fixedSlippage;

    TradingCosts(Terms terms, Config.SimulatorSettings settings, CostModels models) {
        this.terms = terms;
        fees = models.fees();
        slippage = models.slippage();
        prices = terms.precision().price();
        quantities = terms.precision().quantity();
        fixedSlippage = slippage == null && terms.info().tradable() ? ticksToPrice(settings.slippageTicks(), terms) : 0;
    }

    /** The fee for one fill. The minimum fee applies to the order's total, so a later fill may cost nothing. */
    long charge(VenueOrder order, long quantity, long price, boolean maker) {
        order.feesDue = Math.addExact(order.feesDue, fee(order, quantity, price, maker));
        final long total = terms.minFee() > 0 ? Math.max(order.feesDue, terms.minFee()) : order.feesDue;
        final long charge = total - order.feesPaid;
        order.feesPaid = total;
        return charge;
    }

    /** Adds slippage to a signed price. An order with a limit does not slip. */
    long slip(VenueOrder order, long quantity, long signedPrice) {
        return order.hasLimit()
                ? signedPrice
                : Math.addExact(signedPrice, slippage(order, quantity, order.sign * signedPrice));
    }

    private long fee(VenueOrder order, long quantity, long price, boolean maker) {
        if (fees == null) {
            return terms.fee(price, quantity);
        }
        final double fee =
                fees.fee(terms.symbol(), sideOf(order), quantities.toDouble(quantity), prices.toDouble(price), maker);
        final long scaled = terms.precision().money().of(fee);
        if (scaled == Decimals.NONE) {
            throw new BadInputException("the fee model gave " + fee + " for " + terms.symbol()
                    + "; it must give a finite amount that fits precision.money");
        }
        return scaled;
    }

    private long slippage(VenueOrder order, long quantity, long price) {
        if (slippage == null) {
            return fixedSlippage;
        }
        final double distance =
                slippage.slippage(terms.symbol(), sideOf(order), quantities.toDouble(quantity), prices.toDouble(price));
        final long scaled = prices.of(distance);
        if (scaled < 0) {
            throw new BadInputException("the slippage model gave " + distance + " for " + terms.symbol()
                    + "; it must give a finite distance that is not negative");
        }
        return terms.roundToTick(scaled);
    }

    private static long ticksToPrice(int ticks, Terms terms) {
        if (ticks > 0 && terms.contract().tick() == null) {
            throw new BadInputException("simulator.slippageTicks needs a tick for " + terms.symbol()
                    + "; set instruments." + terms.symbol() + ".tick in the configuration");
        }
        return Math.multiplyExact(terms.tick(), ticks);
    }

    private static Side sideOf(VenueOrder order) {
        return order.sign > 0 ? Side.BUY : Side.SELL;
    }
}

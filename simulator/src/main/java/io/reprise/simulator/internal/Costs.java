package io.reprise.simulator.internal;

import io.reprise.api.Side;
import io.reprise.codecs.DecimalDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Config;
import io.reprise.core.spi.config.Terms;
import io.reprise.core.spi.market.PriceLadder;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Exact;
import io.reprise.core.spi.math.Factor;
import io.reprise.core.spi.math.Scale;
import io.reprise.simulator.spi.CostModels;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** What trading one instrument costs: fees, slippage, and the cap on its share of the volume. */
final class Costs {
    private final Terms terms;
    private final Scale prices;
    private final Scale quantities;
    private final CostModels.@Nullable Fees fees;
    private final CostModels.@Nullable Slippage slippage;
    private final long fixedSlippage;
    private final @Nullable Factor volumeShare;

    /** The least volume of which the share is too large to hold, and so no cap. */
    private final double boundlessVolume;

    Costs(Terms terms, Config.SimulatorSettings settings, CostModels models) {
        this.terms = terms;
        fees = models.fees();
        slippage = models.slippage();
        prices = terms.precision().price();
        quantities = terms.precision().quantity();
        fixedSlippage = slippage == null && terms.info().tradable() ? inPrice(settings.slippageTicks(), terms) : 0;
        final BigDecimal share = settings.volumeShare();
        volumeShare = share == null ? null : Factor.of(share);
        boundlessVolume = share == null ? 0 : 9e18 / quantities.one() / share.doubleValue();
    }

    /** Charges an order for a fill: what brings its fees so far up to their sum, or to the minimum if that is more. */
    long charge(VenueOrder order, long quantity, long price, boolean maker) {
        order.feesDue = Math.addExact(order.feesDue, fee(order, quantity, price, maker));
        final long total = terms.minFee() > 0 ? Math.max(order.feesDue, terms.minFee()) : order.feesDue;
        final long charge = total - order.feesPaid;
        order.feesPaid = total;
        return charge;
    }

    /** The level at which an order fills when it finds this one. An order with a limit does not slip. */
    long slip(VenueOrder order, long quantity, long level) {
        return order.hasLimit() ? level : Math.addExact(level, slippage(order, quantity, order.sign * level));
    }

    /** What all orders together may take of a bar's or a trade's volume. */
    long shareOf(DecimalDecoder volume) {
        if (volumeShare == null || !(Decimals.toDouble(volume) < boundlessVolume)) {
            return PriceLadder.UNLIMITED;
        }
        // A whole power of ten as a factor, where there is one, keeps the product from allocating.
        final int shift = quantities.decimals() + volume.exponent();
        final int whole = Math.max(0, Math.min(shift, Exact.MAX_POWER));
        return volumeShare.times(volume.mantissa(), Exact.pow10(whole), shift - whole);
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

    private static long inPrice(int ticks, Terms terms) {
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

package io.reprise.live.internal.money;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Json;
import io.reprise.api.Side;
import io.reprise.codecs.BalancesStateDecoder;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import io.reprise.live.Holdings;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An account as its venue has it, by asset, and what that means for a run's positions. */
public final class Balances {
    private final Json byAsset;
    private final Json prices;

    /** @param state a {@code BalancesState} */
    public Balances(Event state) {
        final BalancesStateDecoder in = state.as(new BalancesStateDecoder());
        byAsset = Json.parse(in.balancesJson());
        prices = Json.parse(in.pricesJson());
    }

    public BigDecimal of(String asset) {
        return byAsset.has(asset) ? byAsset.get(asset).asDecimal() : BigDecimal.ZERO;
    }

    /**
     * What a new run finds of an instrument's base asset. A balance goes to the first pair that it backs, and dust is set aside.
     *
     * @param symbol the instrument's at the venue
     * @param inputs takes the record that sets dust aside
     * @return the position to adopt, or null if there is none
     * @throws BadInputException if there is one, and the platform gave no price for it
     */
    public Holdings.@Nullable Holding opening(
            Position position, String symbol, VenueAssets assets, Consumer<Event> inputs) {
        final String asset = position.baseAsset();
        final BigDecimal balance = of(asset);
        if (balance.signum() == 0
                || !assets.baseAssets().contains(asset)
                || assets.balanceOf(asset).signum() != 0) {
            return null;
        }
        final Precision precision = position.terms().precision();
        final BigDecimal price = prices.has(symbol) ? prices.get(symbol).asDecimal() : null;
        if (position.isDust(
                Math.abs(precision.quantity().rounded(balance)),
                price == null ? Decimals.NONE : precision.price().rounded(price))) {
            inputs.accept(VenueAssets.setAside(position, balance));
            return null;
        }
        if (price == null) {
            throw new BadInputException("the account holds " + balance.toPlainString() + " " + asset
                    + ", and the platform gave no price for " + symbol + " at which to adopt it; close it first");
        }
        return new Holdings.Holding(symbol, balance, price);
    }

    /**
     * The positions that the venue has, to be compared with the run's. They are the run's own, but that a difference in an asset
     * falls on the pair that holds most of it.
     *
     * @param symbols gives an instrument's symbol at the venue
     */
    public Holdings asPositions(VenueAssets assets, Function<Position, String> symbols) {
        final Map<Position, Long> differences = new HashMap<>();
        for (String asset : assets.baseAssets()) {
            final Position holder = requireNonNull(assets.holderOf(asset));
            differences.put(holder, differenceIn(asset, holder, assets));
        }
        final List<Holdings.Holding> held = new ArrayList<>();
        for (Position position : assets.positions()) {
            final Precision precision = position.terms().precision();
            final long quantity = position.quantity() + differences.getOrDefault(position, 0L);
            final String symbol = symbols.apply(position);
            if (quantity != 0) {
                held.add(new Holdings.Holding(
                        symbol, precision.quantity().toDecimal(quantity), priceOf(position, symbol)));
            }
        }
        return new Holdings(of(assets.account().currency()), held);
    }

    /** Dust is no difference, unless for the lack of it the venue would refuse to sell the position. */
    private long differenceIn(String asset, Position holder, VenueAssets assets) {
        final Scale scale = holder.terms().precision().quantity();
        final long actual = scale.rounded(of(asset));
        final long expected = scale.rounded(assets.balanceOf(asset));
        final long sellable =
                holder.isDust(Math.max(0, holder.quantity()), holder.lastPrice()) ? 0 : holder.reducible(Side.SELL);
        if (actual < sellable && sellable <= expected) {
            return actual - expected;
        }
        return holder.isDust(Math.abs(actual - expected), holder.lastPrice()) ? 0 : actual - expected;
    }

    private BigDecimal priceOf(Position position, String symbol) {
        if (position.lastPrice() != Decimals.NONE) {
            return position.terms().precision().price().toDecimal(position.lastPrice());
        }
        return prices.has(symbol) ? prices.get(symbol).asDecimal() : BigDecimal.ZERO;
    }
}

package io.reprise.live.internal.money;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.ExecutionEncoder;
import io.reprise.codecs.FilledWithFeeDecoder;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.AssetFee;
import io.reprise.core.spi.ledger.OrderState;
import io.reprise.core.spi.ledger.OrderStore;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import java.math.BigDecimal;
import java.util.List;

/** Makes the records of a fill whose fee names its asset. The fee is valued once, here, so a replay needs no price for it. */
public final class FeeValuation {
    private FeeValuation() {}

    /**
     * @param fill a {@code FilledWithFee}
     * @return its {@code Execution}, after an {@code AssetFee} if the fee is not in the instrument's currency
     */
    public static List<Event> records(Event fill, OrderStore orders, VenueAssets assets) {
        final FilledWithFeeDecoder in = fill.as(new FilledWithFeeDecoder());
        final OrderState order = orders.find(in.order());
        final BigDecimal amount = requireNonNull(Decimals.toDecimal(in.fee()));
        final String asset = in.asset();
        if (order == null
                || asset.isEmpty()
                || amount.signum() == 0
                || asset.equals(order.position().terms().currency())) {
            return List.of(execution(in, amount));
        }
        final Precision precision = order.position().terms().precision();
        final AssetFee fee = value(in, order.position(), asset, amount, assets);
        return List.of(
                fee.encode(precision),
                execution(in, precision.money().toDecimal(fee.worth() == Decimals.NONE ? 0 : fee.worth())));
    }

    private static AssetFee value(
            FilledWithFeeDecoder in, Position traded, String asset, BigDecimal amount, VenueAssets assets) {
        final Account account = assets.account();
        final Precision precision = traded.terms().precision();
        final long units = precision.quantity().rounded(amount);
        if (asset.equals(traded.baseAsset())) {
            final long price = precision.price().ofPrecisely(in.price());
            return new AssetFee(
                    in.order(),
                    in.execution(),
                    asset,
                    amount,
                    traded.terms().notional(price, units),
                    traded.stream(),
                    units,
                    price);
        }
        if (asset.equals(account.currency()) && account.hasRate(traded)) {
            return new AssetFee(
                    in.order(),
                    in.execution(),
                    asset,
                    amount,
                    account.convertBack(traded, precision.money().rounded(amount)),
                    -1,
                    0,
                    0);
        }
        final Position payer = assets.holderOf(asset);
        if (payer == null) {
            return new AssetFee(in.order(), in.execution(), asset, amount, Decimals.NONE, -1, 0, 0);
        }
        final long price = payer.lastPrice();
        final long given = price <= 0 || payer.quantity() <= 0 ? 0 : Math.min(units, payer.quantity());
        final long worth =
                price <= 0 ? Decimals.NONE : converted(payer.terms().notional(price, units), payer, traded, account);
        return new AssetFee(
                in.order(), in.execution(), asset, amount, worth, payer.stream(), given, Math.max(0, price));
    }

    private static long converted(long money, Position from, Position to, Account account) {
        if (from.terms().currency().equals(to.terms().currency())) {
            return money;
        }
        return account.hasRate(from) && account.hasRate(to)
                ? account.convertBack(to, account.convert(from, money))
                : Decimals.NONE;
    }

    private static Event execution(FilledWithFeeDecoder in, BigDecimal fee) {
        return EventWriter.encode(new ExecutionEncoder(), out -> {
            out.order(in.order()).execution(in.execution()).sourceTime(in.sourceTime());
            Decimals.put(out.quantity(), Decimals.toDecimal(in.quantity()));
            Decimals.put(out.price(), Decimals.toDecimal(in.price()));
            Decimals.put(out.fee(), fee);
        });
    }
}

package io.reprise.live.internal.money;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.CashChangedEncoder;
import io.reprise.codecs.CashCode;
import io.reprise.codecs.CashReportedDecoder;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.ledger.Account;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import java.math.BigDecimal;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes the record of a change of the account that no order made: what it is worth, and whose it is. */
public final class CashValuation {
    private CashValuation() {}

    /**
     * What is not the run's own counts as a transfer: a change for an instrument that it does not trade, and any in a shared
     * account.
     *
     * @param reported a {@code CashReported}
     * @param bySymbol gives the position for a symbol of the venue's, or null
     * @param warnings hears of an amount that cannot be booked
     */
    public static Event record(
            Event reported,
            long activity,
            VenueAssets assets,
            Function<String, @Nullable Position> bySymbol,
            boolean shared,
            Consumer<String> warnings) {
        final CashReportedDecoder in = reported.as(new CashReportedDecoder());
        final BigDecimal amount = requireNonNull(Decimals.toDecimal(in.amount()));
        final String named = in.asset();
        final String asset = named.isEmpty() ? assets.account().currency() : named;
        final String symbol = in.symbol();
        final Position position = symbol.isEmpty() ? null : bySymbol.apply(symbol);
        final CashCode kind = shared || (position == null && !symbol.isEmpty()) ? CashCode.TRANSFER : in.kind();
        final Position holder = assets.baseAssets().contains(asset) ? assets.holderOf(asset) : null;
        final BigDecimal worth = holder != null ? null : worthOf(amount, asset, assets);
        final Position earner = kind == CashCode.DIVIDEND
                        && worth != null
                        && position != null
                        && position.quantity() != 0
                        && position.terms().currency().equals(asset)
                ? position
                : holder;
        if (worth == null) {
            warnings.accept("the account changed by " + amount.toPlainString() + " " + asset
                    + ", which is no part of the run's cash or positions");
        }
        final Consumer<CashChangedEncoder> fields = out -> {
            out.activity(activity).sourceTime(in.sourceTime()).kind(kind).stream(earner == null ? -1 : earner.stream());
            Decimals.put(out.amount(), amount);
            Decimals.put(out.worth(), worth);
            out.asset(asset);
        };
        return EventWriter.encode(new CashChangedEncoder(), fields, asset);
    }

    /** In the account's currency; or null if no instrument gives a rate. */
    private static @Nullable BigDecimal worthOf(BigDecimal amount, String asset, VenueAssets assets) {
        final Account account = assets.account();
        if (asset.equals(account.currency())) {
            return amount;
        }
        for (Position position : assets.positions()) {
            if (position.terms().currency().equals(asset) && account.hasRate(position)) {
                final Scale money = position.terms().precision().money();
                return money.toDecimal(account.convert(position, money.rounded(amount)));
            }
        }
        return null;
    }
}

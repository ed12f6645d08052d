package io.reprise.core.spi.ledger;

import static java.util.Objects.requireNonNull;

import io.reprise.codecs.AssetFeeDecoder;
import io.reprise.codecs.AssetFeeEncoder;
import io.reprise.core.spi.config.Precision;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.event.Event;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.math.Decimals;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.function.Consumer;

/**
 * A fill's fee that was taken in another asset than its instrument's currency. The fill carries the fee's worth. The position
 * that pays is sold down at the same price, so the cash stays as it was.
 *
 * @param amount of the asset; negative for a rebate
 * @param worth in the instrument's currency; none if the run had no price for the asset
 * @param stream of the position that pays, or -1
 * @param quantity how much of that position is given up; the rest comes out of what is set aside
 */
public record AssetFee(
        long order,
        long execution,
        String asset,
        BigDecimal amount,
        long worth,
        int stream,
        long quantity,
        long price) {
    static AssetFee decode(AssetFeeDecoder in, Precision precision) {
        return new AssetFee(
                in.order(),
                in.execution(),
                in.asset(),
                requireNonNull(Decimals.toDecimal(in.amount())),
                precision.money().of(in.worth()),
                in.stream(),
                precision.quantity().of(in.quantity()),
                precision.price().of(in.price()));
    }

    /** The record that comes just before the fill's. */
    public Event encode(Precision precision) {
        return encode(precision, stream, false);
    }

    Event encode(Precision precision, int paying, boolean inherited) {
        final Consumer<AssetFeeEncoder> fields = out -> {
            out.order(order).execution(execution).stream(paying);
            precision.money().put(out.inherited(EnumCodes.of(inherited)).worth(), worth);
            Decimals.put(out.amount(), amount);
            precision.quantity().put(out.quantity(), quantity);
            precision.price().put(out.price(), price);
            out.asset(asset);
        };
        return EventWriter.encode(new AssetFeeEncoder(), fields, asset);
    }

    /** Keeps it with its order, in case the fill is busted. */
    void keepWith(OrderState order) {
        if (order.executions.assetFees == null) {
            order.executions.assetFees = new LinkedHashMap<>();
        }
        order.executions.assetFees.put(execution, this);
    }

    /** @param sign 1 to take it from the account, or -1 to give it back */
    void book(int sign, OrderState order, Account account, LedgerListener listener) {
        if (worth == Decimals.NONE) {
            account.addUnvaluedFee(asset, sign < 0 ? amount.negate() : amount);
        } else {
            order.position.unsettled -= sign * worth;
        }
        if (stream < 0) {
            return;
        }
        final Position position = account.position(stream);
        position.setAside -= sign * (position.terms().precision().quantity().rounded(amount) - quantity);
        if (quantity != 0) {
            order.takenInFees += position == order.position ? sign * quantity : 0;
            position.unsettled += sign * position.terms().notional(price, quantity);
            account.adjust(position, -sign * quantity, price);
            listener.onAdjusted(position, -sign * quantity, price, true);
        }
    }
}

package io.reprise.core.spi.config;

import io.reprise.api.TimeInForce;
import io.reprise.codecs.Bool;
import io.reprise.codecs.DecimalDecoder;
import io.reprise.codecs.TermsChangedDecoder;
import io.reprise.core.spi.event.EnumCodes;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Scale;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/**
 * What a venue asks of the orders in an instrument, in the engine's scaled amounts.
 *
 * @param ticks by rising price; each is also a multiple of the configured tick
 * @param lot a multiple of both the venue's lot and the configured one
 * @param venueLot the venue's own
 * @param timesInForce a bit for each, by its code in the schema
 * @param fractionsForADay whether an order for a fraction of a unit cannot outlast the day
 * @param reversals whether one order may take a position through zero
 * @param awaitsCancels whether an order holds shares or cash until its cancel is confirmed
 * @param baseAsset what a position is a balance of; or empty
 */
public record VenueTerms(
        List<Tick> ticks,
        long lot,
        long venueLot,
        long minQuantity,
        long minNotional,
        int timesInForce,
        TimeInForce usualTimeInForce,
        boolean fractionsForADay,
        boolean shortSales,
        boolean postOnly,
        boolean replaces,
        boolean reversals,
        boolean awaitsCancels,
        String baseAsset) {

    /** The least step of the prices from this one up. */
    public record Tick(long fromPrice, long size) {}

    /** Reads the decoder as far as its currency. */
    public static VenueTerms decode(TermsChangedDecoder in, Terms terms) {
        final Precision precision = terms.precision();
        final List<Tick> ticks = new ArrayList<>();
        for (TermsChangedDecoder.TicksDecoder each : in.ticks()) {
            ticks.add(new Tick(
                    atLeast(each.fromPrice(), precision.price()), step(each.tick(), precision.price(), terms.tick())));
        }
        return new VenueTerms(
                ticks,
                step(in.lot(), precision.quantity(), terms.lot()),
                step(in.lot(), precision.quantity(), 1),
                atLeast(in.minQuantity(), precision.quantity()),
                atLeast(in.minNotional(), precision.money()),
                in.timesInForce().getRaw(),
                EnumCodes.TIME_IN_FORCE.decode(in.usualTimeInForce()),
                in.fractionsForADay() == Bool.TRUE,
                in.shortSales() == Bool.TRUE,
                in.postOnly() == Bool.TRUE,
                in.replaces() == Bool.TRUE,
                in.reversals() == Bool.TRUE,
                in.awaitsCancels() == Bool.TRUE,
                in.baseAsset());
    }

    private static int bitOf(TimeInForce timeInForce) {
        return 1 << EnumCodes.TIME_IN_FORCE.encode(timeInForce).value();
    }

    /** @param otherwise the tick where the venue states none */
    public long tickAt(long price, long otherwise) {
        for (int i = ticks.size() - 1; i >= 0; i--) {
            if (price == Decimals.NONE || Math.abs(price) >= ticks.get(i).fromPrice) {
                return ticks.get(i).size;
            }
        }
        return otherwise;
    }

    /** Whether the venue itself takes an order of this time in force. */
    public boolean takes(TimeInForce timeInForce, boolean fraction) {
        if (fraction && fractionsForADay) {
            return timeInForce == TimeInForce.DAY;
        }
        return (timesInForce & bitOf(timeInForce)) != 0;
    }

    /** The time in force of an order that names none. */
    public TimeInForce usualTimeInForce(boolean fraction) {
        return fraction && fractionsForADay ? TimeInForce.DAY : usualTimeInForce;
    }

    /** Whether the engine can keep a time in force that the venue lacks, by cancelling an order that has none. */
    public boolean canEmulate(TimeInForce timeInForce, boolean fraction) {
        return (timeInForce == TimeInForce.DAY || timeInForce == TimeInForce.GTD) && takes(TimeInForce.GTC, fraction);
    }

    private static long atLeast(DecimalDecoder least, Scale scale) {
        final BigDecimal value = Decimals.toDecimal(least);
        return value == null ? 0 : scale.of(value.setScale(scale.decimals(), RoundingMode.CEILING));
    }

    /** The least common multiple of the venue's step, which may be finer than the scale, and the configured one. */
    private static long step(DecimalDecoder given, Scale scale, long configured) {
        final BigDecimal value = Decimals.toDecimal(given);
        if (value == null) {
            return configured;
        }
        final int decimals = Math.max(scale.decimals(), value.scale());
        final BigInteger venue = value.setScale(decimals).unscaledValue();
        final BigInteger own = scale.toDecimal(configured).setScale(decimals).unscaledValue();
        return scale.of(new BigDecimal(venue.multiply(own).divide(venue.gcd(own)), decimals));
    }
}

package io.reprise.simulator.internal;

import io.reprise.codecs.DecimalDecoder;
import io.reprise.core.spi.ledger.PriceLadder;
import io.reprise.core.spi.math.Decimals;
import io.reprise.core.spi.math.Exact;
import io.reprise.core.spi.math.Factor;
import io.reprise.core.spi.math.Scale;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** How much of the current bar's or trade's volume {@code simulator.volumeShare} still lets the orders take. */
final class VolumeCap {
    private final Scale quantities;
    private final @Nullable Factor share;
    /** From this volume up, the share would overflow a {@code long}, so there is no cap. */
    private final double uncappedVolume;

    private long remaining;

    VolumeCap(Scale quantities, @Nullable BigDecimal share) {
        this.quantities = quantities;
        this.share = share == null ? null : Factor.of(share);
        uncappedVolume = share == null ? 0 : 9e18 / quantities.one() / share.doubleValue();
    }

    void reset(DecimalDecoder volume) {
        if (share == null || !(Decimals.toDouble(volume) < uncappedVolume)) {
            remaining = PriceLadder.UNLIMITED;
            return;
        }
        // Passing the power of ten as a whole factor, where it is one, keeps the multiplication from allocating.
        final int shift = quantities.decimals() + volume.exponent();
        final int whole = Math.max(0, Math.min(shift, Exact.MAX_POWER));
        remaining = share.times(volume.mantissa(), Exact.pow10(whole), shift - whole);
    }

    long remaining() {
        return remaining;
    }

    long use(long quantity) {
        if (remaining != PriceLadder.UNLIMITED) {
            remaining -= quantity;
        }
        return quantity;
    }
}

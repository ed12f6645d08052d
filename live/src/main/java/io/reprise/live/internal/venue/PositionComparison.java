package io.reprise.live.internal.venue;

import io.reprise.codecs.PositionAdjustedEncoder;
import io.reprise.core.spi.event.EventWriter;
import io.reprise.core.spi.ledger.Position;
import io.reprise.core.spi.math.Decimals;
import io.reprise.live.Holdings;
import io.reprise.live.internal.engine.RunState;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Compares a venue's positions with the run's. */
final class PositionComparison {
    private final RunState run;
    private final VenueStreams streams;

    /** In the order of the venue's traded positions: each one's quantity when the account was asked for. */
    private final long[] whenAsked;

    /** By the run's stream: the venue's position, where the latest account showed another than the run's. */
    private final Map<Integer, Mismatch> mismatches = new TreeMap<>();

    /** @param price the venue's average, or null if it holds nothing */
    private record Mismatch(
            BigDecimal ours, BigDecimal theirs, @Nullable BigDecimal price) {}

    PositionComparison(RunState run, VenueStreams streams) {
        this.run = run;
        this.streams = streams;
        whenAsked = new long[streams.traded().size()];
    }

    void onAsked() {
        Arrays.setAll(whenAsked, i -> streams.traded().get(i).quantity());
    }

    void compare(Holdings holdings) {
        final Map<String, BigDecimal> quantities = new HashMap<>();
        final Map<String, BigDecimal> prices = new HashMap<>();
        for (Holdings.Holding held : holdings.positions()) {
            quantities.merge(held.symbol(), held.quantity(), BigDecimal::add);
            prices.put(held.symbol(), held.price());
        }
        mismatches.clear();
        for (int i = 0; i < whenAsked.length; i++) {
            final Position position = streams.traded().get(i);
            final String symbol = streams.symbolOf(position.stream());
            final BigDecimal theirs = quantities.getOrDefault(symbol, BigDecimal.ZERO);
            final BigDecimal earlier = position.terms().precision().quantity().toDecimal(whenAsked[i]);
            // Fills may have overtaken the answer.
            if (quantityOf(position).compareTo(theirs) != 0 && earlier.compareTo(theirs) != 0) {
                mismatches.put(position.stream(), new Mismatch(quantityOf(position), theirs, prices.get(symbol)));
            }
        }
    }

    /** The venue cannot say this time. A difference that was confirmed stands, unless the run's position has moved since. */
    void onNoAccount(IntPredicate confirmed) {
        mismatches.keySet().removeIf(stream -> !confirmed.test(stream));
        mismatches
                .entrySet()
                .removeIf(entry -> quantityOf(positionOf(entry.getKey())).compareTo(entry.getValue().ours) != 0);
    }

    void describe(BiConsumer<Position, String> differences) {
        mismatches.forEach((stream, mismatch) -> differences.accept(
                positionOf(stream),
                positionOf(stream).terms().symbol() + " is " + mismatch.ours.toPlainString() + " here and "
                        + mismatch.theirs.toPlainString() + " at the venue"));
    }

    /** The price at which an adjustment is booked: the latest, so that it makes no profit; or null if there is none. */
    @Nullable
    BigDecimal priceOf(Position position) {
        if (position.lastPrice() != Decimals.NONE) {
            return position.terms().precision().price().toDecimal(position.lastPrice());
        }
        final Mismatch mismatch = mismatches.get(position.stream());
        return mismatch == null ? null : mismatch.price;
    }

    /** Journals what makes the run's position the venue's, if anything still has to. */
    void accept(Position position, BigDecimal price) {
        final Mismatch mismatch = mismatches.remove(position.stream());
        final BigDecimal change = mismatch == null ? BigDecimal.ZERO : mismatch.theirs.subtract(quantityOf(position));
        if (change.signum() != 0) {
            run.input(EventWriter.encode(new PositionAdjustedEncoder(), out -> {
                out.stream(position.stream());
                Decimals.put(out.quantity(), change);
                Decimals.put(out.price(), price);
            }));
        }
    }

    private Position positionOf(int stream) {
        return run.processor().ledger().account().position(stream);
    }

    private static BigDecimal quantityOf(Position position) {
        return position.terms().precision().quantity().toDecimal(position.quantity());
    }
}

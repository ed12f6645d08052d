package io.reprise.data.internal.reader;

import io.reprise.data.internal.ReadNotes;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the columns of a bar. */
final class BarColumns {
    private static final List<ColumnRole> PRICES =
            List.of(ColumnRole.OPEN, ColumnRole.HIGH, ColumnRole.LOW, ColumnRole.CLOSE);
    private static final String MULTIPLE =
            "(?i).*[(\\[](in )?('?000'?s?|k|m|mn|mm|thousands?|millions?|lakhs?|万|万股)[)\\]]";

    private BarColumns() {}

    /** In the order of {@link RowKind#BARS}; or none, if the file does not hold bars. */
    static int[] find(NamedColumns columns, ReadNotes notes) {
        final int[] prices = prices(columns, notes);
        if (prices.length == 0) {
            return prices;
        }
        final int volume = volume(columns);
        final int[] bar = {prices[0], prices[1], prices[2], prices[3], volume, columns.of(ColumnRole.ADJUSTED)};
        columns.noteChoice("close", prices[3], key -> key.length() > 1 && ColumnRole.CLOSE.has(key), notes);
        columns.noteChoice("volume", volume, BarColumns::isVolume, notes);
        if (volume >= 0 && columns.names.get(volume).matches(MULTIPLE)) {
            notes.assume(columns.label(volume) + " is used as written, and not multiplied");
        }
        return bar;
    }

    /** By their plain names, or by four that share a prefix or a suffix, as {@code BidOpen} or {@code open_price} do. */
    private static int[] prices(NamedColumns columns, ReadNotes notes) {
        if (PRICES.stream().allMatch(role -> columns.keys.stream().anyMatch(role::has))) {
            return PRICES.stream().mapToInt(columns::of).toArray();
        }
        final Set<String> known = new HashSet<>(columns.keys);
        for (String key : columns.keys) {
            final String close = known.contains(key.replace("open", "close")) ? "close" : "last";
            final List<String> four = Stream.of("open", "high", "low", close)
                    .map(name -> key.replace("open", name))
                    .toList();
            if (key.contains("open") && known.containsAll(four)) {
                final int[] found =
                        four.stream().mapToInt(columns.keys::indexOf).toArray();
                notes.assume("the prices are from " + columns.label(found[0]) + " to " + columns.label(found[3])
                        + " (--columns)");
                return found;
            }
        }
        return new int[0];
    }

    /** MetaTrader has a column for real volume, which is zero where the broker only counts ticks. */
    private static int volume(NamedColumns columns) {
        final int ticks = Math.max(columns.keys.indexOf("tickvol"), columns.keys.indexOf("tickvolume"));
        final int named = columns.of(ColumnRole.VOLUME);
        if (ticks >= 0 && columns.sample.column(named).stream().allMatch("0"::equals)) {
            return ticks;
        }
        // A volume in the quote currency is a sum of money and not a number of units, so it is the last choice.
        final IntStream units =
                columns.where(key -> isVolume(key) && !key.matches(".*(quote|usd|currency).*|volumeto"));
        final IntStream choices = IntStream.concat(units, columns.where(BarColumns::isVolume));
        return named >= 0 ? named : choices.findFirst().orElse(-1);
    }

    private static boolean isVolume(String key) {
        return (key.startsWith("volume") || key.endsWith("volume")) && !key.equals("volumema");
    }
}

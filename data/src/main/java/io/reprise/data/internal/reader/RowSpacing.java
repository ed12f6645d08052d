package io.reprise.data.internal.reader;

import io.reprise.core.spi.time.Times;
import io.reprise.data.internal.DataSummary;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.collections.LongArrayList;

/**
 * How far apart a series' rows are, and what their times stand for, as its first rows show.
 *
 * @param interval nominal, in nanoseconds; 0 if there is no telling
 * @param months in each period, if the periods are months, quarters or years; else 0
 * @param datedAtEnd of periods longer than a day: whether their dates look like last days and not first days
 * @param datesOnly whether every time stands for a day as a whole
 * @param absolute whether the times carry their own offsets
 * @param offset the least of those offsets, which is that of standard time
 */
record RowSpacing(long interval, int months, boolean datedAtEnd, boolean datesOnly, boolean absolute, long offset) {
    static final int SAMPLE_ROWS = 10_000;

    private static final long SHORTEST_DAY = 20 * DateParser.HOUR;
    private static final long MAX_GAP = Long.MAX_VALUE / 2;
    private static final long WEEK = 7 * Times.DAY;

    static RowSpacing of(RowSorter sorter, int values) {
        final LongArrayList gaps = new LongArrayList();
        final LongArrayList dates = new LongArrayList();
        final ParsedRow row = new ParsedRow(values);
        boolean datesOnly = true;
        boolean absolute = true;
        long offset = Long.MAX_VALUE;
        for (int symbol = 0; symbol < sorter.symbols() && gaps.size() < SAMPLE_ROWS; symbol++) {
            try (RowReader rows = sorter.rows(symbol)) {
                long previous = 0;
                for (int i = 0; i < SAMPLE_ROWS && rows.next(row); i++) {
                    if (i > 0 && row.time != previous) {
                        final long gap = row.time - previous;
                        // The difference of two times centuries apart overflows.
                        gaps.addLong(gap < 0 ? MAX_GAP : Math.min(gap, MAX_GAP));
                    }
                    previous = row.time;
                    dates.addLong(Math.floorDiv(row.local, Times.DAY));
                    datesOnly &= DateParser.isDate(row.local);
                    absolute &= row.is(ParsedRow.ABSOLUTE);
                    offset = Math.min(offset, row.local - row.time);
                }
            }
        }
        final long[] sorted = gaps.toLongArray();
        Arrays.sort(sorted);
        if (sorted.length == 0 || (!datesOnly && sorted[(sorted.length - 1) / 4] < SHORTEST_DAY)) {
            return new RowSpacing(datesOnly ? Times.DAY : intraday(sorted), 0, false, datesOnly, absolute, offset);
        }
        final long[] days = Arrays.stream(sorted)
                .map(gap -> (gap + Times.DAY / 2) / Times.DAY)
                .toArray();
        final int months = months(days);
        final long interval = (months > 0 ? months * 365L / 12 : days(days)) * Times.DAY;
        final long last = Arrays.stream(dates.toLongArray())
                .filter(date -> looksLikePeriodEnd(LocalDate.ofEpochDay(date), months, interval))
                .count();
        return new RowSpacing(interval, months, 2 * last > dates.size(), datesOnly, absolute, offset);
    }

    RowSpacing withInterval(long length) {
        return new RowSpacing(length, 0, false, false, absolute, offset);
    }

    boolean isDaily() {
        return interval >= Times.DAY;
    }

    /** As in {@code 5m} or {@code weekly}. */
    String describe() {
        return switch (months) {
            case 0 -> interval == Times.DAY ? "daily" : interval == WEEK ? "weekly" : DataSummary.intervalOf(interval);
            case 1 -> "monthly";
            case 3 -> "quarterly";
            default -> "yearly";
        };
    }

    /** The gap that at least half the rows have; or, where many bars are missing, what divides the commoner gaps. */
    private static long intraday(long[] gaps) {
        final Map<Long, Integer> counts = new TreeMap<>();
        Arrays.stream(gaps).filter(gap -> gap < SHORTEST_DAY).forEach(gap -> counts.merge(gap, 1, Integer::sum));
        final int all = counts.values().stream().mapToInt(count -> count).sum();
        final int most = counts.values().stream().mapToInt(count -> count).max().orElse(0);
        long divisor = 0;
        for (Map.Entry<Long, Integer> gap : counts.entrySet()) {
            if (2 * gap.getValue() > all && all >= 10) {
                return gap.getKey();
            }
            if (10 * gap.getValue() >= most) {
                divisor = BigInteger.valueOf(divisor)
                        .gcd(BigInteger.valueOf(gap.getKey()))
                        .longValueExact();
            }
        }
        return divisor;
    }

    private static int months(long[] days) {
        for (int months : new int[] {1, 3, 12}) {
            if (mostAre(days, months * 365L / 12 - 4, months * 365L / 12 + 5, 2)) {
                return months;
            }
        }
        return 0;
    }

    private static long days(long[] days) {
        final long median = days[days.length / 2];
        return mostAre(days, 6, 8, 2)
                ? 7
                : median > 1 && median <= 15 && days[0] == median && mostAre(days, median, median, 10) ? median : 1;
    }

    private static boolean mostAre(long[] days, long least, long most, int atLeast) {
        final long count =
                Arrays.stream(days).filter(gap -> gap >= least && gap <= most).count();
        return count >= atLeast && 3 * count >= 2L * days.length;
    }

    private static boolean looksLikePeriodEnd(LocalDate date, int months, long interval) {
        final DayOfWeek day = date.getDayOfWeek();
        final boolean endsWeek = day == DayOfWeek.FRIDAY || day == DayOfWeek.SATURDAY;
        return months > 0 ? date.getDayOfMonth() >= 25 : interval == WEEK && endsWeek;
    }
}

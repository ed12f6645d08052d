package io.reprise.report.internal.measure;

import org.agrona.collections.LongArrayList;

/** The profit at the end of each date with data, oldest first. Dates are days from 1970. */
public final class DailyProfits {
    private final LongArrayList dates = new LongArrayList();
    private final LongArrayList profits = new LongArrayList();

    DailyProfits() {}

    public int size() {
        return dates.size();
    }

    public long date(int index) {
        return dates.getLong(index);
    }

    public long profit(int index) {
        return profits.getLong(index);
    }

    void add(long date, long profit) {
        dates.addLong(date);
        profits.addLong(profit);
    }
}

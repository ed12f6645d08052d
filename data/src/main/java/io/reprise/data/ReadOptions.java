package io.reprise.data;

import static java.util.Objects.requireNonNull;

import io.reprise.core.BadInputException;
import io.reprise.data.internal.reader.Overrides;
import java.time.ZoneId;
import java.util.List;

/** Settings that override what a file's reader would detect. Immutable. */
public final class ReadOptions {
    private static final ReadOptions DEFAULTS =
            new ReadOptions(new Overrides(null, null, null, List.of(), '\0', false));

    private final Overrides set;

    /** Which end of its interval a bar's time in the file stands for. */
    public enum Stamp {
        START,
        END
    }

    private ReadOptions(Overrides set) {
        this.set = set;
    }

    /** Everything is detected, and prices are used as written. */
    public static ReadOptions defaults() {
        return DEFAULTS;
    }

    /** The zone of times that carry no offset, and of daily bars' dates. */
    public ReadOptions withZone(ZoneId zone) {
        requireNonNull(zone);
        return new ReadOptions(new Overrides(
                zone, set.startStamps(), set.dateFormat(), set.columns(), set.decimalMark(), set.adjusted()));
    }

    /** Whether a bar's time is its start or its end. */
    public ReadOptions withStamp(Stamp stamp) {
        final boolean start = requireNonNull(stamp) == Stamp.START;
        return new ReadOptions(
                new Overrides(set.zone(), start, set.dateFormat(), set.columns(), set.decimalMark(), set.adjusted()));
    }

    /**
     * How dates are written: a pattern such as {@code dd/MM/yyyy}; {@code dmy}, {@code mdy} or {@code ymd}; an epoch's
     * unit, {@code s}, {@code ms}, {@code us} or {@code ns}; or {@code excel} for a spreadsheet's serial numbers.
     */
    public ReadOptions withDateFormat(String format) {
        requireNonNull(format);
        return new ReadOptions(
                new Overrides(set.zone(), set.startStamps(), format, set.columns(), set.decimalMark(), set.adjusted()));
    }

    /**
     * What the columns hold: a name for each in order, with {@code -} for one to ignore, as in {@code
     * date,-,open,high,low,close}; or pairs that rename the header's columns, as in {@code close=Settle}.
     */
    public ReadOptions withColumns(List<String> columns) {
        final List<String> copy = List.copyOf(columns);
        return new ReadOptions(new Overrides(
                set.zone(), set.startStamps(), set.dateFormat(), copy, set.decimalMark(), set.adjusted()));
    }

    /** The mark before a number's decimals: a point or a comma. */
    public ReadOptions withDecimalMark(char mark) {
        if (mark != '.' && mark != ',') {
            throw new BadInputException("the decimal mark must be a point or a comma, not " + mark);
        }
        return new ReadOptions(
                new Overrides(set.zone(), set.startStamps(), set.dateFormat(), set.columns(), mark, set.adjusted()));
    }

    /**
     * Whether to scale each bar's prices by its adjusted close over its close. Such prices include splits and dividends, so
     * a run refuses them for an instrument that has either in its configuration.
     */
    public ReadOptions withAdjusted(boolean adjusted) {
        return new ReadOptions(new Overrides(
                set.zone(), set.startStamps(), set.dateFormat(), set.columns(), set.decimalMark(), adjusted));
    }

    Overrides overrides() {
        return set;
    }
}

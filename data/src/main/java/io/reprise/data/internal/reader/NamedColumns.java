package io.reprise.data.internal.reader;

import io.reprise.core.spi.Terminal;
import io.reprise.data.internal.ReadNotes;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A file's columns with their names, looked up by name or by role. A column that is not there is -1. */
final class NamedColumns {
    /** Names for a symbol that may also stand over a quantity. */
    private static final List<String> AMOUNTS = List.of("asset", "stock");

    private static final List<String> CODES = List.of("isin", "ric", "secid", "permno", "security");

    final FileSample sample;
    final List<String> names;
    final List<String> keys;
    final Vendor vendor;

    NamedColumns(FileSample sample, List<String> names, Vendor vendor) {
        this.sample = sample;
        this.names = names;
        this.vendor = vendor;
        keys = names.stream().map(ColumnRole::key).toList();
    }

    /** The column with the role's best name. It refuses a file in which two columns have that name. */
    int of(ColumnRole role) {
        final int column = named(role).findFirst().orElse(-1);
        if (column >= 0 && column != keys.lastIndexOf(keys.get(column)) && role != ColumnRole.VOLUME) {
            throw sample.input.refuse("two columns are named " + CellText.quote(names.get(column))
                    + "; say which to read with --columns");
        }
        return column;
    }

    IntStream named(ColumnRole role) {
        return role.keys().stream().mapToInt(keys::indexOf).filter(i -> i >= 0);
    }

    /** The columns whose keys pass a test, from left to right. */
    IntStream where(Predicate<String> test) {
        return IntStream.range(0, keys.size()).filter(i -> test.test(keys.get(i)));
    }

    String label(int column) {
        return Terminal.line(names.get(column));
    }

    /** Notes which column was taken, if none has the plain name {@code what} and another might have been. */
    void noteChoice(String what, int column, Predicate<String> fits, ReadNotes notes) {
        if (column >= 0 && !keys.contains(what) && where(fits).anyMatch(i -> i != column)) {
            notes.assume("the " + what + " is from the column " + label(column) + " (--columns)");
        }
    }

    /** The column that tells instruments apart, which cannot be one of a series' values. */
    int symbol(RowKind kind, int[] values) {
        final int named = of(ColumnRole.SYMBOL);
        if (!sample.column(named).isEmpty()
                && !isSparseCode(named)
                && !(AMOUNTS.contains(keys.get(named)) && sample.mostly(named, FileSample::isNumber))
                && !(kind == RowKind.SERIES && Arrays.stream(values).anyMatch(c -> c == named))) {
            return named;
        }
        // Databento's id for one instrument may change from day to day, so ids count only if they interleave.
        final int id = Math.max(keys.indexOf("instrumentid"), keys.indexOf("productid"));
        final List<String> ids = sample.column(id);
        final long runs = IntStream.range(0, ids.size())
                .filter(i -> i == 0 || !ids.get(i).equals(ids.get(i - 1)))
                .count();
        return runs > 2L * sample.distinct(id) ? id : -1;
    }

    /** The column that marks the rows of a book's snapshot. Binance writes words there in place of a flag. */
    int snapshot() {
        final int type = keys.indexOf("updatetype");
        return sample.mostly(type, "snap|set") ? type : of(ColumnRole.SNAPSHOT);
    }

    /** One security's code that is left blank in some rows does not tell rows apart. */
    private boolean isSparseCode(int column) {
        return CODES.contains(keys.get(column))
                && sample.column(column).size() < sample.rows.size()
                && sample.distinct(column) == 1;
    }
}

package io.reprise.data.internal.reader;

import io.reprise.core.spi.Terminal;
import io.reprise.data.internal.ReadNotes;
import io.reprise.data.internal.SymbolNames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the names of a file's columns, from its header, the user's option or the shape of its rows. */
final class ColumnNamer {
    private static final String BAR = "open,high,low,close";

    private ColumnNamer() {}

    static NamedColumns of(FileSample sample, List<String> given, ReadNotes notes) {
        final List<String> header = completed(sample);
        if (given.isEmpty()) {
            return header.isEmpty()
                    ? guess(sample, notes)
                    : new NamedColumns(sample, header, Vendor.of(sample, header));
        }
        final Vendor vendor = header.isEmpty() ? Vendor.PLAIN : Vendor.of(sample, header);
        if (given.stream().anyMatch(name -> name.contains("="))) {
            return new NamedColumns(sample, renamed(sample, header, given), vendor);
        }
        final int width = sample.usualOfRows(List::size);
        if (given.size() > width) {
            throw sample.input.refuse("--columns names " + given.size() + " columns, but the rows have " + width);
        }
        final List<String> names = new ArrayList<>(given);
        names.replaceAll(name -> name.strip().equals("-") ? "" : name.strip());
        names.addAll(Collections.nCopies(width - given.size(), ""));
        return new NamedColumns(sample, names, vendor);
    }

    /** pandas writes the name of its index below the header, and R leaves it out. */
    private static List<String> completed(FileSample sample) {
        final List<String> names = new ArrayList<>(sample.header);
        if (names.isEmpty()) {
            return names;
        }
        final List<String> last = sample.above.get(sample.above.size() - 1);
        final boolean namesTime = FileSample.namesTime(names);
        if (!namesTime && FileSample.width(last) == 1 && ColumnRole.TIME.has(ColumnRole.key(last.get(0)))) {
            names.set(0, last.get(0));
        } else if (!namesTime && sample.rows.stream().allMatch(row -> FileSample.width(row) == names.size() + 1)) {
            names.add(0, "");
        }
        return names;
    }

    private static List<String> renamed(FileSample sample, List<String> header, List<String> pairs) {
        final List<String> keys = header.stream().map(ColumnRole::key).toList();
        final List<String> names = new ArrayList<>(header);
        final Map<Integer, String> changes = new TreeMap<>();
        for (String pair : pairs) {
            final String[] sides = pair.split("=", 2);
            final int column = sides.length == 2 ? keys.indexOf(ColumnRole.key(sides[1])) : -1;
            if (column < 0) {
                throw sample.input.refuse("--columns " + CellText.quote(pair) + " must be NAME=COLUMN, with one of the"
                        + " header's columns: " + Terminal.line(SymbolNames.list(header)));
            }
            final String name = sides[0].strip().equals("-") ? "" : sides[0].strip();
            final String key = ColumnRole.key(name);
            // The column that is named must win over any that goes by a better name for the same thing.
            names.replaceAll(
                    other -> ColumnRole.key(other).equals(key) || outranks(ColumnRole.key(other), key) ? "" : other);
            changes.put(column, name);
        }
        changes.forEach(names::set);
        return names;
    }

    private static boolean outranks(String other, String key) {
        final Stream<List<String>> roles = Arrays.stream(ColumnRole.values()).map(ColumnRole::keys);
        final List<String> ranked =
                roles.filter(keys -> keys.contains(key)).findFirst().orElse(List.of());
        return ranked.contains(other)
                && ranked.indexOf(other) < ranked.indexOf(key)
                && !(other.equals("date") && key.equals("time"));
    }

    private static NamedColumns guess(FileSample sample, ReadNotes notes) {
        final int width = sample.usualOfRows(FileSample::width);
        final NamedColumns names = isFlag(sample, width - 1) ? binanceTrades(sample, width) : byShape(sample, width);
        if (names == null) {
            throw sample.input.refuse(
                    "it has no header, and its " + width + " columns fit no known layout; name them, as"
                            + " in --columns date,time,open,high,low,close,volume");
        }
        final List<String> all = new ArrayList<>(names.names.subList(0, Math.min(width, names.names.size())));
        all.addAll(Collections.nCopies(width - all.size(), ""));
        notes.assume("no header; the columns are taken as "
                + all.stream().map(name -> name.isEmpty() ? "-" : name).collect(Collectors.joining(","))
                + " (--columns)");
        return new NamedColumns(sample, all, names.vendor);
    }

    private static @Nullable NamedColumns binanceTrades(FileSample sample, int width) {
        final int flag = isFlag(sample, width - 2) ? width - 2 : width - 1;
        return flag == 5 || flag == 6
                ? named(sample, ",price,size," + ",".repeat(flag - 4) + "time,isBuyerMaker", Vendor.BINANCE)
                : null;
    }

    private static @Nullable NamedColumns byShape(FileSample sample, int width) {
        final boolean symbol = !sample.mostly(0, cell -> FileSample.isDate(cell) || FileSample.isNumber(cell));
        final int time = symbol ? 1 : 0;
        final boolean clock = sample.mostly(time + 1, "\\d\\d?:\\d\\d.*");
        final int first = time + (clock ? 2 : 1);
        final int count = width - first;
        final String lead = (symbol ? "symbol," : "") + (clock ? "date,time," : "time,");
        final boolean epoch = sample.mostly(time, "\\d{10,19}");
        final boolean compact = sample.mostly(time, "\\d{8} \\d{6}.*");
        final boolean histData = sample.input.name().toUpperCase(Locale.ROOT).matches("(DAT_(ASCII|MT)|HISTDATA)_.*")
                || sample.mostly(time, "\\d{8} \\d{9}");
        Vendor vendor = histData ? Vendor.HISTDATA : compact ? Vendor.NINJATRADER : Vendor.PLAIN;

        if (count >= 4
                && holds(sample, first, 4, v -> v[1] >= Math.max(v[0], v[3]) && v[2] <= Math.min(v[0], v[3]))
                && !(compact && count == 4 && isTickReplay(sample, first))) {
            if (epoch && count == 11) {
                vendor = Vendor.BINANCE;
            } else if (epoch && count == 6 && isWhole(sample, width - 1)) {
                vendor = Vendor.KRAKEN;
            } else if (!histData && sample.mostly(time, "\\d{4}\\.\\d\\d\\.\\d\\d.*")) {
                vendor = Vendor.METATRADER_4;
            }
            // In Yahoo's order an adjusted close, which has decimals, comes before the volume.
            final boolean adjusted = count == 6 && !epoch && !isWhole(sample, first + 4) && isWhole(sample, first + 5);
            return named(sample, lead + BAR + (adjusted ? ",adjClose,volume" : ",volume"), vendor);
        }
        if (count == 4 && isTickReplay(sample, first)) {
            return named(sample, lead + "price,bid,ask,size", vendor);
        }
        if (count >= 2 && count <= 4 && holds(sample, first, 2, v -> isSpread(v[0], v[1]))) {
            final String quote = count == 4 ? "bid,ask,bidSize,askSize" : "bid,ask";
            return named(sample, lead + quote, symbol ? Vendor.TRUEFX : vendor);
        }
        return count == 1
                ? named(sample, lead + "value", vendor)
                : count == 2 ? named(sample, lead + "price,size", vendor) : null;
    }

    /** A trade with the bid and the ask beside it. */
    private static boolean isTickReplay(FileSample sample, int first) {
        return holds(
                sample, first, 4, v -> isSpread(v[1], v[2]) && !isSpread(Math.min(v[2], v[3]), Math.max(v[2], v[3])));
    }

    private static boolean isSpread(double bid, double ask) {
        return ask >= bid && ask - bid <= 0.05 * Math.abs(ask);
    }

    /** Whether a rule holds for some adjacent numbers in nine of ten rows, with either decimal mark. */
    private static boolean holds(FileSample sample, int first, int count, Predicate<double[]> rule) {
        for (NumberParser parser : List.of(new NumberParser('.'), new NumberParser(','))) {
            final List<double[]> rows = sample.rows.stream()
                    .filter(row -> row.size() >= first + count)
                    .map(row -> row.subList(first, first + count).stream()
                            .mapToDouble(cell -> parser.parse(CellText.of(cell), true) ? parser.toDouble() : Double.NaN)
                            .toArray())
                    .filter(values -> Arrays.stream(values).noneMatch(Double::isNaN))
                    .toList();
            if (2 * rows.size() >= sample.rows.size()
                    && 10 * rows.stream().filter(rule).count() >= 9L * rows.size()) {
                return true;
            }
        }
        return false;
    }

    private static boolean isWhole(FileSample sample, int column) {
        return sample.mostly(column, "\\d+");
    }

    private static boolean isFlag(FileSample sample, int column) {
        return sample.mostly(column, "(?iu)true|false");
    }

    private static NamedColumns named(FileSample sample, String names, Vendor vendor) {
        return new NamedColumns(sample, List.of(names.split(",")), vendor);
    }
}

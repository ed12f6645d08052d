package io.reprise.data.internal.text;

import io.reprise.core.spi.math.Decimals;
import io.reprise.data.internal.Symbols;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The names of a file's columns, from its header, the user's option or its shape; and its vendor. */
record Names(List<String> names, Vendor vendor) {
    private static final String BAR = "open,high,low,close";
    private static final Pattern CLOCK = Pattern.compile("\\d\\d?:\\d\\d.*");
    private static final Pattern EPOCH = Pattern.compile("\\d{10,19}");

    static Names of(Head head, List<String> given, Notes notes) {
        final List<String> header = completed(head);
        if (given.isEmpty()) {
            return header.isEmpty() ? guess(head, notes) : new Names(header, Vendor.of(head, header));
        }
        final Vendor vendor = header.isEmpty() ? Vendor.PLAIN : Vendor.of(head, header);
        if (given.stream().anyMatch(name -> name.contains("="))) {
            return new Names(renamed(head, header, given), vendor);
        }
        final int width = Head.usual(head.rows.stream().mapToInt(List::size));
        if (given.size() > width) {
            throw head.input.refuse("--columns names " + given.size() + " columns, but the rows have " + width);
        }
        final List<String> names = new ArrayList<>(given);
        names.replaceAll(name -> name.strip().equals("-") ? "" : name.strip());
        names.addAll(Collections.nCopies(width - given.size(), ""));
        return new Names(names, vendor);
    }

    /** pandas writes the name of its index below the header, and R leaves it out. */
    private static List<String> completed(Head head) {
        final List<String> names = new ArrayList<>(head.header);
        if (names.isEmpty()) {
            return names;
        }
        final List<String> last = head.above.get(head.above.size() - 1);
        final boolean namesTime = names.stream().anyMatch(name -> Role.TIME.has(Role.key(name)));
        if (!namesTime && Head.width(last) == 1 && Role.TIME.has(Role.key(last.get(0)))) {
            names.set(0, last.get(0));
        } else if (!namesTime && head.rows.stream().allMatch(row -> Head.width(row) == names.size() + 1)) {
            names.add(0, "");
        }
        return names;
    }

    private static List<String> renamed(Head head, List<String> header, List<String> pairs) {
        final List<String> keys = header.stream().map(Role::key).toList();
        final List<String> names = new ArrayList<>(header);
        final Map<Integer, String> changes = new TreeMap<>();
        for (String pair : pairs) {
            final String[] sides = pair.split("=", 2);
            final int column = sides.length == 2 ? keys.indexOf(Role.key(sides[1])) : -1;
            if (column < 0) {
                throw head.input.refuse("--columns " + Cell.of(pair).quoted() + " must be NAME=COLUMN, with one of the"
                        + " header's columns: " + Cell.printable(Symbols.list(header)));
            }
            final String name = sides[0].strip().equals("-") ? "" : sides[0].strip();
            final String key = Role.key(name);
            // The column that is named must win over any that goes by a better name for the same thing.
            final Role role = Arrays.stream(Role.values())
                    .filter(r -> r.has(key))
                    .findFirst()
                    .orElse(null);
            names.replaceAll(other -> Role.key(other).equals(key) || outranks(role, Role.key(other), key) ? "" : other);
            changes.put(column, name);
        }
        changes.forEach(names::set);
        return names;
    }

    private static boolean outranks(@Nullable Role role, String other, String key) {
        return role != null
                && role.has(other)
                && role.keys().indexOf(other) < role.keys().indexOf(key)
                && !(other.equals("date") && key.equals("time"));
    }

    private static Names guess(Head head, Notes notes) {
        final int width = Head.usual(head.rows.stream().mapToInt(Head::width));
        final Names names = isFlag(head, width - 1) ? binanceTrades(head, width) : byShape(head, width);
        if (names == null) {
            throw head.input.refuse("it has no header, and its " + width + " columns fit no known layout; name them, as"
                    + " in --columns date,time,open,high,low,close,volume");
        }
        final List<String> all = new ArrayList<>(names.names.subList(0, Math.min(width, names.names.size())));
        all.addAll(Collections.nCopies(width - all.size(), ""));
        notes.assume("no header; the columns are taken as "
                + all.stream().map(name -> name.isEmpty() ? "-" : name).collect(Collectors.joining(","))
                + " (--columns)");
        return new Names(all, names.vendor);
    }

    private static @Nullable Names binanceTrades(Head head, int width) {
        final int flag = isFlag(head, width - 2) ? width - 2 : width - 1;
        return flag == 5 || flag == 6
                ? named(",price,size," + ",".repeat(flag - 4) + "time,isBuyerMaker", Vendor.BINANCE)
                : null;
    }

    private static @Nullable Names byShape(Head head, int width) {
        final boolean symbol = !head.mostly(0, cell -> Head.isDate(cell) || Head.isNumber(cell));
        final int time = symbol ? 1 : 0;
        final boolean clock = head.mostly(time + 1, CLOCK.asMatchPredicate());
        final int first = time + (clock ? 2 : 1);
        final int count = width - first;
        final String lead = (symbol ? "symbol," : "") + (clock ? "date,time," : "time,");
        final boolean epoch = head.mostly(time, EPOCH.asMatchPredicate());
        final boolean compact = head.mostly(time, cell -> cell.matches("\\d{8} \\d{6}.*"));
        final boolean histData = head.input.name().toUpperCase(Locale.ROOT).matches("(DAT_(ASCII|MT)|HISTDATA)_.*")
                || head.mostly(time, cell -> cell.matches("\\d{8} \\d{9}"));
        Vendor vendor = histData ? Vendor.HISTDATA : compact ? Vendor.NINJATRADER : Vendor.PLAIN;

        if (count >= 4
                && holds(head, first, 4, v -> v[1] >= Math.max(v[0], v[3]) && v[2] <= Math.min(v[0], v[3]))
                && !(compact && count == 4 && isTickReplay(head, first))) {
            if (epoch && count == 11) {
                vendor = Vendor.BINANCE;
            } else if (epoch && count == 6 && isWhole(head, width - 1)) {
                vendor = Vendor.KRAKEN;
            } else if (!histData && head.mostly(time, cell -> cell.matches("\\d{4}\\.\\d\\d\\.\\d\\d.*"))) {
                vendor = Vendor.METATRADER_4;
            }
            // In Yahoo's order an adjusted close, which has decimals, comes before the volume.
            final boolean adjusted = count == 6 && !epoch && !isWhole(head, first + 4) && isWhole(head, first + 5);
            return named(lead + BAR + (adjusted ? ",adjClose,volume" : ",volume"), vendor);
        }
        if (count == 4 && isTickReplay(head, first)) {
            return named(lead + "price,bid,ask,size", vendor);
        }
        if (count >= 2 && count <= 4 && holds(head, first, 2, v -> isSpread(v[0], v[1]))) {
            return named(lead + (count == 4 ? "bid,ask,bidSize,askSize" : "bid,ask"), symbol ? Vendor.TRUEFX : vendor);
        }
        return count == 1 ? named(lead + "value", vendor) : count == 2 ? named(lead + "price,size", vendor) : null;
    }

    /** A trade with the bid and the ask beside it. */
    private static boolean isTickReplay(Head head, int first) {
        return holds(
                head, first, 4, v -> isSpread(v[1], v[2]) && !isSpread(Math.min(v[2], v[3]), Math.max(v[2], v[3])));
    }

    private static boolean isSpread(double bid, double ask) {
        return ask >= bid && ask - bid <= 0.05 * Math.abs(ask);
    }

    /** Whether a rule holds for some adjacent numbers in nine of ten rows, with either decimal mark. */
    private static boolean holds(Head head, int first, int count, Predicate<double[]> rule) {
        for (NumberParser parser : List.of(new NumberParser('.'), new NumberParser(','))) {
            final List<double[]> rows = head.rows.stream()
                    .filter(row -> row.size() >= first + count)
                    .map(row -> row.subList(first, first + count).stream()
                            .mapToDouble(cell -> parser.parse(Cell.of(cell), true)
                                    ? Decimals.toDouble(parser.mantissa(), parser.exponent())
                                    : Double.NaN)
                            .toArray())
                    .filter(values -> Arrays.stream(values).noneMatch(Double::isNaN))
                    .toList();
            if (2 * rows.size() >= head.rows.size()
                    && 10 * rows.stream().filter(rule).count() >= 9L * rows.size()) {
                return true;
            }
        }
        return false;
    }

    private static boolean isWhole(Head head, int column) {
        return head.mostly(column, cell -> cell.matches("\\d+"));
    }

    private static boolean isFlag(Head head, int column) {
        return head.mostly(column, cell -> cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false"));
    }

    private static Names named(String names, Vendor vendor) {
        return new Names(List.of(names.split(",")), vendor);
    }
}
